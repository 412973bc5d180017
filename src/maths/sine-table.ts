import { SINE, TURN, takeSines } from "./trig.js";

const STEPS = 1024;
const TABLE = new Float64Array(STEPS + 1).map((_, step) => (TURN * step) / STEPS);
takeSines(TABLE, SINE);

/** The sine of an angle in turns, to within 0.000005. It is several times as fast as `sin`, for use on every pixel. */
export function sineOfTurns(turns: number): number {
  const position = turns * STEPS;
  const floor = Math.floor(position);
  const step = floor & (STEPS - 1);
  return TABLE[step] + (TABLE[step + 1] - TABLE[step]) * (position - floor);
}
