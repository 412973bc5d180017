// Splits a picture's water into a blur and its detail.

import type { Size } from "../raster/bitmap.js";
import { blurredByRow, boxBlurred, type CoarseGrid } from "../raster/planes.js";
import type { Perspective } from "./perspective.js";

/**
 * Turns `plane` into its detail, and returns the blur. That reaches further toward the viewer, and at the bottom of the
 * picture by `share` of its longer side. `top` is the row of the frame at which the plane starts.
 */
export function takeDetail(
  plane: Float32Array,
  size: Size,
  view: Perspective,
  top: number,
  share: number,
): Float32Array {
  const blurred = blurredByRow(plane, size, (y) => {
    const down = Math.max(0.7, share * view.side * (0.2 + 0.8 * view.scaleAt(top + y)));
    return [view.horizon === undefined ? down : 1.8 * down, down];
  });
  for (let pixel = 0; pixel < plane.length; pixel++) plane[pixel] -= blurred[pixel];
  return blurred;
}

/** How many times as strong the detail within `reach` cells is as the usual detail round about. Edges and things stand out. */
export function prominenceOf(detail: Float32Array, grid: CoarseGrid, reach: number): Float32Array {
  const strength = boxBlurred(grid.means(detail, detail), grid, 2 * reach + 1, reach).map((variance) =>
    Math.sqrt(Math.max(0, variance)),
  );
  // A harmonic mean is hardly raised by a few strong cells.
  const inverseOfUsual = boxBlurred(
    strength.map((deviation) => 1 / (deviation + 1)),
    grid,
    8,
    20,
  );
  return strength.map((deviation, cell) => deviation * inverseOfUsual[cell]);
}
