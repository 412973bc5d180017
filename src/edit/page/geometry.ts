import { clamp, lerp, magnitude, square } from "../../maths/scalar.js";
import type { Tool } from "../protocol.js";

export type Point = readonly [x: number, y: number];

export function distance(a: Point, b: Point): number {
  return magnitude(a[0] - b[0], a[1] - b[1]);
}

export function distanceToLine(point: Point, from: Point, to: Point): number {
  const along = (point[0] - from[0]) * (to[0] - from[0]) + (point[1] - from[1]) * (to[1] - from[1]);
  const share = clamp(along / (square(distance(from, to)) || 1), 0, 1);
  return distance(point, [lerp(from[0], to[0], share), lerp(from[1], to[1], share)]);
}

/** Ramer, Douglas and Peucker's method: only the points that stray further than `tolerance` from a straight line stay. */
export function simplified(points: readonly Point[], tolerance: number): Point[] {
  if (points.length < 3) return [...points];
  const ends = [points[0], points[points.length - 1]];
  const strays = points.map((point) => distanceToLine(point, ends[0], ends[1]));
  const most = Math.max(...strays);
  if (most <= tolerance) return ends;
  const farthest = strays.indexOf(most);
  return [
    ...simplified(points.slice(0, farthest + 1), tolerance),
    ...simplified(points.slice(farthest), tolerance).slice(1),
  ];
}

/** Between a preset's positions and places, which are normalised coordinates of the frame. */
export function mapping({ placing: { across, down, left, top }, decimals }: Tool) {
  const rounded = (value: number) => Number(value.toFixed(decimals)) + 0;
  return {
    toPlace: ([x, y]: Point): Point => [x * across + left, y * down + top],
    toPosition: ([x, y]: Point): Point => [rounded((x - left) / across), rounded((y - top) / down)],
  };
}
