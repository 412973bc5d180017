import type { ExportRequest, State } from "../protocol.js";

/** Both of Windows's shells take double quotes, and both split a word at a comma. */
function quoted(word: string, isWindows: boolean): string {
  if (isWindows) return /^[\w.\\/:+-]+$/.test(word) ? word : `"${word}"`;
  return /^[\w./=,:@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The command line that renders what the export panel would. */
export function commandFor({ name, needsName, shell }: State, { format, size, maxSize }: ExportRequest): string {
  const asPath = (path: string) => path.replace(/^-/, "./-");
  const flags = [...(size ? ["--size", size] : []), ...(maxSize ? ["--max-size", maxSize] : [])];
  const words = ["render", needsName ? `builtin:${name}` : asPath(name), ...flags, "-o", asPath(shell.outputs[format])];
  return ["water-fx", ...words.map((word) => quoted(word, shell.isWindows))].join(" ");
}
