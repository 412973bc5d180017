import type { Size } from "../../raster/bitmap.js";
import { loadKernel } from "../../webassembly.js";
import { saturate } from "./height-field.js";

/** Waves cross this many cells in a step. */
export const WAVE_SPEED = Math.SQRT1_2;

/** One step of the wave equation. `older` becomes the newest grid. */
export type Integrate = (newer: Int16Array, older: Int16Array, size: Size, dampingShift: number) => void;

export const integratePlainly: Integrate = (newer, older, { width, height }, dampingShift) => {
  for (let y = 1; y < height - 1; y++) {
    for (let cell = y * width + 1, end = cell + width - 2; cell < end; cell++) {
      const v = ((newer[cell - width] + newer[cell + width] + newer[cell - 1] + newer[cell + 1]) >> 1) - older[cell];
      older[cell] = saturate(v - (v >> dampingShift));
    }
  }
};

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

interface Functions {
  integrate(cell: number, end: number, row: number, gap: number, shift: number): void;
}

/** The last vector reads and writes up to this far past the grid. */
const OVERRUN_BYTES = 16;

/** The same step in WebAssembly SIMD, or undefined where that cannot run. */
export function vectorIntegrator(): Integrate | undefined {
  const kernel = loadKernel<Functions>("integrate");
  if (!kernel) return undefined;
  return (newer, older, { width, height }, dampingShift) => {
    if (width < 3 || height < 3) return;
    const gap = newer.byteLength + OVERRUN_BYTES;
    const memory = kernel.memory(2 * gap);
    const result = new Int16Array(memory, gap, older.length);
    new Int16Array(memory).set(newer);
    result.set(older);
    kernel.functions.integrate(2 * (width + 1), 2 * (width * (height - 1) - 1), 2 * width, gap, dampingShift);
    for (let cell = width; cell < result.length; cell += width) result[cell - 1] = result[cell] = 0;
    older.set(result.fill(0, width * (height - 1)));
  };
}
