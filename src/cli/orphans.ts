import { displayPath } from "../files/paths.js";
import type { Verdict } from "../tasks/orphans.js";

/** Why a run has not made something that is recorded. `source` is what it was made from, such as "preset". */
export function describeVerdict(verdict: Omit<Verdict, "mayRemove">, source: string): string {
  const { cause, movedTo = "", unreadable = "" } = verdict;
  return {
    unnamed: "this command does not make it",
    gone: `its ${source} is gone`,
    moved: `its ${source} may have moved to ${displayPath(movedTo)}`,
    unknown: `its ${source} may have moved to ${displayPath(unreadable)}, a folder that cannot be read`,
  }[cause];
}
