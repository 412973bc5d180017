// Interpolates a grid of four values a cell with cubic splines, in whole numbers: first a row across, then four rows down.

import type { SplineTaps } from "../../maths/spline.js";
import type { Size } from "../../raster/bitmap.js";
import { kernelNamed } from "../../webassembly.js";

const WEIGHT_BITS = 12;

export interface Interpolator {
  readonly cells: Int32Array;
  /** Widens a row of the grid to the frame. Four are kept, each in the slot of its number modulo 4. */
  widen(row: number): void;
  /** A row of the frame, once its four rows are widened. It is valid until the next call. */
  line(y: number): Int32Array;
}

/** Whole-number weights, which add up to exactly 1. */
function fixedWeights({ weights }: SplineTaps): Int32Array {
  const fixed = Int32Array.from(weights, (weight) => Math.round(weight * (1 << WEIGHT_BITS)));
  for (let at = 0; at < fixed.length; at += 4)
    fixed[at + 1] = (1 << WEIGHT_BITS) - fixed[at] - fixed[at + 2] - fixed[at + 3];
  return fixed;
}

/** The weighted sum of four values, which lie at `from` plus each of `offsets`. */
function weighted(source: Int32Array, from: number, offsets: Int32Array, weights: Int32Array, tap: number): number {
  const sum =
    Math.imul(source[from + offsets[tap]], weights[tap]) +
    Math.imul(source[from + offsets[tap + 1]], weights[tap + 1]) +
    Math.imul(source[from + offsets[tap + 2]], weights[tap + 2]) +
    Math.imul(source[from + offsets[tap + 3]], weights[tap + 3]);
  return (sum + (1 << (WEIGHT_BITS - 1))) >> WEIGHT_BITS;
}

type Pass = (source: number, offsets: number, weights: number, target: number, width: number) => void;
const startKernel = kernelNamed<{ across: Pass; down: Pass }>("interpolate");

export function interpolator(grid: Size, across: SplineTaps, down: SplineTaps): Interpolator {
  const length = across.indices.length;
  const stride = 4 * grid.width;
  // The taps of every column, and then those of every row.
  const offsets = Int32Array.from([
    ...across.indices.map((column) => 4 * column),
    ...down.indices.map((row) => (row & 3) * length),
  ]);
  const weights = Int32Array.from([...fixedWeights(across), ...fixedWeights(down)]);
  const kernel = startKernel({
    cells: [Int32Array, stride * grid.height],
    offsets: [Int32Array, offsets.length],
    weights: [Int32Array, weights.length],
    widened: [Int32Array, 4 * length],
    line: [Int32Array, length],
  });

  if (!kernel) {
    const [cells, widened, line] = [stride * grid.height, 4 * length, length].map((count) => new Int32Array(count));
    return {
      cells,
      widen(row) {
        for (let at = 0, to = (row & 3) * length; at < length; at++)
          widened[to + at] = weighted(cells, row * stride + (at & 3), offsets, weights, at & ~3);
      },
      line(y) {
        for (let at = 0; at < length; at++) line[at] = weighted(widened, at, offsets, weights, length + 4 * y);
        return line;
      },
    };
  }

  const { run, cells, widened, line } = kernel;
  kernel.offsets.set(offsets);
  kernel.weights.set(weights);
  const address = (array: Int32Array, index: number) => array.byteOffset + 4 * index;
  const pass = (which: Pass, source: number, tap: number, target: number) =>
    which(source, address(kernel.offsets, tap), address(kernel.weights, tap), target, length / 4);
  return {
    cells,
    widen: (row) => pass(run.across, address(cells, row * stride), 0, address(widened, (row & 3) * length)),
    line(y) {
      pass(run.down, widened.byteOffset, length + 4 * y, line.byteOffset);
      return line;
    },
  };
}
