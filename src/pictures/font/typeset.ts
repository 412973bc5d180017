// Sets text in the built-in font, whose glyphs are five dots wide. Accented letters are composed from a base and a mark.

import type { Plane } from "../../raster/bitmap.js";
import { ACCENTS, GLYPHS, HOOKS, STAND_INS } from "./glyphs.js";

/** Rows above a capital, for its accent. */
const HEADROOM = 3;
export const CAP_HEIGHT = 7;
export const LINE_HEIGHT = HEADROOM + CAP_HEIGHT + 2;
const SPACE_WIDTH = 3;

type Dot = readonly [x: number, y: number];

function dotsOf(rows: string, top: number): Dot[] {
  return rows
    .split(" ")
    .flatMap((row, y) => [...row].flatMap((cell, x): Dot[] => (cell === "#" ? [[x, top + y]] : [])));
}

/** A character's dots, with row 0 at the top of a capital, or undefined where the font lacks it. */
function glyphOf(character: string): Dot[] | undefined {
  const [base, mark, ...more] = character.normalize("NFD");
  if (!(base in GLYPHS) || more.length > 0) return undefined;
  if (mark === undefined) return dotsOf(GLYPHS[base], 0);
  if (mark in HOOKS) return [...dotsOf(GLYPHS[base], 0), ...dotsOf(HOOKS[mark], CAP_HEIGHT)];
  if (!(mark in ACCENTS)) return undefined;
  const letter = dotsOf(GLYPHS[base === "i" ? "ı" : base], 0);
  return [...letter, ...dotsOf(ACCENTS[mark], Math.min(...letter.map(([, y]) => y)) - HEADROOM)];
}

function charactersOf(text: string): string[] {
  return [...text.normalize("NFC")].flatMap((character) => [...(STAND_INS[character] ?? character)]);
}

/** Says which characters of `text` the font lacks, if any. */
export function fontFault(text: string): string | undefined {
  const missing = [...new Set(charactersOf(text))].filter((character) => character !== "\n" && !glyphOf(character));
  if (missing.length === 0) return undefined;
  return `the built-in font lacks ${listCharacters(missing)}; it has Latin letters, digits and punctuation, so set "font" to a font file that has the rest`;
}

/** Some characters with their code points, for a message. */
export function listCharacters(missing: readonly string[]): string {
  const code = (character: string) => (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  const named = missing.slice(0, 20).map((character) => `${JSON.stringify(character)} (U+${code(character)})`);
  const more = missing.length > named.length ? ` and ${missing.length - named.length} more` : "";
  return named.join(", ") + more;
}

function setLine(line: string): { dots: Dot[]; width: number } {
  const dots: Dot[] = [];
  let pen = 0;
  for (const character of charactersOf(line)) {
    const glyph = glyphOf(character) ?? dotsOf(GLYPHS["?"], 0);
    const columns = glyph.map(([x]) => x);
    const left = Math.min(...columns);
    for (const [x, y] of glyph) dots.push([pen + x - left, y]);
    pen += 1 + (glyph.length === 0 ? SPACE_WIDTH : Math.max(...columns) - left + 1);
  }
  return { dots, width: Math.max(0, pen - 1) };
}

/** Text as a plane of 0 and 1, one byte a font dot. Lines are centred, and the capitals sit near the middle. */
export function typeset(text: string): Plane {
  const lines = text.split("\n").map(setLine);
  const width = Math.max(1, ...lines.map((line) => line.width));
  const height = lines.length * LINE_HEIGHT + 1;
  const bytes = new Uint8Array(width * height);
  lines.forEach((line, row) => {
    const left = (width - line.width) >> 1;
    for (const [x, y] of line.dots) bytes[(row * LINE_HEIGHT + HEADROOM + y) * width + left + x] = 1;
  });
  return { width, height, bytes };
}
