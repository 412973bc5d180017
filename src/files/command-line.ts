import { commandFor, operand } from "../text/shell.js";
import { displayPath } from "./paths.js";

/** A command to suggest, quoted for this system's shell. After its first `words` come a file, and then flags and files by turns. */
export function commandOn(words: string, ...filesAndFlags: string[]): string {
  const rest = filesAndFlags.map((word, index) => (index % 2 === 0 ? operand(displayPath(word)) : word));
  return commandFor([...words.split(" "), ...rest], process.platform === "win32");
}
