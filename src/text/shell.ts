// Writes commands that can be pasted into a shell. The editor's page uses this too, so it imports nothing.

/** Both of Windows's shells take double quotes, and both split a word at a comma. */
function quoted(word: string, isWindows: boolean): string {
  if (isWindows) return /^[\w.\\/:+-]+$/.test(word) ? word : `"${word}"`;
  return /^[\w./=,:@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** A path as an argument, where a leading dash would make it a flag. */
export function operand(path: string): string {
  return path.replace(/^-/, "./-");
}

export function commandFor(words: readonly string[], isWindows: boolean): string {
  return ["water-fx", ...words.map((word) => quoted(word, isWindows))].join(" ");
}
