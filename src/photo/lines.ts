// Draws a line through a cloud of points, such as a river's patches or a waterline.

import { magnitude } from "../maths/scalar.js";
import type { Point } from "../raster/polygon.js";
import { meanOf } from "./patch-grid.js";

export interface Axis {
  /** Of length 1. It does not point up. */
  readonly direction: Point;
  /** From 0 where no direction stands out, to 1. */
  readonly coherence: number;
}

/** The major eigenvector of a symmetric matrix. */
export function majorAxis(xx: number, xy: number, yy: number): Axis {
  const spread = magnitude(xx - yy, 2 * xy);
  const [x, y] = xx > yy ? [xx - yy + spread, 2 * xy] : [2 * xy, yy - xx + spread];
  const scale = (y < 0 ? -1 : 1) / magnitude(x, y);
  return spread > 0
    ? { direction: [x * scale, y * scale], coherence: spread / (xx + yy) }
    : { direction: [0, 1], coherence: 0 };
}

export function centreOf(points: readonly Point[]): Point {
  return [meanOf(points, ([x]) => x), meanOf(points, ([, y]) => y)];
}

/** The direction in which some points spread most. */
export function principalAxis(points: readonly Point[]): Axis {
  const centre = centreOf(points);
  const moment = (a: 0 | 1, b: 0 | 1) => meanOf(points, (point) => (point[a] - centre[a]) * (point[b] - centre[b]));
  return majorAxis(moment(0, 0), moment(0, 1), moment(1, 1));
}

/** The centres of `count` slices across a direction, in its order. */
export function centreLine(points: readonly Point[], [across, down]: Point, count: number): Point[] {
  const along = points.map(([x, y]) => x * across + y * down);
  const [first, last] = [Math.min(...along), Math.max(...along)];
  const sliceOf = (index: number) => Math.floor((count * (along[index] - first)) / (last - first + 1e-6));
  return Array.from({ length: count }, (_, slice) => points.filter((_, index) => sliceOf(index) === slice))
    .filter((slice) => slice.length > 0)
    .map(centreOf);
}
