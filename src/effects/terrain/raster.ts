import { lerp } from "../../maths/scalar.js";
import type { Size } from "../../raster/bitmap.js";
import type { Camera } from "./camera.js";

/** Nothing nearer than this is drawn, in world units. */
export const NEAR = 4;

/** A convex polygon on the screen, as x and y for each of its points. It is filled again for each triangle. */
export interface Outline {
  readonly points: Float64Array;
  count: number;
}

/** Rows `top` up to `end` of a polygon. Row y runs from `columns[2 * y]` up to `columns[2 * y + 1]`. */
export interface Spans {
  readonly columns: Int32Array;
  top: number;
  end: number;
}

/**
 * Finds the pixels whose centres lie in a convex polygon, its top and left edges included. An edge is always
 * walked from its upper end, so two polygons that share it compute the very same crossings: no crack, no overlap.
 */
export function scanConvex({ points, count }: Outline, { width, height }: Size, spans: Spans): void {
  const { columns } = spans;
  let highest = Infinity;
  let lowest = -Infinity;
  for (let at = 1; at < 2 * count; at += 2) {
    if (points[at] < highest) highest = points[at];
    if (points[at] > lowest) lowest = points[at];
  }
  spans.top = rowAt(highest, height);
  spans.end = rowAt(lowest, height);
  for (let y = spans.top; y < spans.end; y++) {
    columns[2 * y] = width;
    columns[2 * y + 1] = 0;
  }
  for (let i = 0, j = 2 * count - 2; i < 2 * count && spans.top < spans.end; j = i, i += 2) {
    const upper = points[i + 1] < points[j + 1] ? i : j;
    const lower = i + j - upper;
    const slope = (points[lower] - points[upper]) / (points[lower + 1] - points[upper + 1]);
    const last = rowAt(points[lower + 1], height);
    for (let y = rowAt(points[upper + 1], height); y < last; y++) {
      const column = Math.ceil(points[upper] + (y + 0.5 - points[upper + 1]) * slope - 0.5);
      const x = column > width ? width : column > 0 ? column | 0 : 0;
      if (x < columns[2 * y]) columns[2 * y] = x;
      if (x > columns[2 * y + 1]) columns[2 * y + 1] = x;
    }
  }
}

/** The first row whose centre is not above `y`. */
function rowAt(y: number, height: number): number {
  const row = Math.ceil(y - 0.5);
  return row > height ? height : row > 0 ? row | 0 : 0;
}

/** The part of a triangle beyond the near plane: three or four points, or none. `a`, `b` and `c` index x, y and z in `views`. */
export function clipAndProject(
  views: Float64Array,
  a: number,
  b: number,
  c: number,
  { centre, focal }: Pick<Camera, "centre" | "focal">,
  outline: Outline,
): void {
  const { points } = outline;
  let at = 0;
  for (let side = 0; side < 3; side++) {
    const from = side === 0 ? a : side === 1 ? b : c;
    const to = side === 0 ? b : side === 1 ? c : a;
    const isVisible = views[from + 2] >= NEAR;
    if (isVisible) {
      points[at++] = centre[0] + (views[from] * focal) / views[from + 2];
      points[at++] = centre[1] + (views[from + 1] * focal) / views[from + 2];
    }
    if (isVisible === views[to + 2] >= NEAR) continue;
    // Always from the visible end, so that the neighbour gets the same point.
    const inside = isVisible ? from : to;
    const outside = from + to - inside;
    const part = (views[inside + 2] - NEAR) / (views[inside + 2] - views[outside + 2]);
    points[at++] = centre[0] + (lerp(views[inside], views[outside], part) * focal) / NEAR;
    points[at++] = centre[1] + (lerp(views[inside + 1], views[outside + 1], part) * focal) / NEAR;
  }
  outline.count = at / 2;
}
