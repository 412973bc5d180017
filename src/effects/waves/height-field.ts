import { square } from "../../maths/scalar.js";
import type { Size } from "../../raster/bitmap.js";

/** A grid of heights whose outermost ring stays zero. */
export interface HeightField extends Size {
  readonly heights: Int16Array;
}

export function saturate(height: number): number {
  return Math.min(32767, Math.max(-32768, height));
}

/** One step of the wave equation. `older` becomes the newest grid. */
export function integrate(newer: Int16Array, older: Int16Array, { width, height }: Size, dampingShift: number): void {
  for (let y = 1; y < height - 1; y++) {
    for (let cell = y * width + 1, end = cell + width - 2; cell < end; cell++) {
      const v = ((newer[cell - width] + newer[cell + width] + newer[cell - 1] + newer[cell + 1]) >> 1) - older[cell];
      older[cell] = saturate(v - (v >> dampingShift));
    }
  }
}

/** Adds `amountAt` to each inner cell from (left, top) to (right, bottom), both included. */
export function lift(
  { width, height, heights }: HeightField,
  [left, top, right, bottom]: readonly [number, number, number, number],
  amountAt: (x: number, y: number) => number,
): void {
  for (let y = Math.max(1, Math.ceil(top)); y <= Math.min(height - 2, bottom); y++) {
    for (let x = Math.max(1, Math.ceil(left)); x <= Math.min(width - 2, right); x++) {
      heights[y * width + x] = saturate(heights[y * width + x] + Math.round(amountAt(x, y)));
    }
  }
}

/** 1 in the middle and 0 at the rim, with no step in height or slope: a step would excite a checkerboard. */
export function bumpProfile(distanceSquared: number, radius: number): number {
  return square(Math.max(0, 1 - distanceSquared / (radius * radius)));
}

export function addBump(field: HeightField, x: number, y: number, radius: number, height: number): void {
  lift(
    field,
    [x - radius, y - radius, x + radius, y + radius],
    (column, row) => height * bumpProfile(square(column - x) + square(row - y), radius),
  );
}
