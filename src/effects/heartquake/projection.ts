import type { Size } from "../../raster/bitmap.js";

/** The palette index of the nearest row. Each of the 85 rows of the original is one lower. */
export const NEAREST_INDEX = 200;
export const WATER_SHADES = 85;
const ORIGINAL_SCREEN_HEIGHT = 200;

/** 160 by 85 at 320x200: each column is two pixels wide. */
export function gridFor({ width, height }: Size): Size {
  return {
    width: Math.ceil(width / 2),
    height: Math.max(1, Math.round((height * WATER_SHADES) / ORIGINAL_SCREEN_HEIGHT)),
  };
}

/** The palette index of each grid row, from the farthest. */
export function rowIndices(rows: number): Uint8Array {
  return new Uint8Array(rows).map((_, row) => NEAREST_INDEX - Math.floor(((rows - 1 - row) * WATER_SHADES) / rows));
}

/** Paints each column from the bottom of the screen up. A row shows only where it tops all nearer ones. */
export function project(heights: Int16Array, step: number, indices: Uint8Array, screen: Size, target: Uint8Array) {
  const { width } = screen;
  const columns = (width + 1) >> 1;
  for (let column = 0; column < columns; column++) {
    const second = 2 * column + 1 < width ? 1 : 0;
    let at = (screen.height - 1) * width + 2 * column;
    let top = step - 1;
    for (let row = indices.length - 1; row >= 0 && at >= 0; row--) {
      top -= step;
      const height = heights[row * columns + column];
      if (height <= top) continue;
      // `top` stays one short of a multiple of `step`, so this is the listing's OR with 7 without a division.
      for (const index = indices[row]; top < height && at >= 0; top += step, at -= width) {
        target[at] = index;
        target[at + second] = index;
      }
    }
  }
}
