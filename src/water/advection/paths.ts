// The path of the water through each pixel, found once. It is traced along the velocity field in both directions,
// and kept as a parabola: after a time t, in cycles, the water has moved by `lead * t + bend * t * t`.

import { noise } from "../../maths/noise.js";
import { clamp } from "../../maths/scalar.js";
import type { Size } from "../../raster/bitmap.js";
import { valueAt } from "../../raster/planes.js";

/** A velocity for each cell of a grid. The usual speed is 1. */
export interface VelocityField extends Size {
  readonly across: Float32Array;
  readonly down: Float32Array;
}

/** For each cell: the lead across and down, and the bend across and down. */
export type CellPaths = readonly [Float32Array, Float32Array, Float32Array, Float32Array];

/** The parabola passes through where the water is this long before and after. */
const FITTED_TIME = 0.5;
const TRACING_STEPS = 6;

/** A pixel has the four numbers of its path, in 16ths of a pixel, then its phase, and then its cover. */
export const RECORD = 6;
export const CYCLE = 4096;
/** Copies fade sooner in some patches and later in others, so the picture does not pulse. The phase has this range. */
export const PHASE_RANGE = 3072;
/** The size of those patches, in lengths of a path. */
const PHASE_SCALE = 0.7;

/** `travel` is how far water of speed 1 goes in a cycle, in cells. */
export function tracePaths(velocities: VelocityField, wet: Uint8Array, travel: number): CellPaths {
  const { width, across, down } = velocities;
  const plane = () => new Float32Array(wet.length);
  const paths = [plane(), plane(), plane(), plane()] as const;
  for (let cell = 0; cell < wet.length; cell++) {
    const column = cell % width;
    const row = (cell - column) / width;
    for (let direction = -1; direction <= 1; direction += 2) {
      const step = (direction * travel * FITTED_TIME) / TRACING_STEPS;
      let x = column + step * across[cell];
      let y = row + step * down[cell];
      for (let count = 1; count < TRACING_STEPS; count++) {
        const speedX = wet[cell] ? valueAt(across, velocities, x, y) : across[cell];
        y += step * (wet[cell] ? valueAt(down, velocities, x, y) : down[cell]);
        x += step * speedX;
      }
      paths[0][cell] += (direction * (x - column)) / (2 * FITTED_TIME);
      paths[1][cell] += (direction * (y - row)) / (2 * FITTED_TIME);
      paths[2][cell] += (x - column) / (2 * FITTED_TIME * FITTED_TIME);
      paths[3][cell] += (y - row) / (2 * FITTED_TIME * FITTED_TIME);
    }
  }
  return paths;
}

/** Calls `visit` for each pixel of the frame that has some weight, with its place on the grid. */
export function forWetPixels(
  feather: Uint8Array,
  frame: Size,
  grid: Size,
  visit: (pixel: number, x: number, y: number) => void,
): void {
  for (let y = 0, pixel = 0; y < frame.height; y++) {
    for (let x = 0; x < frame.width; x++, pixel++) {
      if (feather[pixel] > 0)
        visit(pixel, ((x + 0.5) * grid.width) / frame.width - 0.5, ((y + 0.5) * grid.height) / frame.height - 0.5);
    }
  }
}

/** The records of all pixels. Cover is how much of the moving water shows over the still picture, in 256ths. */
export function pixelRecords(
  paths: CellPaths,
  feather: Uint8Array,
  frame: Size,
  grid: Size,
  travel: number,
  seed: number,
): Int16Array {
  const records = new Int16Array(RECORD * feather.length);
  const sixteenths = (16 * frame.width) / grid.width;
  const patch = Math.max(4, PHASE_SCALE * travel);
  const phases = paths[0].map((_, cell) =>
    noise(seed, (cell % grid.width) / patch, Math.floor(cell / grid.width) / patch),
  );
  forWetPixels(feather, frame, grid, (pixel, x, y) => {
    const at = RECORD * pixel;
    for (let index = 0; index < 4; index++)
      records[at + index] = clamp(Math.round(valueAt(paths[index], grid, x, y) * sixteenths), -32_767, 32_767);
    records[at + 4] = Math.floor(valueAt(phases, grid, x, y) * PHASE_RANGE);
    records[at + 5] = feather[pixel] + (feather[pixel] >> 7);
  });
  return records;
}
