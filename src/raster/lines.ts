import { clamp, square } from "../maths/scalar.js";
import type { Size } from "./bitmap.js";
import type { Point } from "./polygon.js";

/** Visits each pixel whose centre is within `radius` of a line through some points, at least once. */
export function alongLine(
  points: readonly Point[],
  radius: number,
  { width, height }: Size,
  visit: (pixel: number) => void,
): void {
  for (let index = Math.min(1, points.length - 1); index < points.length; index++) {
    const [x0, y0] = points[Math.max(0, index - 1)];
    const [x1, y1] = points[index];
    const length = square(x1 - x0) + square(y1 - y0) || 1;
    const bottom = Math.min(height, Math.max(y0, y1) + radius);
    for (let y = Math.max(0, Math.floor(Math.min(y0, y1) - radius)); y < bottom; y++) {
      // Only the stretch of the line that comes near this row need be looked at.
      const ends = [-radius, radius].map((aside, end) =>
        y0 === y1 ? end : clamp((y + 0.5 + aside - y0) / (y1 - y0), 0, 1),
      );
      const columns = ends.map((share) => x0 + share * (x1 - x0));
      const right = Math.min(width, Math.max(...columns) + radius);
      for (let x = Math.max(0, Math.floor(Math.min(...columns) - radius)); x < right; x++) {
        const share = clamp(((x + 0.5 - x0) * (x1 - x0) + (y + 0.5 - y0) * (y1 - y0)) / length, 0, 1);
        const distance = Math.sqrt(square(x + 0.5 - x0 - share * (x1 - x0)) + square(y + 0.5 - y0 - share * (y1 - y0)));
        if (distance <= radius) visit(y * width + x);
      }
    }
  }
}
