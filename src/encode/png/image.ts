// pngjs cannot write indexed PNG, which is smaller and several times quicker to make than true colour.

import { deflateSync } from "node:zlib";
import { enlarge, type Plane, type Size } from "../../raster/bitmap.js";
import type { Palette } from "../../raster/colour.js";
import { changedRect, crop } from "../../raster/rect.js";
import type { Job } from "../coders.js";
import { scaledSize } from "../format.js";
import { chunk, pngEnd, pngHead, words } from "./chunks.js";

const FILTER_UP = 2;

/** Differences of indices mean nothing, so rows go unfiltered, except that a repeated row becomes zeros. */
function compress(bytes: Uint8Array, { width, height }: Size, repeats: number): Buffer {
  const rows = new Uint8Array((width + 1) * height);
  for (let y = 0; y < height; y++) {
    if (y % repeats === 0) rows.set(bytes.subarray(y * width, (y + 1) * width), y * (width + 1) + 1);
    else rows[y * (width + 1)] = FILTER_UP;
  }
  return deflateSync(rows, { level: 6, chunkSize: Math.max(1024, rows.length >> 1) });
}

function compressScaled(plane: Plane, scale: readonly [number, number]): Buffer {
  return compress(enlarge(plane, ...scale), scaledSize({ ...plane, scale }), scale[1]);
}

export function indexedPng(plane: Plane, palette: Palette): Buffer {
  return Buffer.concat([pngHead(plane, palette), chunk("IDAT", compress(plane.bytes, plane, 1)), pngEnd()]);
}

/** A whole file for each frame. */
export function codeFiles({ clip, frames }: Job): Uint8Array[] {
  const [head, end] = [pngHead(scaledSize(clip), clip.palette), pngEnd()];
  return frames.map((bytes) =>
    Buffer.concat([head, chunk("IDAT", compressScaled({ ...clip, bytes }, clip.scale)), end]),
  );
}

/** The bytes of an APNG frame's rectangle: width, height, x and y. */
export const RECT_BYTES = 16;

/** For each frame, the rectangle that changed and then its compressed pixels. */
export function codeChanges({ clip, previous, frames }: Job): Uint8Array[] {
  const [across, down] = clip.scale;
  return frames.map((frame, index) => {
    const before = frames[index - 1] ?? previous;
    const whole = { x: 0, y: 0, width: clip.width, height: clip.height };
    const rect = before ? (changedRect(before, frame, clip.width) ?? { ...whole, width: 1, height: 1 }) : whole;
    const pixels = compressScaled({ ...rect, bytes: crop(frame, clip.width, rect) }, clip.scale);
    return Buffer.concat([words(rect.width * across, rect.height * down, rect.x * across, rect.y * down), pixels]);
  });
}
