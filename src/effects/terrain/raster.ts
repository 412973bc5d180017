import { clamp, lerp } from "../../maths/scalar.js";
import type { Vector } from "../../maths/vector.js";
import type { Size } from "../../raster/bitmap.js";
import type { Camera } from "./camera.js";

/** Nothing nearer than this is drawn, in world units. */
const NEAR = 4;

export type Point = readonly [x: number, y: number];

/**
 * Finds the pixels whose centres lie in a convex polygon, its top and left edges included. An edge is always
 * walked from its upper end, so two polygons that share it compute the very same crossings: no crack, no overlap.
 *
 * For each row y from `top` up to `end`, they run from `spans[2 * y]` up to `spans[2 * y + 1]`.
 */
export function scanConvex(
  points: readonly Point[],
  { width, height }: Size,
  spans: Int32Array,
): [top: number, end: number] {
  let highest = Infinity;
  let lowest = -Infinity;
  for (let i = 0; i < points.length; i++) {
    highest = Math.min(highest, points[i][1]);
    lowest = Math.max(lowest, points[i][1]);
  }
  const top = clamp(Math.ceil(highest - 0.5), 0, height) | 0;
  const end = clamp(Math.ceil(lowest - 0.5), 0, height) | 0;
  for (let y = top; y < end; y++) {
    spans[2 * y] = width;
    spans[2 * y + 1] = 0;
  }
  for (let i = 0, j = points.length - 1; i < points.length; j = i++) {
    const upper = points[i][1] < points[j][1] ? points[i] : points[j];
    const lower = upper === points[i] ? points[j] : points[i];
    const slope = (lower[0] - upper[0]) / (lower[1] - upper[1]);
    const last = clamp(Math.ceil(lower[1] - 0.5), 0, height) | 0;
    for (let y = clamp(Math.ceil(upper[1] - 0.5), 0, height) | 0; y < last; y++) {
      const column = Math.ceil(upper[0] + (y + 0.5 - upper[1]) * slope - 0.5);
      const x = column > width ? width : column > 0 ? column | 0 : 0;
      if (x < spans[2 * y]) spans[2 * y] = x;
      if (x > spans[2 * y + 1]) spans[2 * y + 1] = x;
    }
  }
  return [top, end];
}

/** The part of a view-space triangle beyond the near plane, on the screen: three or four points, or none. */
export function clipAndProject(
  corners: readonly Vector[],
  { centre, focal }: Pick<Camera, "centre" | "focal">,
): Point[] {
  const points: Point[] = [];
  const add = (x: number, y: number, z: number) =>
    points.push([centre[0] + (x * focal) / z, centre[1] + (y * focal) / z]);
  for (let i = 0; i < 3; i++) {
    const from = corners[i];
    const to = corners[(i + 1) % 3];
    if (from[2] >= NEAR) add(from[0], from[1], from[2]);
    if (from[2] >= NEAR === to[2] >= NEAR) continue;
    // Always from the visible end, so that the neighbour gets the same point.
    const [inside, outside] = from[2] >= NEAR ? [from, to] : [to, from];
    const part = (inside[2] - NEAR) / (inside[2] - outside[2]);
    add(lerp(inside[0], outside[0], part), lerp(inside[1], outside[1], part), NEAR);
  }
  return points;
}
