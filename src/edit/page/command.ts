import { commandFor, operand } from "../../text/shell.js";
import type { ExportRequest, State } from "../protocol.js";

/** The command line that renders what the export panel would, once the preset is saved. */
export function renderCommand(state: State, { format, size, maxSize }: ExportRequest): string {
  const { name, needsName, plannedName, unsaved, design, shell } = state;
  const preset = unsaved ? operand(plannedName) : needsName ? `builtin:${name}` : operand(name);
  const flags = Object.entries({ "--size": size, "--design": size && design, "--max-size": maxSize });
  const given = flags.flatMap(([flag, value]) => (value ? [flag, value] : []));
  return commandFor(["render", preset, ...given, "-o", operand(shell.outputs[format])], shell.isWindows);
}
