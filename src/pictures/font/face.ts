// Opens the user's font with HarfBuzz, at a weight. The system's fonts are never used.

import type { Face, Font } from "harfbuzzjs";
import { once } from "../../cache.js";
import { InputError, reasonOf, type Warn } from "../../errors.js";
import { displayPath, statOf } from "../../files/paths.js";
import { readInput } from "../../files/read.js";
import { LIMITS } from "../../limits.js";
import { clamp } from "../../maths/scalar.js";
import { formatBytes } from "../../text/numbers.js";
import { plainFont } from "./sfnt.js";
import { type Shaper, shaperFor } from "./shaping.js";
import { TooLarge } from "./woff2.js";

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

type HarfBuzz = typeof import("harfbuzzjs");

interface FontFile {
  readonly face: Face;
  readonly bytes: Buffer;
  /** By their weight. */
  readonly typefaces: Map<number | undefined, Promise<Typeface>>;
}

/** HarfBuzz keeps a copy of a font for each time that it is given it. So files stay open until they change. */
const openFiles = new Map<string, Promise<FontFile>>();
const MOST_OPEN_FILES = 16;

function openFile(path: string, { Blob, Face }: HarfBuzz): Promise<FontFile> {
  const { ino, size, mtimeMs } = statOf(path) ?? {};
  const stamp = `${path}\0${ino} ${size} ${mtimeMs}`;
  return once(openFiles, stamp, async () => {
    for (const older of openFiles.keys())
      if (older.startsWith(`${path}\0`) || openFiles.size >= MOST_OPEN_FILES) openFiles.delete(older);
    const bytes = await plainFont(readInput(path, LIMITS.fontBytes));
    return { bytes, face: new Face(new Blob(bytes)), typefaces: new Map() };
  });
}

async function atWeight({ face, bytes }: FontFile, weight: number | undefined, harfBuzz: HarfBuzz): Promise<Typeface> {
  const font = new harfBuzz.Font(face);
  if (weight !== undefined) font.setVariations([new harfBuzz.Variation("wght", weight)]);
  const stated = font.getMetricPosition(harfBuzz.MetricsTag.CAP_HEIGHT) ?? 0;
  const capHeight = stated > 0 && stated < font.hExtents().ascender ? stated : USUAL_CAP_HEIGHT * face.upem;
  return { font, capHeight, shape: await shaperFor(font, bytes, weight) };
}

async function loadHarfBuzz(file: string): Promise<HarfBuzz> {
  try {
    if (!("WebAssembly" in globalThis)) throw new Error("it is turned off, as by --jitless");
    return await import("harfbuzzjs");
  } catch (cause) {
    const advice = 'run Node without --jitless and without ulimit -v, or leave out "font"';
    throw new InputError(file, `a font file needs WebAssembly, which cannot run here (${reasonOf(cause)}); ${advice}`, {
      cause,
    });
  }
}

export async function openFont(path: string, weight: number | undefined, warn: Warn): Promise<Typeface> {
  const file = displayPath(path);
  const harfBuzz = await loadHarfBuzz(file);
  try {
    const opened = await openFile(path, harfBuzz);
    const typeface = await once(opened.typefaces, weight, () => atWeight(opened, weight, harfBuzz));
    checkWeight(typeface.font, weight, file, warn);
    return typeface;
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    if (cause instanceof TooLarge)
      throw new InputError(file, `this font is too large once unpacked: the limit is ${formatBytes(LIMITS.fontBytes)}`);
    throw new InputError(file, `this is not a whole TTF, OTF, WOFF or WOFF2 font (${reasonOf(cause)})`, { cause });
  }
}
