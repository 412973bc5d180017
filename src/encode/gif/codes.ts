// What GIF's two coders, exact and lossy, have in common: when to reset the dictionary, and how codes become bytes.

import { WIDEST_CODE } from "./plain-loops.js";
import { workspaceFor } from "./workspace.js";

const BLOCK_BYTES = 255;

/** A full dictionary is judged again after each run of this many codes. */
export const REVIEW_CODES = 64;

/** The codes of a picture, from just after the opening clear code up to, not including, the end code. */
export interface Codes {
  readonly codes: Uint16Array;
  /** GIF's "minimum code size". The clear code is 2 to this power. */
  readonly depth: number;
}

/**
 * GIF lets a coder go on using a full dictionary. That is better while it codes more pixels a bit than it did as it
 * filled (at about 11.3 bits a code), and near the end of the frame, where a new one would have no time to fill.
 */
export function shouldKeepDictionary(
  fillPixels: number,
  fillCodes: number,
  reviewPixels: number,
  pixelsLeft: number,
): boolean {
  return reviewPixels * fillCodes * 11.3 >= fillPixels * REVIEW_CODES * WIDEST_CODE || pixelsLeft < fillPixels >> 3;
}

function packed({ codes, depth }: Codes): Uint8Array {
  const space = workspaceFor(codes.length);
  if (codes.buffer !== space.codes.buffer) space.codes.set(codes);
  return space.bytes.subarray(0, space.pack(codes.length, depth));
}

export function packedLength(codes: Codes): number {
  return packed(codes).length;
}

/** A picture's data as it stands in the file, after `head`: the depth, then blocks of up to 255 bytes, then an empty one. */
export function imageData(head: readonly number[], codes: Codes, output?: Uint8Array): Uint8Array {
  const data = packed(codes);
  const size = head.length + 2 + data.length + Math.ceil(data.length / BLOCK_BYTES);
  const out = output && output.length >= size ? output.subarray(0, size) : new Uint8Array(size);
  out[size - 1] = 0;
  out.set(head);
  out[head.length] = codes.depth;
  // Each block moves down from the end to its place, which spares making a view of every one.
  const start = out.length - 1 - data.length;
  out.set(data, start);
  for (let from = start, at = head.length + 1; from < out.length - 1; from += BLOCK_BYTES, at += BLOCK_BYTES + 1) {
    const length = Math.min(BLOCK_BYTES, out.length - 1 - from);
    out[at] = length;
    out.copyWithin(at + 1, from, from + length);
  }
  return out;
}
