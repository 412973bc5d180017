// Turns characters into positioned glyphs.

import type { Font, GlyphPosition } from "harfbuzzjs";
import { oldKerning } from "./kerning.js";
import { type Run, runsOf } from "./runs.js";

export interface ShapedGlyph extends GlyphPosition {
  readonly id: number;
  /** The character that it stands for, or the first of them. */
  readonly character: string;
}

/** Gives the glyphs of a line, from left to right. */
export type Shaper = (line: string) => ShapedGlyph[];
type RunShaper = (line: readonly string[], run: Run) => ShapedGlyph[];

async function harfBuzzShaper(font: Font): Promise<RunShaper> {
  const { Buffer: GlyphBuffer, ClusterLevel, Direction, shape } = await import("harfbuzzjs");
  const kerning = oldKerning(font.face);
  return (line, { start, length, direction }) => {
    const buffer = new GlyphBuffer();
    const codePoints = line.map((character) => character.codePointAt(0) ?? 0);
    buffer.addCodePoints(codePoints, start, length);
    buffer.setClusterLevel(ClusterLevel.CHARACTERS);
    buffer.setDirection(direction === "rtl" ? Direction.RTL : Direction.LTR);
    buffer.guessSegmentProperties();
    shape(font, buffer);
    const positions = buffer.getGlyphPositions();
    return buffer.getGlyphInfos().map(({ codepoint: id, cluster }, index, glyphs) => {
      const next = glyphs[index + 1];
      const xAdvance = positions[index].xAdvance + (next && kerning ? kerning(id, next.codepoint) : 0);
      return { ...positions[index], xAdvance, id, character: line[cluster] };
    });
  };
}

/** Many fonts of macOS are shaped by Apple's own tables, which harfbuzzjs is built without. */
async function appleShaper(bytes: Buffer, weight: number | undefined): Promise<RunShaper> {
  const opened = (await import("fontkit")).create(bytes);
  const first = "fonts" in opened ? opened.fonts[0] : opened;
  const font = weight !== undefined && first.variationAxes.wght ? first.getVariation({ wght: weight }) : first;
  return (line, { start, length, direction }) => {
    const text = line.slice(start, start + length).join("");
    const { glyphs, positions } = font.layout(text, undefined, undefined, undefined, direction);
    return glyphs.map(({ id, codePoints: [code = 0x20] }, index) => ({
      ...positions[index],
      id,
      character: String.fromCodePoint(code),
    }));
  };
}

export async function shaperFor(font: Font, bytes: Buffer, weight: number | undefined): Promise<Shaper> {
  const isApples = font.face.referenceTable("morx") && !font.face.referenceTable("GSUB");
  const shapeRun = await (isApples ? appleShaper(bytes, weight) : harfBuzzShaper(font));
  const { getScript } = await import("unicode-properties");
  return (line) => {
    const characters = [...line];
    return runsOf(characters, getScript).flatMap((run) => shapeRun(characters, run));
  };
}
