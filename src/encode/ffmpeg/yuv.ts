// Converts frames to limited-range BT.709 yuv420p. Doing it here gives the same colours with every ffmpeg, and fewer
// bytes to pipe. An odd size is padded by repeating its last column or row.

import { type Size, wordsOf } from "../../raster/bitmap.js";
import type { Palette } from "../../raster/colour.js";
import { kernelNamed } from "../../webassembly.js";
import type { FrameShape } from "../format.js";
import { withColoursBled } from "./bleed.js";

/** BT.709's shares of red and blue in luma. */
const RED = 0.2126;
const BLUE = 0.0722;
/** Chroma is summed in 16ths, with Cb in the low half of a word and Cr in the high. */
const FRACTION = 16;

export function evenSize({ width, height }: Size): Size {
  return { width: width + (width & 1), height: height + (height & 1) };
}

/** Through tables of the palette. */
function indexedConverter(palette: Palette, { width, height }: Size): (indices: Uint8Array) => Uint8Array {
  const lumas = new Uint8Array(256);
  const chromas = new Int32Array(256);
  palette.forEach(([red, green, blue], index) => {
    const luma = RED * red + (1 - RED - BLUE) * green + BLUE * blue;
    const chroma = (value: number, share: number) =>
      Math.round(FRACTION * (128 + ((112 / 255) * (value - luma)) / (1 - share)));
    lumas[index] = Math.round(16 + (219 * luma) / 255);
    chromas[index] = chroma(blue, BLUE) | (chroma(red, RED) << 16);
  });
  const even = evenSize({ width, height });
  const stride = even.width;
  const area = stride * even.height;

  return (indices) => {
    const yuv = new Uint8Array(area + (area >> 1));
    for (let y = 0, cb = area, cr = area + (area >> 2); y < height; y += 2) {
      const upper = y * width;
      const lower = y + 1 < height ? upper + width : upper;
      for (let x = 0, at = y * stride; x < width; x += 2, at += 2) {
        const next = x + 1 < width ? x + 1 : x;
        const a = indices[upper + x];
        const b = indices[upper + next];
        const c = indices[lower + x];
        const d = indices[lower + next];
        yuv[at] = lumas[a];
        yuv[at + 1] = lumas[b];
        yuv[at + stride] = lumas[c];
        yuv[at + stride + 1] = lumas[d];
        const sum = chromas[a] + chromas[b] + chromas[c] + chromas[d] + 0x0020_0020;
        yuv[cb++] = sum >> 6;
        yuv[cr++] = sum >> 22;
      }
    }
    return yuv;
  };
}

/** The weights of red, green and blue in Y, Cb and Cr, in 32768ths. */
const [LUMA, CB, CR] = [
  [RED, 1 - RED - BLUE, BLUE].map((share) => (share * 219) / 255),
  [-RED, RED + BLUE - 1, 1 - BLUE].map((share) => (share * 112) / 255 / (1 - BLUE)),
  [1 - RED, RED + BLUE - 1, -BLUE].map((share) => (share * 112) / 255 / (1 - RED)),
].map((weights) => Int32Array.from(weights, (weight) => Math.round(weight * 32_768)));

function lumaOf(pixel: number): number {
  return (
    16 + ((LUMA[0] * (pixel & 255) + LUMA[1] * ((pixel >> 8) & 255) + LUMA[2] * ((pixel >> 16) & 255) + 16_384) >> 15)
  );
}

function rgbaToYuv(rgba: Uint8Array, { width, height }: Size): Uint8Array {
  const pixels = wordsOf(rgba);
  const even = evenSize({ width, height });
  const stride = even.width;
  const area = stride * even.height;
  const yuv = new Uint8Array(area + (area >> 1));
  for (let y = 0, cb = area, cr = area + (area >> 2); y < height; y += 2) {
    const upper = y * width;
    const lower = y + 1 < height ? upper + width : upper;
    for (let x = 0, at = y * stride; x < width; x += 2, at += 2) {
      const next = x + 1 < width ? x + 1 : x;
      const a = pixels[upper + x] | 0;
      const b = pixels[upper + next] | 0;
      const c = pixels[lower + x] | 0;
      const d = pixels[lower + next] | 0;
      yuv[at] = lumaOf(a);
      yuv[at + 1] = lumaOf(b);
      yuv[at + stride] = lumaOf(c);
      yuv[at + stride + 1] = lumaOf(d);
      const redBlue = (a & 0xff00ff) + (b & 0xff00ff) + (c & 0xff00ff) + (d & 0xff00ff);
      const red = redBlue & 0xffff;
      const green = ((a & 0xff00) + (b & 0xff00) + (c & 0xff00) + (d & 0xff00)) >> 8;
      const blue = redBlue >> 16;
      yuv[cb++] = 128 + ((CB[0] * red + CB[1] * green + CB[2] * blue + 65_536) >> 17);
      yuv[cr++] = 128 + ((CR[0] * red + CR[1] * green + CR[2] * blue + 65_536) >> 17);
    }
  }
  return yuv;
}

type Weights = [red: number, green: number, blue: number];

const startKernel = kernelNamed<{
  luma(pixels: number, count: number, ...rest: [...Weights, target: number]): void;
  chroma(pixels: number, width: number, height: number, ...rest: [...Weights, target: number]): void;
}>("yuv");

function rgbaConverter(size: Size): (rgba: Uint8Array) => Uint8Array {
  const { width, height } = evenSize(size);
  const area = width * height;
  const kernel = startKernel({ pixels: [Uint32Array, area], yuv: [Uint8Array, area + area / 2] });
  if (!kernel) return (rgba) => rgbaToYuv(rgba, size);
  const { run, pixels, yuv } = kernel;
  return (rgba) => {
    const given = wordsOf(rgba);
    for (let y = 0; y < height; y++) {
      const start = Math.min(y, size.height - 1) * size.width;
      pixels.set(given.subarray(start, start + size.width), y * width);
      pixels[(y + 1) * width - 1] = given[start + size.width - 1];
    }
    run.luma(pixels.byteOffset, area, LUMA[0], LUMA[1], LUMA[2], yuv.byteOffset);
    run.chroma(pixels.byteOffset, width, height, CB[0], CB[1], CB[2], yuv.byteOffset + area);
    run.chroma(pixels.byteOffset, width, height, CR[0], CR[1], CR[2], yuv.byteOffset + area + area / 4);
    return yuv;
  };
}

function alphaPlane(rgba: Uint8Array, size: Size): Uint8Array {
  const { width, height } = evenSize(size);
  const alpha = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    const row = Math.min(y, size.height - 1) * size.width;
    for (let x = 0; x < width; x++) alpha[y * width + x] = rgba[4 * (row + Math.min(x, size.width - 1)) + 3];
  }
  return alpha;
}

/** A transparent clip gets a plane of alpha too. */
export function yuvConverter({ palette, transparent }: FrameShape, size: Size): (frame: Uint8Array) => Uint8Array {
  if (palette) return indexedConverter(palette, size);
  const toYuv = rgbaConverter(size);
  return transparent ? (rgba) => Buffer.concat([toYuv(withColoursBled(rgba, size)), alphaPlane(rgba, size)]) : toYuv;
}
