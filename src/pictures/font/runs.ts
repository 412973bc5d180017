import bidiModule, { type Bidi } from "bidi-js";

/** A stretch of a line that has one script and one direction, which is what a shaper takes. It counts code points. */
export interface Run {
  readonly start: number;
  length: number;
  readonly direction: "ltr" | "rtl";
}

// The package's types describe an ES module, but Node loads its CommonJS build.
const bidi = (bidiModule as unknown as () => Bidi)();

/** bidi-js counts UTF-16 units. So a character that takes two is replaced with one of its class that takes one. */
const SHORT_OF_CLASS: Readonly<Record<string, string>> = {
  L: "a",
  R: "\u05d0",
  AL: "\u0627",
  EN: "0",
  AN: "\u0660",
  ET: "#",
  NSM: "\u0300",
  BN: "\u200b",
};

function inOneUnit(character: string): string {
  return character.length === 1 ? character : (SHORT_OF_CLASS[bidi.getBidiCharTypeName(character)] ?? "!");
}

/** Spaces, punctuation and marks go with the text round them. */
const NO_SCRIPT = ["Common", "Inherited", "Unknown"];

/** A line's runs from left to right. */
export function runsOf(characters: readonly string[], getScript: (codePoint: number) => string): Run[] {
  const line = characters.map(inOneUnit).join("");
  const embedding = bidi.getEmbeddingLevels(line);
  const order = bidi.getReorderedIndices(line, embedding);
  const runs: (Run & { level: number; script?: string })[] = [];
  for (const [start, character] of characters.entries()) {
    const level = embedding.levels[start];
    const named = getScript(character.codePointAt(0) ?? 0);
    const script = NO_SCRIPT.includes(named) ? undefined : named;
    const last = runs.at(-1);
    if (last?.level === level && (!script || !last.script || script === last.script)) {
      last.length++;
      last.script ??= script;
    } else runs.push({ start, length: 1, direction: level & 1 ? "rtl" : "ltr", level, script });
  }
  return runs.sort((a, b) => order.indexOf(a.start) - order.indexOf(b.start));
}
