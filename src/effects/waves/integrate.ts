import type { Size } from "../../raster/bitmap.js";
import { loadKernel } from "../../webassembly.js";
import { saturate } from "./height-field.js";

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
