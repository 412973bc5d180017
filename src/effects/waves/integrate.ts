import { readFileSync } from "node:fs";
import { packagePath } from "../../package.js";
import type { Size } from "../../raster/bitmap.js";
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

interface Kernel {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  integrate(cell: number, end: number, row: number, gap: number, shift: number): void;
}

/** Node's own types leave WebAssembly out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernel };
};

const PAGE_BYTES = 65_536;
/** Room for the cells that the last vector overruns by. */
const SLACK_BYTES = 16;

/** The same step in WebAssembly SIMD, or undefined where the processor or a memory limit rules that out. */
export function vectorIntegrator(): Integrate | undefined {
  let kernel: Kernel;
  try {
    kernel = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(packagePath("dist", "integrate.wasm"))))
      .exports;
  } catch {
    return undefined;
  }
  const { memory } = kernel;
  return (newer, older, { width, height }, dampingShift) => {
    if (width < 3 || height < 3) return;
    const gap = newer.byteLength + SLACK_BYTES;
    if (memory.buffer.byteLength < 2 * gap) memory.grow(Math.ceil((2 * gap - memory.buffer.byteLength) / PAGE_BYTES));
    const result = new Int16Array(memory.buffer, gap, older.length);
    new Int16Array(memory.buffer).set(newer);
    result.set(older);
    kernel.integrate(2 * (width + 1), 2 * (width * (height - 1) - 1), 2 * width, gap, dampingShift);
    for (let cell = width; cell < result.length; cell += width) result[cell - 1] = result[cell] = 0;
    older.set(result.fill(0, width * (height - 1)));
  };
}
