// Compresses frames for PNG and APNG: rows are filtered here, and deflated by zlib.
// pngjs cannot write indexed PNG, which is smaller and several times quicker to make than true colour.

import { constants, deflateSync } from "node:zlib";
import { enlarge, type Plane } from "../../raster/bitmap.js";
import type { Palette } from "../../raster/colour.js";
import { changedRect, crop } from "../../raster/rect.js";
import type { Job } from "../format.js";
import { scaledSize } from "../scale.js";
import { chunk, pngEnd, pngHead, words } from "./chunks.js";

const FILTER_SUB = 1;
const FILTER_UP = 2;
/** The two strategies are tried on at most this many pixels, once for each job. */
const TRIAL_PIXELS = 12_000;

/**
 * "repeats" looks for matches, as usual. "differences" codes each index less its left neighbour, with runs alone.
 * Fitted palettes are in order of brightness, so on photos that is smaller, in a third of the time.
 */
type Strategy = "repeats" | "differences";

/** A row that repeats the one above, as `down - 1` of every `down` do, becomes zeros. */
function compress({ width, height, bytes }: Plane, down: number, strategy: Strategy): Buffer {
  const rows = new Uint8Array((width + 1) * height);
  for (let y = 0; y < height; y++) {
    const from = y * width;
    const to = y * (width + 1) + 1;
    if (y % down !== 0) rows[to - 1] = FILTER_UP;
    else if (strategy === "repeats") rows.set(bytes.subarray(from, from + width), to);
    else {
      rows[to - 1] = FILTER_SUB;
      rows[to] = bytes[from];
      for (let x = 1; x < width; x++) rows[to + x] = bytes[from + x] - bytes[from + x - 1];
    }
  }
  const zlibStrategy = strategy === "repeats" ? constants.Z_DEFAULT_STRATEGY : constants.Z_RLE;
  // Less memory means shorter blocks, whose codes fit their part of the picture better.
  return deflateSync(rows, { level: 6, memLevel: 7, strategy: zlibStrategy, chunkSize: rows.length + 1024 });
}

function bestStrategy({ width, height, bytes }: Plane, down: number): Strategy {
  const rows = Math.min(height, down * Math.max(8, Math.ceil(TRIAL_PIXELS / width / down)));
  const top = down * Math.floor((height - rows) / down / 2);
  const band = { width, height: rows, bytes: bytes.subarray(top * width) };
  return compress(band, down, "differences").length < compress(band, down, "repeats").length
    ? "differences"
    : "repeats";
}

/** Returns a function that enlarges and compresses pictures, all with the strategy that suits the first. */
function compressor(scale: readonly [number, number]): (plane: Plane) => Buffer {
  let strategy: Strategy | undefined;
  return (plane) => {
    const large = { ...scaledSize({ ...plane, scale }), bytes: enlarge(plane, ...scale) };
    strategy ??= bestStrategy(large, scale[1]);
    return compress(large, scale[1], strategy);
  };
}

export function indexedPng(plane: Plane, palette: Palette): Buffer {
  return Buffer.concat([pngHead(plane, palette), chunk("IDAT", compressor([1, 1])(plane)), pngEnd()]);
}

/** A whole file for each frame. */
export function codeFiles({ clip, frames }: Job): Uint8Array[] {
  const [head, end] = [pngHead(scaledSize(clip), clip.palette), pngEnd()];
  const deflate = compressor(clip.scale);
  return frames.map((bytes) => Buffer.concat([head, chunk("IDAT", deflate({ ...clip, bytes })), end]));
}

/** The bytes of an APNG frame's rectangle: width, height, x and y. */
export const RECT_BYTES = 16;

/** For each frame, the rectangle that changed and then its compressed pixels. */
export function codeChanges({ clip, previous, frames }: Job): Uint8Array[] {
  const [across, down] = clip.scale;
  const deflate = compressor(clip.scale);
  return frames.map((frame, index) => {
    const before = frames[index - 1] ?? previous;
    const whole = { x: 0, y: 0, width: clip.width, height: clip.height };
    const rect = before ? (changedRect(before, frame, clip.width) ?? { ...whole, width: 1, height: 1 }) : whole;
    const pixels = deflate({ ...rect, bytes: crop(frame, clip.width, rect) });
    return Buffer.concat([words(rect.width * across, rect.height * down, rect.x * across, rect.y * down), pixels]);
  });
}
