// Arithmetic on whole grids of heights.

import type { Size } from "../../raster/bitmap.js";
import { kernelNamed } from "../../webassembly.js";
import { saturate } from "./height-field.js";

/** Waves cross this many cells in a step. */
export const WAVE_SPEED = Math.SQRT1_2;

export interface GridMaths {
  /** One step of the wave equation. `older` becomes the newest grid. */
  integrate(newer: Int16Array, older: Int16Array, dampingShift: number): void;
  /** The heights `weight` 4096ths of the way from one grid to another. They are valid until the next call of either. */
  mix(from: Int16Array, to: Int16Array, weight: number): Int16Array;
}

function plainMaths({ width, height }: Size): GridMaths {
  return {
    integrate(newer, older, dampingShift) {
      for (let y = 1; y < height - 1; y++) {
        for (let cell = y * width + 1, end = cell + width - 2; cell < end; cell++) {
          const v =
            ((newer[cell - width] + newer[cell + width] + newer[cell - 1] + newer[cell + 1]) >> 1) - older[cell];
          older[cell] = saturate(v - (v >> dampingShift));
        }
      }
    },
    mix: (from, to, weight) => from.map((start, cell) => start + (((to[cell] - start) * weight + 2048) >> 12)),
  };
}

const startKernel = kernelNamed<{
  integrate(newer: number, older: number, width: number, height: number, dampingShift: number): void;
  mix(from: number, to: number, count: number, weight: number): void;
}>("grids");

export function gridMaths({ width, height }: Size): GridMaths {
  const cells = width * height;
  const kernel = startKernel({ first: [Int16Array, cells], second: [Int16Array, cells] });
  if (!kernel) return plainMaths({ width, height });
  const { run, first, second } = kernel;
  return {
    integrate(newer, older, dampingShift) {
      if (width < 3 || height < 3) return;
      first.set(newer);
      second.set(older);
      run.integrate(first.byteOffset, second.byteOffset, width, height, dampingShift);
      for (let cell = width; cell < cells; cell += width) second[cell - 1] = second[cell] = 0;
      older.set(second.fill(0, cells - width));
    },
    mix(from, to, weight) {
      first.set(from);
      second.set(to);
      run.mix(first.byteOffset, second.byteOffset, cells, weight);
      return first;
    },
  };
}
