// Compresses frames for PNG and APNG. pngjs can write neither indexed PNG nor a part of a frame.

import { constants, deflateSync } from "node:zlib";
import { startSha256 } from "../../hash.js";
import { bytesOf, enlarge, type Pixels, type Plane, toRgb } from "../../raster/bitmap.js";
import { changedRect, crop } from "../../raster/rect.js";
import type { Clip, Job } from "../format.js";
import { pixelsOf, scaledSize } from "../scale.js";
import { chunk, pngEnd, pngHead, words } from "./chunks.js";
import { filterRows, type Strategy } from "./filters.js";

/** The two strategies are tried on at most this many bytes, once for each job. */
const TRIAL_BYTES = 12_000;
const LEVEL = 6;
/** For a sequence in full colour, which is as a rule fed to another program. It takes a third of the time, for 2 to 6% more bytes. */
const QUICK_LEVEL = 4;

function compress(plane: Plane, channels: number, down: number, strategy: Strategy, level = LEVEL): Buffer {
  const rows = filterRows(plane, channels, down, strategy);
  const zlibStrategy = strategy === "repeats" ? constants.Z_DEFAULT_STRATEGY : constants.Z_RLE;
  // Less memory means shorter blocks, whose codes fit their part of the picture better.
  return deflateSync(rows, { level, memLevel: 7, strategy: zlibStrategy, chunkSize: rows.length + 1024 });
}

function bestStrategy({ width, height, bytes }: Plane, channels: number, down: number): Strategy {
  const rows = Math.min(height, down * Math.max(8, Math.ceil(TRIAL_BYTES / width / down)));
  const top = down * Math.floor((height - rows) / down / 2);
  const band = { width, height: rows, bytes: bytes.subarray(top * width) };
  const size = (strategy: Strategy) => compress(band, channels, down, strategy).length;
  return size("differences") < size("repeats") ? "differences" : "repeats";
}

/** Returns a function that enlarges and compresses pictures, all with the strategy that suits the first. */
function compressor(
  { palette, transparent, scale }: Pick<Clip, "palette" | "transparent" | "scale">,
  level = LEVEL,
): (pixels: Pixels, width: number) => Buffer {
  const channels = palette ? 1 : transparent ? 4 : 3;
  let strategy: Strategy | undefined;
  return (pixels, width) => {
    const large = bytesOf(enlarge(pixels, width, ...scale));
    const bytes = channels === 3 ? toRgb(large) : large;
    const plane = { width: width * scale[0] * channels, height: (pixels.length / width) * scale[1], bytes };
    strategy ??= bestStrategy(plane, channels, scale[1]);
    return compress(plane, channels, scale[1], strategy, level);
  };
}

function wholeFile(head: Buffer, data: Buffer): Buffer {
  const pixels = chunk("IDAT", data);
  return Buffer.concat([head, pixels, pngEnd(startSha256().update(head).update(pixels))]);
}

/** One frame as a file, at its own size. */
export function pngFile(
  shape: Pick<Clip, "width" | "height" | "palette" | "transparent" | "transparentIndex">,
  frame: Uint8Array,
): Buffer {
  const data = compressor({ ...shape, scale: [1, 1] })(pixelsOf(shape, frame), shape.width);
  return wholeFile(pngHead(shape, shape), data);
}

/** A whole file for each frame. */
export function codeFiles({ clip, frames }: Job): Uint8Array[] {
  const head = pngHead(scaledSize(clip), clip);
  const deflate = compressor(clip, clip.palette || clip.frames === 1 ? LEVEL : QUICK_LEVEL);
  return frames.map((frame) => wholeFile(head, deflate(pixelsOf(clip, frame), clip.width)));
}

/** The bytes of an APNG frame's rectangle: width, height, x and y. */
export const RECT_BYTES = 16;

/** For each frame, the rectangle that changed and then its compressed pixels. */
export function codeChanges({ clip, previous, frames }: Job): Uint8Array[] {
  const [across, down] = clip.scale;
  const deflate = compressor(clip);
  const whole = { x: 0, y: 0, width: clip.width, height: clip.height };
  return frames.map((frame, index) => {
    const before = frames[index - 1] ?? previous;
    const after = pixelsOf(clip, frame);
    const rect = before
      ? (changedRect(pixelsOf(clip, before), after, clip.width) ?? { ...whole, width: 1, height: 1 })
      : whole;
    const data = deflate(crop(after, clip.width, rect), rect.width);
    return Buffer.concat([words(rect.width * across, rect.height * down, rect.x * across, rect.y * down), data]);
  });
}
