// Pixels in memory: true-colour pictures, and planes of one byte a pixel. The rest of this folder fits palettes to
// pictures, and maps colours to palettes.

import { atOnce, type LongWork } from "../long-work.js";
import { clamp, mod } from "../maths/scalar.js";
import { luma, mix, type Palette, type Rgb } from "./colour.js";

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** True colour: four bytes a pixel, RGBA, row by row. */
export interface Picture extends Size {
  readonly data: Uint8Array;
}

/** One byte a pixel, row by row: palette indices, or levels such as a mask's. */
export interface Plane extends Size {
  readonly bytes: Uint8Array;
}

/** One number a pixel: a byte, or an RGBA word. */
export type Pixels = Uint8Array | Uint32Array;

/** The largest size with the aspect of `shape` that fits inside `bounds`. */
export function largestWithin(shape: Size, bounds: Size): Size {
  return {
    width: clamp(Math.round((bounds.height * shape.width) / shape.height), 1, bounds.width),
    height: clamp(Math.round((bounds.width * shape.height) / shape.width), 1, bounds.height),
  };
}

type ColourAt = (x: number, y: number) => Rgb;

function paintRow(data: Uint8ClampedArray, y: number, width: number, colourAt: ColourAt): void {
  for (let x = 0, at = 4 * y * width; x < width; x++, at += 4) {
    const colour = colourAt(x, y);
    data[at] = colour[0];
    data[at + 1] = colour[1];
    data[at + 2] = colour[2];
  }
}

/** An opaque picture from a function of each pixel, a row at a time. */
export function* paintRows({ width, height }: Size, colourAt: ColourAt): LongWork<Picture> {
  const data = new Uint8ClampedArray(width * height * 4).fill(255);
  for (let y = 0; y < height; y++) yield paintRow(data, y, width, colourAt);
  return { width, height, data: new Uint8Array(data.buffer) };
}

export function paintPicture(size: Size, colourAt: ColourAt): Picture {
  return atOnce(paintRows(size, colourAt));
}

export function pixelAt({ data }: Picture, pixel: number): Rgb {
  return [data[pixel * 4], data[pixel * 4 + 1], data[pixel * 4 + 2]];
}

export function brightness({ width, height, data }: Picture): Plane {
  const bytes = new Uint8Array(width * height);
  for (let i = 0; i < bytes.length; i++) bytes[i] = luma(data[i * 4], data[i * 4 + 1], data[i * 4 + 2]);
  return { width, height, bytes };
}

export function greyPicture({ width, height, bytes }: Plane): Picture {
  return {
    width,
    height,
    data: toRgba(
      bytes,
      Array.from({ length: 256 }, (_, level) => [level, level, level]),
    ),
  };
}

export function toRgba(
  indices: Uint8Array,
  palette: Palette,
  target: Uint8Array = new Uint8Array(indices.length * 4),
): Uint8Array {
  const words = new Uint32Array(Uint8Array.from(palette.flatMap((colour) => [...colour, 255])).buffer);
  const pixels = wordsOf(target);
  for (let i = 0; i < indices.length; i++) pixels[i] = words[indices[i]];
  return target;
}

/** Indices as RGB. Each pixel is written as a whole word, whose spare byte the next pixel covers. */
export function indicesToRgb(indices: Uint8Array, palette: Palette): Uint8Array {
  const words = Uint32Array.from(palette, ([red, green, blue]) => red | (green << 8) | (blue << 16));
  const view = new DataView(new ArrayBuffer(indices.length * 3 + 1));
  for (let i = 0; i < indices.length; i++) view.setUint32(3 * i, words[indices[i]], true);
  return new Uint8Array(view.buffer, 0, indices.length * 3);
}

/** RGBA without its alpha. */
export function toRgb(rgba: Uint8Array): Uint8Array {
  const rgb = new Uint8Array((rgba.length / 4) * 3);
  for (let from = 0, to = 0; from < rgba.length; from += 4, to += 3) {
    rgb[to] = rgba[from];
    rgb[to + 1] = rgba[from + 1];
    rgb[to + 2] = rgba[from + 2];
  }
  return rgb;
}

