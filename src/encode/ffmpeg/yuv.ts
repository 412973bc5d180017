import type { Size } from "../../raster/bitmap.js";
import type { Palette } from "../../raster/colour.js";

/** BT.709's shares of red and blue in luma. */
const RED = 0.2126;
const BLUE = 0.0722;
/** Chroma is summed in 16ths, with Cb in the low half of a word and Cr in the high. */
const FRACTION = 16;

export function evenSize({ width, height }: Size): Size {
  return { width: width + (width & 1), height: height + (height & 1) };
}

/**
 * Converts indices to limited-range BT.709 yuv420p through tables of the palette. That is exact, the same with every
 * ffmpeg, and half the bytes of RGB to pipe. An odd size is padded by repeating its last column or row.
 */
export function yuvConverter(palette: Palette, { width, height }: Size): (indices: Uint8Array) => Uint8Array {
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
