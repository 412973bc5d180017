// Sets text in the user's font. fontkit shapes it and gives the outlines, and they are filled here, so the pixels are
// the same on every machine. The system's fonts are never used.

import { create, type Font, type PathCommand } from "fontkit";
import { InputError, reasonOf } from "../../errors.js";
import { displayPath } from "../../files/paths.js";
import { readInput } from "../../files/read.js";
import { LIMITS } from "../../limits.js";
import { lerp } from "../../maths/scalar.js";
import type { Plane } from "../../raster/bitmap.js";
import { fillOutlines, type Point } from "../../raster/polygon.js";
import { runsOf } from "./runs.js";
import { checkStencilSize } from "./strokes.js";
import { CAP_HEIGHT, listCharacters } from "./typeset.js";

/** Straight lines to each curve. */
const SEGMENTS = 12;
const USUAL_CAP_HEIGHT = 0.72;
/** Formatting characters, such as joiners, have no glyph of their own. */
const INVISIBLE = /[\n\p{Default_Ignorable_Code_Point}]/u;

function onCurve(points: readonly Point[], t: number): Point {
  if (points.length === 1) return points[0];
  return onCurve(
    points.slice(1).map(([x, y], index) => [lerp(points[index][0], x, t), lerp(points[index][1], y, t)]),
    t,
  );
}

function flattened(commands: readonly PathCommand[], left: number, bottom: number): Point[][] {
  const outlines: Point[][] = [];
  for (const { command, args } of commands) {
    const points = Array.from(
      { length: args.length / 2 },
      (_, i): Point => [left + args[2 * i], bottom + args[2 * i + 1]],
    );
    if (command === "moveTo") outlines.push([]);
    const outline = outlines[outlines.length - 1];
    if (points.length < 2) outline.push(...points);
    else {
      const curve = [outline[outline.length - 1], ...points];
      for (let step = 1; step <= SEGMENTS; step++) outline.push(onCurve(curve, step / SEGMENTS));
    }
  }
  return outlines;
}

/** One line's outlines in the font's units, centred on x = 0, with y up. */
function setLine(font: Font, line: string, baseline: number): Point[][] {
  const outlines: Point[][] = [];
  let pen = 0;
  for (const { text, direction } of runsOf(line, (letter) => String(font.layout(letter).script))) {
    const { glyphs, positions } = font.layout(text, undefined, undefined, undefined, direction);
    glyphs.forEach((glyph, index) => {
      const { xOffset, yOffset, xAdvance } = positions[index];
      outlines.push(...flattened(glyph.path.commands, pen + xOffset, baseline + yOffset));
      pen += xAdvance;
    });
  }
  return outlines.map((outline) => outline.map(([x, y]) => [x - pen / 2, y]));
}

/** The outlines in dots, with y down, and with the middle of the capitals at (0, 0). */
function outlinesOf(bytes: Buffer, given: string, file: string): Point[][] {
  const opened = create(bytes);
  const font = "fonts" in opened ? opened.fonts[0] : opened;
  const text = given.normalize("NFC").replaceAll("\r", "").replaceAll("\t", " ");
  const missing = [...new Set(text)].filter(
    (character) => !INVISIBLE.test(character) && !font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0),
  );
  if (missing.length > 0)
    throw new InputError(file, `this font lacks ${listCharacters(missing)}; set "font" to one that has them`);
  const capHeight =
    font.capHeight > 0 && font.capHeight < font.ascent ? font.capHeight : USUAL_CAP_HEIGHT * font.unitsPerEm;
  const leading = font.ascent - font.descent + font.lineGap;
  const lines = text.split("\n");
  const outlines = lines.flatMap((line, row) =>
    setLine(font, line, ((lines.length - 1) / 2 - row) * leading - capHeight / 2),
  );
  if (outlines.length === 0 && /[\p{L}\p{N}\p{S}]/u.test(text))
    throw new InputError(file, "this font has no outlines for the text; bitmap and colour fonts are not supported");
  return outlines.map((outline) =>
    outline.map(([x, y]) => [(x * CAP_HEIGHT) / capHeight, (-y * CAP_HEIGHT) / capHeight]),
  );
}

export function setInFontFile(text: string, path: string) {
  const file = displayPath(path);
  const bytes = readInput(path, LIMITS.fontBytes);
  let outlines: Point[][];
  try {
    outlines = outlinesOf(bytes, text, file);
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    throw new InputError(file, `this is not a whole TTF, OTF, WOFF or WOFF2 font (${reasonOf(cause)})`, { cause });
  }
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
