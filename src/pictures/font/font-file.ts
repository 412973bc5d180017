// Sets text in the user's font. HarfBuzz shapes it and gives the outlines, and they are filled here, so the pixels are
// the same on every machine.

import type { Font, SvgPathCommand } from "harfbuzzjs";
import { InputError, type Warn } from "../../errors.js";
import { displayPath } from "../../files/paths.js";
import { lerp } from "../../maths/scalar.js";
import type { Plane } from "../../raster/bitmap.js";
import { fillOutlines, type Point } from "../../raster/polygon.js";
import { hasColour, openFont, type Typeface } from "./face.js";
import { checkStencilSize } from "./strokes.js";
import { CAP_HEIGHT, listCharacters } from "./typeset.js";

/** Straight lines to each curve. */
const SEGMENTS = 12;
const MISSING_GLYPH = 0;

function onCurve(points: readonly Point[], t: number): Point {
  if (points.length === 1) return points[0];
  return onCurve(
    points.slice(1).map(([x, y], index) => [lerp(points[index][0], x, t), lerp(points[index][1], y, t)]),
    t,
  );
}

function flattened(commands: readonly SvgPathCommand[], left: number, bottom: number): Point[][] {
  const outlines: Point[][] = [];
  for (const { type, values } of commands) {
    const points = Array.from(
      { length: values.length / 2 },
      (_, i): Point => [left + values[2 * i], bottom + values[2 * i + 1]],
    );
    if (type === "M") outlines.push([]);
    const outline = outlines[outlines.length - 1];
    if (points.length < 2) outline.push(...points);
    else {
      const curve = [outline[outline.length - 1], ...points];
      for (let step = 1; step <= SEGMENTS; step++) outline.push(onCurve(curve, step / SEGMENTS));
    }
  }
  return outlines;
}

interface Glyph {
  /** The character that it stands for, or the first of them. */
  readonly character: string;
  readonly isMissing: boolean;
  /** In the font's units, with y up. */
  readonly outlines: Point[][];
}

/** One line's glyphs, centred on x = 0. */
function setLine({ font, shape }: Typeface, line: string, baseline: number): Glyph[] {
  const glyphs: Glyph[] = [];
  let pen = 0;
  for (const { id, character, xOffset, yOffset, xAdvance } of shape(line)) {
    const outlines = flattened(font.glyphToJson(id), pen + xOffset, baseline + yOffset);
    glyphs.push({ character, isMissing: id === MISSING_GLYPH, outlines });
    pen += xAdvance;
  }
  const centred = (outline: Point[]) => outline.map(([x, y]): Point => [x - pen / 2, y]);
  return glyphs.map((glyph) => ({ ...glyph, outlines: glyph.outlines.map(centred) }));
}

/** Throws unless the font can draw the text. */
function checkGlyphs(glyphs: readonly Glyph[], font: Font, file: string, warn: Warn): void {
  const missing = [...new Set(glyphs.filter(({ isMissing }) => isMissing).map(({ character }) => character))];
  const inked = glyphs.filter(({ character }) => /[\p{L}\p{N}\p{S}]/u.test(character));
  const blank = inked.filter(({ outlines }) => outlines.length === 0);
  if (hasColour(font)) {
    if (missing.length > 0 || blank.length > 0) {
      const advice = 'use a font of one colour, such as Noto Emoji, or a "stamp" splash with a picture';
      throw new InputError(file, `this is a colour font, which has no plain outlines for the text; ${advice}`);
    }
    warn(`${file} is a colour font; only its plain outlines are drawn`);
  }
  if (missing.length > 0)
    throw new InputError(file, `this font lacks ${listCharacters(missing)}; set "font" to one that has them`);
  if (inked.length > 0 && glyphs.every(({ outlines }) => outlines.length === 0))
    throw new InputError(file, "this font has no outlines for the text; bitmap fonts are not supported");
}

/** The outlines in dots, with y down, and with the middle of the capitals at (0, 0). */
function outlinesOf(text: string, typeface: Typeface, file: string, warn: Warn): Point[][] {
  const { font, capHeight } = typeface;
  const { ascender, descender, lineGap } = font.hExtents();
  const leading = ascender - descender + lineGap;
  const lines = text.normalize("NFC").replaceAll("\r", "").replaceAll("\t", " ").split("\n");
  const glyphs = lines.flatMap((line, row) =>
    setLine(typeface, line, ((lines.length - 1) / 2 - row) * leading - capHeight / 2),
  );
  checkGlyphs(glyphs, font, file, warn);
  const inDots = ([x, y]: Point): Point => [(x * CAP_HEIGHT) / capHeight, (-y * CAP_HEIGHT) / capHeight];
  return glyphs.flatMap(({ outlines }) => outlines.map((outline) => outline.map(inDots)));
}

export async function setInFontFile(text: string, path: string, weight: number | undefined, warn: Warn) {
  const outlines = outlinesOf(text, await openFont(path, weight, warn), displayPath(path), warn);
  const reach = (axis: 0 | 1) =>
    2 * outlines.flat().reduce((most, point) => Math.max(most, Math.abs(point[axis])), 0.5);
  const [width, height] = [reach(0), reach(1)];
  const draw = (across: number, down: number, slant: number): Plane => {
    const size = {
      width: Math.ceil((width + Math.abs(slant) * height) * across) + 2,
      height: Math.ceil(height * down) + 2,
    };
    checkStencilSize(size, "the text");
    const place = ([x, y]: Point): Point => [size.width / 2 + (x - slant * y) * across, size.height / 2 + y * down];
    return fillOutlines(
      outlines.map((outline) => outline.map(place)),
      size,
    );
  };
  return { width, height, draw };
}
