import { lerp } from "../../maths/scalar.js";
import type { Vector } from "../../maths/vector.js";
import type { Size } from "../../raster/bitmap.js";

/** Nothing nearer than this is drawn, in world units. */
export const NEAR = 4;

/** Receives the pixels of row `y` from `left` up to, not including, `right`. */
export type Span = (y: number, left: number, right: number) => void;

export type Point = readonly [x: number, y: number];

/**
 * Covers the pixels whose centres lie in a convex polygon, its top and left edges included. An edge is always
 * walked from its upper end, so two polygons that share it compute the very same crossings: no crack, no overlap.
 */
export function fillConvex(points: readonly Point[], { width, height }: Size, span: Span): void {
  let top = Infinity;
  let bottom = -Infinity;
  for (const point of points) {
    top = Math.min(top, point[1]);
    bottom = Math.max(bottom, point[1]);
  }
  for (let y = Math.max(0, Math.ceil(top - 0.5)); y < height && y + 0.5 < bottom; y++) {
    let left = Infinity;
    let right = -Infinity;
    for (let i = 0, j = points.length - 1; i < points.length; j = i++) {
      const upper = points[i][1] < points[j][1] ? points[i] : points[j];
      const lower = upper === points[i] ? points[j] : points[i];
      if (upper[1] > y + 0.5 || lower[1] <= y + 0.5) continue;
      const x = upper[0] + ((y + 0.5 - upper[1]) * (lower[0] - upper[0])) / (lower[1] - upper[1]);
      left = Math.min(left, x);
      right = Math.max(right, x);
    }
    const first = Math.max(0, Math.ceil(left - 0.5));
    const end = Math.min(width, Math.ceil(right - 0.5));
    if (first < end) span(y, first | 0, end | 0);
  }
}

/** The part of a view-space triangle beyond the near plane, on the screen: three or four points, or none. */
export function clipAndProject(
  corners: readonly Vector[],
  { width, height, focal }: Size & { focal: number },
): Point[] {
  const points: Point[] = [];
  const add = (x: number, y: number, z: number) =>
    points.push([width / 2 + (x * focal) / z, height / 2 + (y * focal) / z]);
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
