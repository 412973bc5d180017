// A displacement map says, for each pixel, where it looks in the backdrop and how it is lit. It has four values a pixel, each in
// 256ths: the shift across, the shift down, the shade and the highlight. All four are 0 on calm water.

import { clamp } from "../../maths/scalar.js";
import { type SplineTaps, splineTaps } from "../../maths/spline.js";
import type { Size } from "../../raster/bitmap.js";
import { designPosition, type Viewport } from "../../raster/viewport.js";
import { interpolator } from "./interpolate.js";

export const VALUES = 4;
export const ONE = 256;
/** No value of a grid may be larger than this, or its interpolation would overflow. */
const LARGEST_VALUE = (1 << 18) - 1;

/** A value in 256ths, as a grid can hold it. */
export function toFixed(value: number): number {
  return clamp(Math.floor(value * ONE + 0.5), -LARGEST_VALUE, LARGEST_VALUE);
}

export interface DisplacementMap {
  /** The values of one row of pixels, or undefined if all are 0. They are valid until the next call. */
  row(y: number): Int32Array | undefined;
}

/** A displacement map that is the sum of a value for each column and a value for each row. Fill both in, then read it. */
export function separableDisplacement({
  width,
  height,
}: Size): DisplacementMap & { columns: Int32Array; rows: Int32Array } {
  const [columns, rows, line] = [width, height, width].map((length) => new Int32Array(VALUES * length));
  return {
    columns,
    rows,
    row(y) {
      const [across, down, shade, highlight] = rows.subarray(VALUES * y, VALUES * (y + 1));
      for (let at = 0; at < line.length; at += VALUES) {
        line[at] = columns[at] + across;
        line[at + 1] = columns[at + 1] + down;
        line[at + 2] = columns[at + 2] + shade;
        line[at + 3] = columns[at + 3] + highlight;
      }
      return line;
    },
  };
}

/** A displacement map that is known on a coarser grid. Fill in `cells`, call `update`, then read it. */
export interface GridDisplacement extends DisplacementMap {
  readonly cells: Int32Array;
  update(): void;
}

export function gridDisplacement(grid: Size, across: SplineTaps, down: SplineTaps): GridDisplacement {
  const { cells, widen, line } = interpolator(grid, across, down);
  const inSlot = new Int32Array(4);
  const isCalm = new Uint8Array(grid.height);
  const stride = VALUES * grid.width;

  return {
    cells,
    update() {
      inSlot.fill(-1);
      for (let row = 0; row < grid.height; row++) {
        let at = row * stride;
        while (at < (row + 1) * stride && cells[at] === 0) at++;
        isCalm[row] = Number(at === (row + 1) * stride);
      }
    },
    row(y) {
      const rows = down.indices.subarray(4 * y, 4 * y + 4);
      if (rows.every((row) => isCalm[row])) return undefined;
      for (const row of rows) {
        if (inSlot[row & 3] === row) continue;
        inSlot[row & 3] = row;
        widen(row);
      }
      return line(y);
    },
  };
}

/** A displacement map with one cell for each unit of the design. */
export function designDisplacement(design: Viewport, frame: Size): GridDisplacement {
  const { left, top, zoom } = design;
  return gridDisplacement(
    design,
    splineTaps(frame.width, (x) => designPosition(x, left, zoom), design.width),
    splineTaps(frame.height, (y) => designPosition(y, top, zoom), design.height),
  );
}

/** The same for a tile, with `margin` more cells on each side. The frame shows the whole design, whatever its shape. */
export function tileDisplacement(design: Size, frame: Size, margin: number): GridDisplacement {
  const grid = { width: design.width + 2 * margin, height: design.height + 2 * margin };
  const tapsAlong = (axis: keyof Size) =>
    splineTaps(frame[axis], (pixel) => margin + designPosition(pixel, 0, frame[axis] / design[axis]), grid[axis]);
  return gridDisplacement(grid, tapsAlong("width"), tapsAlong("height"));
}
