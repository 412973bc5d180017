// Opens the user's font with HarfBuzz, at a weight. The system's fonts are never used.

import type { Font } from "harfbuzzjs";
import { InputError, reasonOf, type Warn } from "../../errors.js";
import { displayPath } from "../../files/paths.js";
import { readInput } from "../../files/read.js";
import { LIMITS } from "../../limits.js";
import { clamp } from "../../maths/scalar.js";
import { plainFont } from "./sfnt.js";
import { type Shaper, shaperFor } from "./shaping.js";

/** Strokes of this weight or less vanish in water. */
const HAIRLINE_WEIGHT = 200;
const USUAL_CAP_HEIGHT = 0.72;
const COLOUR_TABLES = ["COLR", "CBDT", "sbix", "SVG "];

export function hasColour({ face }: Font): boolean {
  return COLOUR_TABLES.some((table) => face.referenceTable(table));
}

/** Says where the weight will not be the one meant. HarfBuzz itself takes the nearest. */
function checkWeight(font: Font, weight: number | undefined, file: string, warn: Warn): void {
  const axis = font.face.getAxisInfos().wght;
  if (!axis) {
    if (weight !== undefined) warn(`${file} has only one weight, so "weight" has no effect; use a variable font`);
  } else if (weight === undefined) {
    if (axis.default <= HAIRLINE_WEIGHT)
      warn(`the default weight of ${file} is ${axis.default}, a hairline; set "weight" to up to ${axis.max}`);
  } else {
    const nearest = clamp(weight, axis.min, axis.max);
    if (nearest !== weight) warn(`${file} has weights from ${axis.min} to ${axis.max}, so ${nearest} is used`);
  }
}

export interface Typeface {
  readonly font: Font;
  /** In the font's units. */
  readonly capHeight: number;
  readonly shape: Shaper;
}

export async function openFont(path: string, weight: number | undefined, warn: Warn): Promise<Typeface> {
  const file = displayPath(path);
  const given = readInput(path, LIMITS.fontBytes);
  const { Blob, Face, Font, MetricsTag, Variation } = await import("harfbuzzjs");
  try {
    const bytes = await plainFont(given);
    const font = new Font(new Face(new Blob(bytes)));
    checkWeight(font, weight, file, warn);
    if (weight !== undefined) font.setVariations([new Variation("wght", weight)]);
    const stated = font.getMetricPosition(MetricsTag.CAP_HEIGHT) ?? 0;
    const capHeight = stated > 0 && stated < font.hExtents().ascender ? stated : USUAL_CAP_HEIGHT * font.face.upem;
    return { font, capHeight, shape: await shaperFor(font, bytes, weight) };
  } catch (cause) {
    throw new InputError(file, `this is not a whole TTF, OTF, WOFF or WOFF2 font (${reasonOf(cause)})`, { cause });
  }
}
