// When each copy of the advected picture starts, and where.

import { random } from "../../maths/noise.js";
import { mod } from "../../maths/scalar.js";
import type { RenderContext } from "../context.js";
import type { Motion } from "../motion.js";
import type { Moment } from "./advector.js";
import { CYCLE } from "./paths.js";

/** The seconds for which a copy lasts, at a speed of 1. */
const CYCLE_SECONDS = 0.8;
/** A copy starts up to this far before or after its usual place, in cycles. With more, two copies could lie as one. */
const START_SPREADS = { all: 0.22, detail: 0.1 };
/** And this far to either side, without which some frames would nearly repeat others. */
const SIDE_SPREAD = 0.05;

/**
 * A loop holds a whole number of cycles. It is their length that is fitted and not the speed, so any loop is seamless.
 * Faster water gets longer cycles, or it would flicker.
 */
export function advectionClock(
  motion: Motion<{ readonly speed: number }>,
  { fps, loop, seed }: RenderContext,
  mode: keyof typeof START_SPREADS,
) {
  const distance = motion.distance(({ speed }, frames) => (speed * frames) / fps);
  const usual = CYCLE_SECONDS * Math.sqrt(Math.max(0.25, ...motion.extremes().map(({ speed }) => speed)));
  const total = loop === undefined ? 0 : distance(0, loop);
  const cycles = total > 0 ? Math.max(1, Math.round(total / usual)) : Infinity;
  const length = total > 0 ? total / cycles : usual;
  const offsetsFrom = (first: number, spread: number, axis: number) =>
    [0, 1, 2, 3, 4].map((copy) =>
      Math.round((2 * random(seed, mod(first + copy, 2 * cycles), axis) - 1) * spread * CYCLE),
    );
  return {
    /** How long a cycle lasts, in seconds at a speed of 1. */
    seconds: length,
    momentAt(time: number): Moment {
      const ticks = Math.round((CYCLE * distance(0, mod(time, loop ?? Infinity))) / length);
      const first = 2 * Math.floor(ticks / CYCLE) + 1;
      return {
        time: ticks % CYCLE,
        starts: offsetsFrom(first, START_SPREADS[mode], 0),
        sides: offsetsFrom(first, SIDE_SPREAD, 1),
      };
    },
  };
}
