import { displayPath } from "../files/paths.js";
import type { Verdict } from "../tasks/orphans.js";

/** Why a run has not made something that is recorded. `source` is what it was made from, such as "preset". */
export function describeVerdict({ cause, movedTo = "" }: Pick<Verdict, "cause" | "movedTo">, source: string): string {
  if (cause === "unnamed") return "this command does not make it";
  return cause === "gone" ? `its ${source} is gone` : `its ${source} may have moved to ${displayPath(movedTo)}`;
}
