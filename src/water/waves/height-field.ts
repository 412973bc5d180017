import { mod, square } from "../../maths/scalar.js";
import type { Size } from "../../raster/bitmap.js";

/** A grid of heights. Its outermost ring stays zero, unless it wraps. */
export interface HeightField extends Size {
  readonly heights: Int16Array;
  /** Whether each edge joins the opposite one. */
  readonly wraps?: boolean;
}

/** The first and last cell of a span that can be disturbed. Where the grid wraps, a span goes round at most three times. */
export function spanOf(from: number, to: number, length: number, wraps = false): [first: number, last: number] {
  if (!wraps) return [Math.max(1, Math.ceil(from)), Math.min(length - 2, Math.floor(to))];
  const excess = Math.max(0, to - from - 3 * length) / 2;
  return [Math.ceil(from + excess), Math.floor(to - excess)];
}

export function saturate(height: number): number {
  return Math.min(32767, Math.max(-32768, height));
}

/** Adds `amountAt` to each cell from (left, top) to (right, bottom), both included. */
export function lift(
  { width, height, heights, wraps }: HeightField,
  [left, top, right, bottom]: readonly [number, number, number, number],
  amountAt: (x: number, y: number) => number,
): void {
  const [firstColumn, lastColumn] = spanOf(left, right, width, wraps);
  const [firstRow, lastRow] = spanOf(top, bottom, height, wraps);
  for (let y = firstRow; y <= lastRow; y++) {
    const row = mod(y, height) * width;
    for (let x = firstColumn; x <= lastColumn; x++) {
      const cell = row + (wraps ? mod(x, width) : x);
      heights[cell] = saturate(heights[cell] + Math.round(amountAt(x, y)));
    }
  }
}

/** 1 in the middle and 0 at the rim, with no step in height or slope: a step would excite a checkerboard. */
export function bumpProfile(distanceSquared: number, radius: number): number {
  return square(Math.max(0, 1 - distanceSquared / (radius * radius)));
}

/** As `lift` would do it, but this is the hot path of rain and trails. */
export function addBump(field: HeightField, x: number, y: number, radius: number, height: number): void {
  const { width, height: rows, heights } = field;
  if (field.wraps) {
    const amountAt = (column: number, row: number) =>
      height * bumpProfile(square(column - x) + square(row - y), radius);
    lift(field, [x - radius, y - radius, x + radius, y + radius], amountAt);
    return;
  }
  const left = Math.max(1, Math.ceil(x - radius)) | 0;
  const right = Math.min(width - 2, Math.floor(x + radius)) | 0;
  const bottom = Math.min(rows - 2, Math.floor(y + radius)) | 0;
  for (let row = Math.max(1, Math.ceil(y - radius)) | 0; row <= bottom; row++) {
    for (let column = left, cell = row * width + left; column <= right; column++, cell++) {
      const profile = bumpProfile((column - x) * (column - x) + (row - y) * (row - y), radius);
      if (profile > 0) heights[cell] = saturate(heights[cell] + Math.round(height * profile));
    }
  }
}
