// What a vision transformer starts from: the pixels of each patch, and a learnt vector for its position.

import { clamp } from "../maths/scalar.js";
import type { Picture, Size } from "../raster/bitmap.js";
import { LANES } from "./operations.js";

/** The side of a patch, in pixels. */
export const PATCH = 14;
export const PATCH_VALUES = 3 * PATCH * PATCH;

/**
 * ImageNet's means and standard deviations for red, green and blue. The network expects pixels that are normalised by
 * them.
 */
const MEANS = [0.485, 0.456, 0.406];
const DEVIATIONS = [0.229, 0.224, 0.225];

/** Writes a patch's normalised pixels, channel by channel, into one lane of a panel. */
export function readPatch(
  { width, data }: Picture,
  column: number,
  row: number,
  panel: Float32Array,
  lane: number,
): void {
  let at = lane;
  for (let channel = 0; channel < 3; channel++) {
    for (let y = row * PATCH; y < (row + 1) * PATCH; y++) {
      for (let x = column * PATCH; x < (column + 1) * PATCH; x++, at += LANES)
        panel[at] = (data[4 * (y * width + x) + channel] / 255 - MEANS[channel]) / DEVIATIONS[channel];
    }
  }
}

/** The four taps of PyTorch's bicubic resizing: Keys's cubic with a = -0.75, between pixel centres, and clamped. */
function bicubicTaps(index: number, from: number, to: number): [source: number, weight: number][] {
  const position = ((index + 0.5) * from) / to - 0.5;
  return [-1, 0, 1, 2].map((step) => {
    const source = Math.floor(position) + step;
    const x = Math.abs(position - source);
    return [clamp(source, 0, from - 1), x <= 1 ? (1.25 * x - 2.25) * x * x + 1 : -0.75 * (((x - 5) * x + 8) * x - 4)];
  });
}

/** Adds a patch's position to one lane. `table` has a vector for each patch of a square grid, which is resized to `grid`. */
export function addPosition(
  table: Float32Array,
  width: number,
  grid: Size,
  column: number,
  row: number,
  panel: Float32Array,
  lane: number,
): void {
  const side = Math.sqrt(table.length / width);
  for (const [y, down] of bicubicTaps(row, side, grid.height)) {
    for (const [x, across] of bicubicTaps(column, side, grid.width)) {
      const start = (y * side + x) * width;
      for (let channel = 0; channel < width; channel++)
        panel[LANES * channel + lane] += down * across * table[start + channel];
    }
  }
}
