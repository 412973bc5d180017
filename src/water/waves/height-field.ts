import { square } from "../../maths/scalar.js";
import type { Size } from "../../raster/bitmap.js";

/** A grid of heights whose outermost ring stays zero. */
export interface HeightField extends Size {
  readonly heights: Int16Array;
}

export function saturate(height: number): number {
  return Math.min(32767, Math.max(-32768, height));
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

/** As `lift` would do it, but this is the hot path of rain and trails. */
export function addBump(
  { width, height: rows, heights }: HeightField,
  x: number,
  y: number,
  radius: number,
  height: number,
): void {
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
