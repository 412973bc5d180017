import { commandFor, operand } from "../../text/shell.js";
import type { ExportRequest, State } from "../protocol.js";

/** The command line that renders what the export panel would. */
export function renderCommand({ name, needsName, shell }: State, { format, size, maxSize }: ExportRequest): string {
  const flags = [...(size ? ["--size", size] : []), ...(maxSize ? ["--max-size", maxSize] : [])];
  const words = [
    "render",
    needsName ? `builtin:${name}` : operand(name),
    ...flags,
    "-o",
    operand(shell.outputs[format]),
  ];
  return commandFor(words, shell.isWindows);
}
