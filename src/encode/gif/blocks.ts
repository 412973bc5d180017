import type { Hash } from "node:crypto";
import { bitsFor } from "../../maths/scalar.js";
import type { Rect } from "../../raster/rect.js";
import { SIGNATURE_BYTES, signatureBetween } from "../signature.js";
import { type Codes, imageData } from "./codes.js";

export const LONGEST_DELAY = 0xffff;

/** Each frame stays on the screen, and the next is drawn over it. */
export const KEEP_FRAME = 1;
/** The frame's rectangle is made transparent before the next is drawn. */
const CLEAR_FRAME = 2;
const FLAGS_OFFSET = 3;
const DELAY_OFFSET = 4;

/** The code depth for this many symbols. GIF allows none below 2. */
export function depthFor(symbols: number): number {
  return Math.max(2, bitsFor(symbols));
}

/** One more than the highest index. */
export function symbolsIn(pixels: Uint8Array): number {
  let highest = 0;
  for (let i = 0; i < pixels.length; i++) highest = Math.max(highest, pixels[i]);
  return highest + 1;
}

/** A frame: its control block, whose delay is set later, its place, and its pixels. It goes in `output` if it fits. */
export function frameBlock(
  { x, y, width, height }: Rect,
  transparent: number | undefined,
  codes: Codes,
  output?: Uint8Array,
): Uint8Array {
  const control = [0x21, 0xf9, 4, (KEEP_FRAME << 2) | (transparent === undefined ? 0 : 1), 0, 0, transparent ?? 0, 0];
  const place = [x, y, width, height].flatMap((value) => [value & 255, value >> 8]);
  return imageData([...control, 0x2c, ...place, 0], codes, output);
}

/** The same for codes whose symbol 0 is transparent, where the file has that at index `spare`. It changes the codes. */
export function transparentFrameBlock(
  rect: Rect,
  spare: number,
  { codes, depth }: Codes,
  isOpaque = false,
): Uint8Array {
  for (let at = 0; spare > 0 && at < codes.length; at++) {
    if (codes[at] === 0) codes[at] = spare;
    else if (codes[at] === spare) codes[at] = 0;
  }
  return frameBlock(rect, isOpaque ? undefined : spare, { codes, depth });
}

export function clearAfter(block: Uint8Array): Uint8Array {
  block[FLAGS_OFFSET] = (CLEAR_FRAME << 2) | (block[FLAGS_OFFSET] & 1);
  return block;
}

export function setDelay(block: Uint8Array, hundredths: number): void {
  block[DELAY_OFFSET] = hundredths & 255;
  block[DELAY_OFFSET + 1] = hundredths >> 8;
}

const TRAILER = 0x3b;

/**
 * A comment that holds the signature, the last frame, and the trailer. `before` is the hash of the file so far. Some
 * decoders take anything after the last frame for one more.
 */
export function gifEnd(before: Hash, lastFrame: Uint8Array): Uint8Array {
  const comment = Uint8Array.of(0x21, 0xfe, SIGNATURE_BYTES);
  const rest = Buffer.concat([Uint8Array.of(0), lastFrame, Uint8Array.of(TRAILER)]);
  return Buffer.concat([comment, signatureBetween(before.copy().update(comment), rest), rest]);
}
