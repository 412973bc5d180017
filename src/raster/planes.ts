// Planes of one fractional number a pixel.

import { clamp, lerp } from "../maths/scalar.js";
import type { Size } from "./bitmap.js";

/** The mean over a box that reaches so many pixels across and down, to each side. The edges repeat. */
export function boxBlurred(values: Float32Array, { width, height }: Size, across: number, down = across): Float32Array {
  const rows = new Float32Array(values.length);
  for (let start = 0; start < values.length; start += width) {
    let sum = 0;
    for (let x = -across; x < across; x++) sum += values[start + clamp(x, 0, width - 1)];
    for (let x = 0; x < width; x++) {
      sum += values[start + Math.min(width - 1, x + across)];
      rows[start + x] = sum / (2 * across + 1);
      sum -= values[start + Math.max(0, x - across)];
    }
  }
  const blurred = new Float32Array(values.length);
  const sums = new Float64Array(width);
  for (let y = -down; y < down; y++) {
    for (let x = 0, from = width * clamp(y, 0, height - 1); x < width; x++) sums[x] += rows[from + x];
  }
  for (let y = 0; y < height; y++) {
    const [entering, leaving] = [width * Math.min(height - 1, y + down), width * Math.max(0, y - down)];
    for (let x = 0; x < width; x++) {
      const sum = sums[x] + rows[entering + x];
      blurred[y * width + x] = sum / (2 * down + 1);
      sums[x] = sum - rows[leaving + x];
    }
  }
  return blurred;
}

/** The value between pixels, whose centres lie at whole numbers. The edges repeat. */
export function valueAt(values: ArrayLike<number>, { width, height }: Size, x: number, y: number): number {
  const across = clamp(x, 0, width - 1);
  const down = clamp(y, 0, height - 1);
  const at = (down | 0) * width + (across | 0);
  const right = across < width - 1 ? 1 : 0;
  const below = down < height - 1 ? at + width : at;
  const share = across - (across | 0);
  return lerp(
    lerp(values[at], values[at + right], share),
    lerp(values[below], values[below + right], share),
    down - (down | 0),
  );
}

/** A plane stretched to another size, read between its pixels. */
export function enlarged(values: ArrayLike<number>, from: Size, { width, height }: Size): Float32Array {
  const result = new Float32Array(width * height);
  for (let y = 0, pixel = 0; y < height; y++) {
    const down = ((y + 0.5) * from.height) / height - 0.5;
    for (let x = 0; x < width; x++)
      result[pixel++] = valueAt(values, from, ((x + 0.5) * from.width) / width - 0.5, down);
  }
  return result;
}

/** A grid with one cell for each square of `step` pixels, for what changes slowly across a plane. */
export function coarseGrid(size: Size, step: number) {
  const grid = { width: Math.ceil(size.width / step), height: Math.ceil(size.height / step) };
  const columns = new Int32Array(size.width).map((_, x) => x / step);
  const places = new Float64Array(size.width).map((_, x) => clamp((x + 0.5) / step - 0.5, 0, grid.width - 1));
  const line = new Float64Array(grid.width + 1);
  /** One row of the plane that lies between the cells' values. */
  const enlargeRow = (cells: Float32Array, y: number, target: Float32Array): Float32Array => {
    const down = clamp((y + 0.5) / step - 0.5, 0, grid.height - 1);
    const [above, below] = [Math.floor(down) * grid.width, Math.ceil(down) * grid.width];
    for (let x = 0; x < grid.width; x++) line[x] = lerp(cells[above + x], cells[below + x], down - Math.floor(down));
    for (let x = 0; x < size.width; x++) {
      const left = places[x] | 0;
      target[x] = line[left] + (line[left + 1] - line[left]) * (places[x] - left);
    }
    return target;
  };
  return {
    ...grid,
    step,
    enlargeRow,
    /** The mean of each cell's pixels, each times the same pixel of `factors` if that is given. */
    means(values: ArrayLike<number>, factors?: ArrayLike<number>): Float32Array {
      const sums = new Float32Array(grid.width * grid.height);
      for (let y = 0, pixel = 0; y < size.height; y++) {
        const start = Math.floor(y / step) * grid.width;
        for (let x = 0; x < size.width; x++, pixel++)
          sums[start + columns[x]] += factors ? values[pixel] * factors[pixel] : values[pixel];
      }
      const lengthOf = (cell: number, length: number) => Math.min(step, length - cell * step);
      return sums.map(
        (sum, cell) =>
          sum / (lengthOf(cell % grid.width, size.width) * lengthOf(Math.floor(cell / grid.width), size.height)),
      );
    },
  };
}

export type CoarseGrid = ReturnType<typeof coarseGrid>;

/** As `boxBlurred`, but each row has a reach of its own, which need not be whole. The box is cut off at the edges. */
export function blurredByRow(
  values: Float32Array,
  { width, height }: Size,
  reachAt: (y: number) => readonly [across: number, down: number],
): Float32Array {
  const above = new Float32Array(width * (height + 1));
  for (let pixel = 0; pixel < values.length; pixel++) above[pixel + width] = above[pixel] + values[pixel];
  const blurred = new Float32Array(values.length);
  const before = new Float64Array(width + 2);
  for (let y = 0; y < height; y++) {
    const [across, down] = reachAt(y);
    const [top, bottom] = [Math.max(0, y - down), Math.min(height - 1e-6, y + 1 + down)];
    const [first, last] = [Math.floor(top) * width, Math.floor(bottom) * width];
    const [topShare, bottomShare] = [top - Math.floor(top), bottom - Math.floor(bottom)];
    for (let x = 0; x < width; x++) {
      const sum = above[last + x] + bottomShare * values[last + x] - above[first + x] - topShare * values[first + x];
      before[x + 1] = before[x] + sum / (bottom - top);
    }
    for (let x = 0; x < width; x++) {
      const left = Math.max(0, x - across);
      const right = Math.min(width, x + 1 + across);
      const from = left | 0;
      const to = right | 0;
      const sum = lerp(before[to], before[to + 1], right - to) - lerp(before[from], before[from + 1], left - from);
      blurred[y * width + x] = sum / (right - left);
    }
  }
  return blurred;
}
