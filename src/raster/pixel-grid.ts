// Pixel art is often saved enlarged, and may then have been cropped.

import { type Picture, wordsOf } from "./bitmap.js";

/** A picture at the size at which it was drawn. Each of its pixels is a square of `factor` in the saved one. */
export interface PixelGrid {
  readonly width: number;
  readonly height: number;
  /** All that is transparent is 0. */
  readonly pixels: Uint32Array;
  readonly factor: number;
  /** How much of the first column and of the first row is cropped. */
  readonly left: number;
  readonly top: number;
}

/** Fewer changes than this could be evenly spaced by chance. */
const LEAST_CHANGES = 8;

const divisorOf = (a: number, b: number): number => (b === 0 ? a : divisorOf(b, a % b));

export function pixelGridOf({ width, height, data }: Picture): PixelGrid {
  const saved = wordsOf(data).map((pixel) => (pixel >>> 24 === 0 ? 0 : pixel));
  const [columns, rows] = [new Set<number>(), new Set<number>()];
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      if (x > 0 && saved[at] !== saved[at - 1]) columns.add(x);
      if (y > 0 && saved[at] !== saved[at - width]) rows.add(y);
    }
  }
  const changes = [[...columns], [...rows]];
  const common = changes.flatMap((places) => places.map((place) => Math.abs(place - places[0]))).reduce(divisorOf, 0);
  const factor = columns.size + rows.size < LEAST_CHANGES ? 1 : Math.max(1, common);
  const [left, top] = changes.map(([first = 0]) => (factor - (first % factor)) % factor);
  const grid = { width: Math.ceil((width + left) / factor), height: Math.ceil((height + top) / factor) };
  const pixels = new Uint32Array(grid.width * grid.height).map((_, cell) => {
    const [x, y] = [(cell % grid.width) * factor - left, Math.floor(cell / grid.width) * factor - top];
    return saved[Math.max(0, y) * width + Math.max(0, x)];
  });
  return { ...grid, pixels, factor, left, top };
}

/** For each pixel of a picture that lies on a grid as the saved one does, its cell. */
export function cellsOf({ width, factor, left, top }: PixelGrid, size: { width: number; height: number }): Uint32Array {
  return new Uint32Array(size.width * size.height).map(
    (_, at) =>
      Math.floor((Math.floor(at / size.width) + top) / factor) * width +
      Math.floor(((at % size.width) + left) / factor),
  );
}
