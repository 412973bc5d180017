// The indices of an indexed PNG or a GIF. pngjs and sharp give only colours, so they are handed a copy of the file in which
// entry N is the grey of level N.

import { PNG } from "pngjs";
import type { Picture } from "../../raster/bitmap.js";
import { orientationIn, turnedUpright, UPRIGHT } from "../orientation.js";
import { chunksOf, readPngHeader, withChunks } from "../png-header.js";
import { decodeWithSharp } from "../sharp.js";
import { type Indexed, triples } from "./pixels.js";

const [GIF_EXTENSION, GIF_CONTROL, GIF_FRAME] = [0x21, 0xf9, 0x2c];

/** Returns the colours that a table had. */
function replaceWithGreys(table: Buffer): Indexed["palette"] {
  const palette = triples(table);
  table.set(table.map((_, at) => Math.floor(at / 3)));
  return palette;
}

/** What is transparent gets `transparent`. */
function levelsOf({ width, height, data }: Picture, transparent = 0) {
  const bytes = new Uint8Array(width * height).map((_, at) => (data[4 * at + 3] === 0 ? transparent : data[4 * at]));
  return { width, height, bytes };
}

/** The file must be sound. */
export function pngIndices(bytes: Buffer, file: string): Indexed | undefined {
  const header = readPngHeader(Buffer.from(bytes), file);
  const [[table], [alphas], [exif]] = ["PLTE", "tRNS", "eXIf"].map((type) => chunksOf(header, type));
  if (!header.indexed) return undefined;
  const palette = replaceWithGreys(table.subarray(0, 3 * 256));
  const greys = PNG.sync.read(
    withChunks(header, (type) => ["IHDR", "PLTE", "IDAT"].includes(type)),
    { checkCRC: false },
  );
  return {
    ...levelsOf(turnedUpright(greys, exif ? orientationIn(exif) : UPRIGHT)),
    palette,
    alphas: alphas && [...alphas],
  };
}

/** Those of its first frame. The file must be sound. */
export async function gifIndices(bytes: Buffer, file: string): Promise<Indexed | undefined> {
  const copy = Buffer.from(bytes);
  const tableAfter = (flagsAt: number, start: number) =>
    copy.subarray(start, start + (copy[flagsAt] & 0x80 ? 6 << (copy[flagsAt] & 7) : 0));
  const shared = tableAfter(10, 13);
  let at = 13 + shared.length;
  let transparent: number | undefined;
  for (; copy[at] === GIF_EXTENSION; at++) {
    if (copy[at + 1] === GIF_CONTROL) transparent = copy[at + 3] & 1 ? copy[at + 6] : undefined;
    for (at += 2; copy[at] > 0; ) at += copy[at] + 1;
  }
  const own = tableAfter(at + 9, at + 10);
  const palette = copy[at] === GIF_FRAME ? replaceWithGreys(own.length > 0 ? own : shared) : [];
  if (palette.length === 0) return undefined;
  const greys = await decodeWithSharp(copy, "GIF", file, { warn() {} });
  const alphas = transparent === undefined ? undefined : palette.map((_, index) => (index === transparent ? 0 : 255));
  return { ...levelsOf(greys, transparent), palette, alphas };
}
