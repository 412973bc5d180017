import bidiModule, { type Bidi } from "bidi-js";

/** A stretch of a line that has one script and one direction, which is what a shaper takes. */
export interface Run {
  text: string;
  readonly direction: "ltr" | "rtl";
}

// The package's types describe an ES module, but Node loads its CommonJS build.
const bidi = (bidiModule as unknown as () => Bidi)();

/** A line's runs from left to right. `scriptOf` names the script of a letter. */
export function runsOf(line: string, scriptOf: (letter: string) => string): Run[] {
  const embedding = bidi.getEmbeddingLevels(line);
  const order = bidi.getReorderedIndices(line, embedding);
  const runs: (Run & { start: number; level: number; script?: string })[] = [];
  let start = 0;
  for (const character of line) {
    const level = embedding.levels[start];
    const script = /\p{L}/u.test(character) ? scriptOf(character) : undefined;
    const text = level & 1 ? (bidi.getMirroredCharacter(character) ?? character) : character;
    const last = runs.at(-1);
    if (last?.level === level && (!script || !last.script || script === last.script)) {
      last.text += text;
      last.script ??= script;
    } else runs.push({ text, direction: level & 1 ? "rtl" : "ltr", start, level, script });
    start += character.length;
  }
  return runs.sort((a, b) => order.indexOf(a.start) - order.indexOf(b.start));
}
