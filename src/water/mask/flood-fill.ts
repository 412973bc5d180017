import type { Size } from "../../raster/bitmap.js";

/**
 * Clears from `region` every pixel that is connected to the starting ones, and returns their indices. With 8
 * neighbours, diagonal pixels are connected too.
 */
export function floodFill(
  region: Uint8Array,
  { width, height }: Size,
  starts: readonly number[],
  neighbours: 4 | 8,
): number[] {
  const reached: number[] = [];
  const reach = (pixel: number) => {
    if (region[pixel]) reached.push(pixel);
    region[pixel] = 0;
  };
  for (const pixel of starts) reach(pixel);
  for (const pixel of reached) {
    const column = pixel % width;
    const row = (pixel - column) / width;
    for (let y = Math.max(0, row - 1); y <= Math.min(height - 1, row + 1); y++) {
      for (let x = Math.max(0, column - 1); x <= Math.min(width - 1, column + 1); x++)
        if (neighbours === 8 || x === column || y === row) reach(y * width + x);
    }
  }
  return reached;
}

/** 1 for the parts of a region that hold a pixel for which `isStart` is true. */
export function connected(region: Uint8Array, size: Size, isStart: (pixel: number) => boolean): Uint8Array {
  const starts: number[] = [];
  for (let pixel = 0; pixel < region.length; pixel++) if (region[pixel] && isStart(pixel)) starts.push(pixel);
  const kept = new Uint8Array(region.length);
  for (const pixel of floodFill(region.slice(), size, starts, 8)) kept[pixel] = 1;
  return kept;
}
