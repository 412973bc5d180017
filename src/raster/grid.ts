// The layout of figures and contact sheets: cells of one size, row by row, with a gap between and round them.

import type { Size } from "./bitmap.js";

export interface Grid extends Size {
  /** The top left corner of a cell. */
  cornerOf(index: number): { readonly x: number; readonly y: number };
}

export function gridOf(count: number, columns: number, cell: Size, gap: number): Grid {
  const across = cell.width + gap;
  const down = cell.height + gap;
  return {
    width: gap + columns * across,
    height: gap + Math.ceil(count / columns) * down,
    cornerOf: (index) => ({ x: gap + (index % columns) * across, y: gap + Math.floor(index / columns) * down }),
  };
}
