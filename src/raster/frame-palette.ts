// Brings full-colour frames to one palette. Both the palette and the dither are the same for every frame, so a pixel
// that does not change keeps its index.

import { clamp } from "../maths/scalar.js";
import { bytesOf, type Picture, wordsOf } from "./bitmap.js";
import { type Palette, type Rgb, toWord } from "./colour.js";
import { threshold } from "./dither.js";
import { distinctColours, histogram } from "./histogram.js";
import type { Nearest } from "./nearest.js";
import { quantise } from "./quantise.js";

/** A colour that fills this share of the frames is a flat area, such as a page's white, and is kept exactly. */
const FLAT_SHARE = 0.02;
const EXACT = 0x200;
const KNOWN = 0x100;
const HASH_BITS = 14;

/** About `count` pixels from all over a frame. Those that are mostly transparent are left out. */
export function samplePixels(rgba: Uint8Array, count: number): Uint32Array {
  const pixels = wordsOf(rgba);
  const length = Math.min(count, pixels.length);
  // Steps of the golden ratio never fall into step with the rows.
  const spread = (index: number) =>
    length === pixels.length ? index : Math.floor(((index * 0.618033988749895) % 1) * pixels.length);
  return new Uint32Array(length).map((_, index) => pixels[spread(index)]).filter((pixel) => pixel >>> 31);
}

function flatColours(pixels: Uint32Array): Rgb[] {
  const sorted = pixels.map((pixel) => pixel & 0xffffff).sort();
  const flat: Rgb[] = [];
  for (let start = 0, end = 0; start < sorted.length; start = end) {
    const pixel = sorted[start];
    while (sorted[end] === pixel) end++;
    if (end - start >= FLAT_SHARE * sorted.length) flat.push([pixel & 255, (pixel >> 8) & 255, pixel >> 16]);
  }
  return flat;
}

/** A palette of at most `count` colours for what `samplePixels` took from some frames. */
export function fitFramePalette(samples: readonly Uint32Array[], count: number): Palette {
  const pixels = wordsOf(Buffer.concat(samples.map(bytesOf)));
  if (pixels.length === 0) return [[0, 0, 0]];
  const picture: Picture = { width: pixels.length, height: 1, data: bytesOf(pixels) };
  return distinctColours(picture, count) ?? quantise(histogram(picture), count, flatColours(pixels));
}

/** Writes the palette indices of an RGBA frame into `target`. Alpha is ignored. */
export type Indexer = (rgba: Uint8Array, target: Uint8Array) => void;

function hashOf(colour: number): number {
  return Math.imul(colour, 0x2c1b3c6d) >>> (32 - HASH_BITS);
}

/** A level's bits, three places apart. It is indexed by the level plus 256, and clamps. */
const SPREAD_BITS = new Int32Array(768).map((_, index) => {
  const level = clamp(index - 256, 0, 255);
  return [0, 1, 2, 3, 4, 5, 6, 7].reduce((bits, bit) => bits | (((level >> bit) & 1) << (3 * bit)), 0);
});

/** Where a colour lies in a table, once `push` is added to each channel. Morton's order keeps like colours in the cache. */
function slotOf(colour: number, push: number): number {
  const offset = 256 + push;
  return (
    SPREAD_BITS[(colour & 255) + offset] |
    (SPREAD_BITS[((colour >> 8) & 255) + offset] << 1) |
    (SPREAD_BITS[(colour >> 16) + offset] << 2)
  );
}

/** `spread` is the range of the ordered dither, in levels of a channel. A colour that the palette has is not dithered. */
export function createIndexer(palette: Palette, nearest: Nearest, width: number, spread: number): Indexer {
  // One entry for every colour, filled in when it is first met. Only the pages that are touched take memory.
  const table = new Uint16Array(1 << 24);
  const pushes = Int32Array.from({ length: 16 }, (_, place) =>
    clamp(Math.round((threshold(place, place >> 2) - 0.5) * spread), -255, 255),
  );
  // Few colours are in the palette, and this small table rules most others out without a look at the large one.
  const mayBeExact = new Uint8Array(1 << HASH_BITS);
  for (const colour of palette) mayBeExact[hashOf(toWord(colour) & 0xffffff)] = 1;
  const learn = (colour: number, push: number) => {
    const red = clamp((colour & 255) + push, 0, 255);
    const green = clamp(((colour >> 8) & 255) + push, 0, 255);
    const blue = clamp((colour >> 16) + push, 0, 255);
    const index = nearest(red, green, blue);
    const isExact = palette[index][0] === red && palette[index][1] === green && palette[index][2] === blue;
    const entry = index | KNOWN | (isExact ? EXACT : 0);
    table[slotOf(colour, push)] = entry;
    return entry;
  };
  const indexRow = (pixels: Int32Array, y: number, target: Uint8Array) => {
    for (let x = 0, at = y * width; x < width; x++, at++) {
      const colour = pixels[at] & 0xffffff;
      const isExact = mayBeExact[hashOf(colour)] === 1 && (table[slotOf(colour, 0)] || learn(colour, 0)) >= EXACT;
      const push = isExact ? 0 : pushes[((y & 3) << 2) | (x & 3)];
      target[at] = table[slotOf(colour, push)] || learn(colour, push);
    }
  };
  // Rows that are as they were in the last frame, such as land and sky, keep their indices.
  let last: { rgba: Buffer; indices: Uint8Array } | undefined;
  return (rgba, target) => {
    const isFirst = !last;
    last ??= { rgba: Buffer.alloc(rgba.length), indices: new Uint8Array(target.length) };
    const pixels = new Int32Array(rgba.buffer, rgba.byteOffset, rgba.length / 4);
    for (let y = 0, start = 0, end = 4 * width; start < rgba.length; y++, start = end, end += 4 * width) {
      if (!isFirst && last.rgba.compare(rgba, start, end, start, end) === 0) continue;
      indexRow(pixels, y, last.indices);
      last.rgba.set(rgba.subarray(start, end), start);
    }
    target.set(last.indices);
  };
}
