import { sin } from "../../maths/trig.js";

/** In heights of the picture, as are `x` and the result below. */
export const RIVER_WIDTH = 1.6;

export function middleOfRiver(x: number): number {
  return 0.42 + 0.11 * x + 0.15 * sin(3.9 * x + 2.5);
}
