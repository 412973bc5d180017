// A field says, for each pixel, where it looks in the backdrop and how it is lit. It has four values a pixel, each in
// 256ths: the shift across, the shift down, the shade and the highlight. All four are 0 on calm water.

import { clamp } from "../../maths/scalar.js";
import { type SplineTaps, splineTaps } from "../../maths/spline.js";
import type { Size } from "../../raster/bitmap.js";
import { designPosition, type Viewport } from "../../raster/viewport.js";

export const VALUES = 4;
export const ONE = 256;
/** No value of a grid may be larger than this, or its interpolation would overflow. */
const LARGEST_VALUE = (1 << 18) - 1;
const WEIGHT_BITS = 12;

/** A value in 256ths, as a grid can hold it. */
export function toFixed(value: number): number {
  return clamp(Math.floor(value * ONE + 0.5), -LARGEST_VALUE, LARGEST_VALUE);
}

export interface Field {
  /** The values of one row of pixels, or undefined if all are 0. They are valid until the next call. */
  row(y: number): Int32Array | undefined;
}

/** A field that is the sum of a value for each column and a value for each row. Fill both in, then read it. */
export function separableField({ width, height }: Size): Field & { columns: Int32Array; rows: Int32Array } {
  const [columns, rows, line] = [width, height, width].map((length) => new Int32Array(VALUES * length));
  return {
    columns,
    rows,
    row(y) {
      for (let at = 0; at < line.length; at++) line[at] = columns[at] + rows[VALUES * y + (at & 3)];
      return line;
    },
  };
}

/** A field that is known on a coarser grid. Fill in `cells`, call `update`, then read it. */
export interface GridField extends Field {
  readonly cells: Int32Array;
  update(): void;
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

/** Interpolates a grid with cubic splines: each grid row across, once, and then four of those down for each pixel row. */
export function gridField(grid: Size, across: SplineTaps, down: SplineTaps): GridField {
  const length = across.indices.length;
  const cells = new Int32Array(VALUES * grid.width * grid.height);
  const [acrossWeights, downWeights] = [across, down].map(fixedWeights);
  const acrossOffsets = across.indices.map((column) => VALUES * column);
  // Four widened rows are kept, each in the slot of its number modulo 4.
  const downOffsets = down.indices.map((row) => (row & 3) * length);
  const [widened, line] = [new Int32Array(4 * length), new Int32Array(length)];
  const inSlot = new Int32Array(4);
  const isCalm = new Uint8Array(grid.height);
  const stride = VALUES * grid.width;

  return {
    cells,
    update() {
      inSlot.fill(-1);
      for (let row = 0; row < grid.height; row++) {
        let at = row * stride;
        while (at < (row + 1) * stride && cells[at] === 0) at++;
        isCalm[row] = Number(at === (row + 1) * stride);
      }
    },
    row(y) {
      const rows = down.indices.subarray(4 * y, 4 * y + 4);
      if (rows.every((row) => isCalm[row])) return undefined;
      for (const row of rows) {
        if (inSlot[row & 3] === row) continue;
        inSlot[row & 3] = row;
        for (let at = 0, to = (row & 3) * length; at < length; at++) {
          widened[to + at] = weighted(cells, row * stride + (at & 3), acrossOffsets, acrossWeights, at & ~3);
        }
      }
      for (let at = 0; at < length; at++) line[at] = weighted(widened, at, downOffsets, downWeights, 4 * y);
      return line;
    },
  };
}

/** A field with one cell for each unit of the design. */
export function designField(design: Viewport, frame: Size): GridField {
  const { left, top, zoom } = design;
  return gridField(
    design,
    splineTaps(frame.width, (x) => designPosition(x, left, zoom), design.width),
    splineTaps(frame.height, (y) => designPosition(y, top, zoom), design.height),
  );
}