/** RGBA bytes as one word a pixel, with red in the lowest byte. It shares their memory where it can. */
export function wordsOf(rgba: Uint8Array): Uint32Array {
  const aligned = rgba.byteOffset % 4 === 0 ? rgba : new Uint8Array(rgba);
  return new Uint32Array(aligned.buffer, aligned.byteOffset, aligned.length >> 2);
}

export function bytesOf({ buffer, byteOffset, byteLength }: Pixels): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Zeroed pixels of the same kind as `like`. */
export function blankPixels<T extends Pixels>(like: T, count: number): T {
  return (like instanceof Uint32Array ? new Uint32Array(count) : new Uint8Array(count)) as T;
}

/** Sends every index through `table`. `target` may be `source`. */
export function remap(source: Uint8Array, table: Uint8Array, target: Uint8Array): Uint8Array {
  for (let i = 0; i < source.length; i++) target[i] = table[source[i]];
  return target;
}

/** Nearest-neighbour enlargement by whole numbers. Returns the same array at 1 by 1. */
export function enlarge<T extends Pixels>(pixels: T, width: number, across: number, down: number): T {
  const height = pixels.length / width;
  if (across === 1 && down === 1) return pixels;
  const stride = width * across;
  const large = blankPixels(pixels, stride * height * down);
  for (let y = 0; y < height; y++) {
    const start = y * down * stride;
    for (let x = 0, at = start; x < width; x++) {
      const pixel = pixels[y * width + x];
      for (let copy = 0; copy < across; copy++) large[at++] = pixel;
    }
    for (let copy = 1; copy < down; copy++) large.copyWithin(start + copy * stride, start, start + stride);
  }
  return large;
}

/** Fills `target` with a tile, and with a margin round it that continues the tile. */
export function withWrappedMargin<T extends Int16Array | Uint32Array>(
  tile: T,
  { width, height }: Size,
  margin: number,
  target: T,
): T {
  for (let y = -margin, at = 0; y < height + margin; y++)
    for (let x = -margin, row = mod(y, height) * width; x < width + margin; x++)
      target[at++] = tile[row + mod(x, width)];
  return target;
}

export function hasTransparency({ data }: Picture): boolean {
  for (let at = 3; at < data.length; at += 4) if (data[at] !== 255) return true;
  return false;
}

/** Lays RGBA over a colour. */
export function layOver(
  rgba: Uint8Array,
  background: Rgb,
  target: Uint8Array = new Uint8Array(rgba.length),
): Uint8Array {
  for (let at = 0; at < rgba.length; at += 4) {
    const alpha = rgba[at + 3];
    for (let channel = 0; channel < 3; channel++) {
      target[at + channel] = (rgba[at + channel] * alpha + background[channel] * (255 - alpha) + 127) / 255;
    }
    target[at + 3] = 255;
  }
  return target;
}

/** Copies rows of `width` pixels into a target whose rows have `stride` pixels. */
export function blit<T extends Pixels>(target: T, stride: number, pixels: T, width: number, left: number, top: number) {
  for (let from = 0, to = top * stride + left; from < pixels.length; from += width, to += stride)
    target.set(pixels.subarray(from, from + width), to);
}

/** Copies a picture into a larger one. */
export function paste(target: Picture, { width, data }: Picture, left: number, top: number): Picture {
  blit(target.data, 4 * target.width, data, 4 * width, 4 * left, top);
  return target;
}

/** A picture over the grey chequers by which editors show transparency. */
export function overChequers(picture: Picture, square: number): Picture {
  if (!hasTransparency(picture)) return picture;
  return paintPicture(picture, (x, y) => {
    const pixel = y * picture.width + x;
    const grey = (Math.floor(x / square) + Math.floor(y / square)) & 1 ? 153 : 204;
    return mix([grey, grey, grey], pixelAt(picture, pixel), picture.data[4 * pixel + 3] / 255);
  });
}
