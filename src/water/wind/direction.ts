import { cos, DEGREE, sin } from "../../maths/trig.js";
import type { Point } from "../../raster/polygon.js";

const STEP_DEGREES = 15;

/** The wind's `direction` that blows most nearly along a vector, and how much of the vector lies along that wind. */
export function windAlong([right, down]: Point): { direction: number; projection: number } {
  const winds = Array.from({ length: 360 / STEP_DEGREES }, (_, step) => {
    const direction = STEP_DEGREES * step;
    return { direction, projection: down * cos(direction * DEGREE) - right * sin(direction * DEGREE) };
  });
  return winds.reduce((best, wind) => (wind.projection > best.projection ? wind : best));
}
