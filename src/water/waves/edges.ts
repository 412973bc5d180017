import { mod } from "../../maths/scalar.js";
import type { Size } from "../../raster/bitmap.js";
import { type GridMaths, WAVE_SPEED } from "./grids.js";
import { saturate } from "./height-field.js";

/** After a step, sets the outer ring of `newest` so that waves pass out through it: Mur's absorbing boundary. */
export function absorbAtEdges(newest: Int16Array, before: Int16Array, { width, height }: Size): void {
  const lag = (WAVE_SPEED - 1) / (WAVE_SPEED + 1);
  const absorb = (edge: number, inward: number) => {
    newest[edge] = saturate(Math.round(before[edge + inward] + lag * (newest[edge + inward] - before[edge])));
  };
  if (width < 3 || height < 3) return;
  for (let y = 1; y < height - 1; y++) {
    absorb(y * width, 1);
    absorb(y * width + width - 1, -1);
  }
  for (let x = 0; x < width; x++) {
    absorb(x, width);
    absorb((height - 1) * width + x, -width);
  }
}

/** The sum of a cell's four neighbours, where each edge joins the opposite one. */
export function neighboursOf(values: ArrayLike<number>, cell: number, { width, height }: Size): number {
  const x = cell % width;
  const row = cell - x;
  const cells = width * height;
  return (
    values[row + mod(x - 1, width)] +
    values[row + mod(x + 1, width)] +
    values[mod(cell - width, cells)] +
    values[mod(cell + width, cells)]
  );
}

/** Extends a step of the inner cells to the outer ring, whose neighbours are then those at the opposite edge. */
export function wrapping(integrate: GridMaths["integrate"], size: Size): GridMaths["integrate"] {
  const { width, height } = size;
  const isOuter = (cell: number) => cell < width || cell >= width * (height - 1) || (cell + 1) % width < 2;
  const ring = new Int32Array(width * height).map((_, cell) => cell).filter(isOuter);
  return (newer, older, dampingShift) => {
    const stepped = ring.map((cell) => (neighboursOf(newer, cell, size) >> 1) - older[cell]);
    integrate(newer, older, dampingShift);
    for (const [index, v] of stepped.entries()) older[ring[index]] = saturate(v - (v >> dampingShift));
  };
}
