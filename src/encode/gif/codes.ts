// What GIF's two coders, exact and lossy, have in common: when to reset the dictionary, and how codes become bytes.

export const DICTIONARY_SIZE = 4096;
const WIDEST_CODE = 12;
const BLOCK_BYTES = 255;

/** A full dictionary is judged again after each run of this many codes. */
export const REVIEW_CODES = 64;

/** The codes of a picture, from just after the opening clear code up to, not including, the end code. */
export interface Codes {
  readonly codes: Uint16Array;
  /** GIF's "minimum code size". The clear code is 2 to this power. */
  readonly depth: number;
}

/** Every pixel could take a code, and a few more clear the dictionary. */
export function mostCodes(pixels: number): number {
  return pixels + (pixels >> 11) + 2;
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

/** Packs codes at the widths that a decoder will expect. Returns the bytes used. */
function pack({ codes, depth }: Codes, out: Uint8Array): number {
  const clear = 1 << depth;
  let width = depth + 1;
  // The decoder adds an entry for each code but the first after a clear, and widens when the next would not fit.
  let untilWider = clear - 1;
  let buffer = clear;
  let bits = width;
  let at = 0;
  for (let i = 0; i <= codes.length; i++) {
    const code = i < codes.length ? codes[i] : clear + 1;
    buffer |= code << bits;
    bits += width;
    out[at] = buffer;
    out[at + 1] = buffer >> 8;
    at += bits >> 3;
    buffer >>= bits & 24;
    bits &= 7;
    if (code === clear) {
      width = depth + 1;
      untilWider = clear - 1;
    } else if (--untilWider === 0 && width < WIDEST_CODE) {
      untilWider = 1 << width++;
    }
  }
  out[at] = buffer;
  return bits > 0 ? at + 1 : at;
}

let scratch = new Uint8Array(0);

function packed(codes: Codes): Uint8Array {
  const capacity = Math.ceil((codes.codes.length * WIDEST_CODE) / 8) + 8;
  if (scratch.length < capacity) scratch = new Uint8Array(capacity * 2);
  return scratch.subarray(0, pack(codes, scratch));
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
