// What the decoders of the old formats share. Each throws a plain Error that says what is wrong with its file.

import { bytesOf, type Picture, type Plane } from "../../raster/bitmap.js";
import { BLACK, type Palette, type Rgb, toWord } from "../../raster/colour.js";

/** A picture as its file holds it: palette indices, and their colours in the file's order. */
export interface Indexed extends Plane {
  readonly palette: Palette;
  /** Of the first entries. The others are opaque. */
  readonly alphas?: readonly number[];
}

/** The bits of a stored pixel that hold red, green, blue and alpha. With no bits for alpha, it is opaque. */
export type Masks = readonly [red: number, green: number, blue: number, alpha: number];

export const RGB_555: Masks = [0x7c00, 0x3e0, 0x1f, 0];
export const RGB_888: Masks = [0xff0000, 0xff00, 0xff, 0];

export const cutShort = () => new Error("it ends too early");

/** A part of a file, which must all be there. */
export function partOf(file: Buffer, start: number, length: number): Buffer {
  if (start + length > file.length) throw cutShort();
  return file.subarray(start, start + length);
}

export function triples(bytes: Uint8Array, stride = 3): Rgb[] {
  const count = Math.floor(bytes.length / stride);
  return Array.from({ length: count }, (_, i) => [bytes[i * stride], bytes[i * stride + 1], bytes[i * stride + 2]]);
}

/** Pixel `x` of a row that has up to 8 bits a pixel, with the first pixel in the highest bits. */
export function bitsAt(row: Uint8Array, x: number, depth: number): number {
  return (row[(x * depth) >> 3] >> (8 - depth - ((x * depth) & 7))) & ((1 << depth) - 1);
}

/** Returns what widens one channel to 8 bits. It repeats the channel's bits, so that all ones become 255. */
function channelOf(mask: number): (pixel: number) => number {
  if (mask === 0) return () => 0;
  const shift = 31 - Math.clz32(mask & -mask);
  const bits = 32 - Math.clz32(mask) - shift;
  if (bits >= 8) return (pixel) => (pixel & mask) >>> (shift + bits - 8);
  return (pixel) => {
    let level = ((pixel & mask) >>> shift) << (8 - bits);
    for (let filled = bits; filled < 8; filled *= 2) level |= level >> filled;
    return level;
  };
}

/** Stored pixels as RGBA words, in place. Many programs leave all of the alpha at 0, and mean an opaque picture. */
export function unmask(pixels: Uint32Array, masks: Masks): Uint32Array {
  const [red, green, blue, alpha] = masks.map(channelOf);
  const hasAlpha = masks[3] !== 0 && pixels.some((pixel) => pixel & masks[3]);
  for (let at = 0; at < pixels.length; at++) {
    const pixel = pixels[at];
    pixels[at] = red(pixel) | (green(pixel) << 8) | (blue(pixel) << 16) | ((hasAlpha ? alpha(pixel) : 255) << 24);
  }
  return pixels;
}

/** The same picture with an entry for each index that it uses. Viewers show those past the palette's end as black. */
export function completed(indexed: Indexed): Indexed {
  const highest = indexed.bytes.reduce((most, index) => Math.max(most, index), 0);
  const missing = Math.max(0, highest + 1 - indexed.palette.length);
  return { ...indexed, palette: [...indexed.palette, ...Array<Rgb>(missing).fill(BLACK)] };
}

export function inColours({ width, height, bytes, palette, alphas = [] }: Indexed): Picture {
  const words = Uint32Array.from(
    palette,
    (colour, index) => (toWord(colour) & 0xffffff) | ((alphas[index] ?? 255) << 24),
  );
  return { width, height, data: bytesOf(new Uint32Array(bytes.length).map((_, at) => words[bytes[at]])) };
}
