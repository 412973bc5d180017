import { sin } from "../../maths/trig.js";

export const BEACH_WIDTH = 1.6;
export const BEACH_HORIZON = 0.36;

/** How far down the built-in beach's waterline lies, in the picture's height. */
export function waterlineAt(x: number): number {
  return 0.9 - 0.17 * x + 0.022 * sin(5.2 * x + 1) + 0.009 * sin(13 * x) + 0.003 * sin(37 * x);
}
