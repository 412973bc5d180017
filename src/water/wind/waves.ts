// The slopes of wind waves, as a sum of sines. Their lengths go in geometric steps and their directions are spread about
// the wind's, so that the pattern never repeats across the water.

import { random } from "../../maths/noise.js";
import { mod, smoothstep } from "../../maths/scalar.js";
import { cos, DEGREE, sin } from "../../maths/trig.js";
import { field, number } from "../../schema/fields.js";
import type { RenderContext } from "../context.js";
import type { Motion } from "../motion.js";
import { sineSum, TURN_UNIT } from "./sines.js";

const WAVE_COUNT = 36;
/** The shortest wave, as a share of the frame's mean side, and the step from each to the next. */
const SHORTEST = 0.024;
const LENGTH_STEP = 1.1;
/** The beats a second of a wave as long as that side. Shorter ones are quicker, by the square root, as on deep water. */
const SLOWEST_RATE = 0.25;
const SPREAD_DEGREES = 55;
/** A wave fades out between these lengths in samples, before it could shimmer. */
const [FADED_AT, WHOLE_AT] = [2.1, 3.6];
/** Slopes are whole numbers, of which this is 1. */
export const SLOPE_UNIT = 4096;

export interface WindParams {
  readonly wind: { readonly direction: number };
  readonly waveSize: number;
  readonly speed: number;
}

export const WIND_DIRECTION = field(
  number(-3600, 3600),
  345,
  "Where it comes from, in degrees clockwise from the far shore.",
);

/** The seconds for which the waves have run, and the rate nearest to `rate` at which a wave repeats with the loop. */
export function waveClock(motion: Motion<Pick<WindParams, "speed">>, { loop, fps }: RenderContext) {
  const elapsed = motion.distance(({ speed }, frames) => (speed * frames) / fps);
  const total = loop === undefined ? 0 : elapsed(0, loop);
  return {
    secondsAt: (time: number) => elapsed(0, mod(time, loop ?? Infinity)),
    fitted: (rate: number) => (total > 0 ? Math.max(1, Math.round(rate * total)) / total : rate),
    /** The seconds in a loop, or 0. */
    total,
  };
}

interface Wave {
  /** Turns of phase for each pixel of the water, across and away. */
  readonly across: number;
  readonly away: number;
  /** Its steepest slope, across and away. */
  readonly slopeAcross: number;
  readonly slopeAway: number;
  readonly phase: number;
  /** Turns a second. */
  readonly rate: number;
}

function wavesFor({ wind, waveSize }: WindParams, { width, height, seed }: RenderContext): Wave[] {
  let length = SHORTEST * waveSize;
  return Array.from({ length: WAVE_COUNT }, (_, index) => {
    // Steps of the golden ratio spread the directions evenly among waves of like length.
    const aside = 2 * mod(index * 0.618034 + random(seed, -1), 1) - 1;
    const angle = (wind.direction + aside * SPREAD_DEGREES) * DEGREE;
    const pixels = length * Math.sqrt(width * height);
    const steepness = 0.26 * (1 - 0.5 * aside * aside) * (0.72 + (0.3 * index) / WAVE_COUNT);
    const rate = SLOWEST_RATE / Math.sqrt(length);
    length *= LENGTH_STEP;
    const [across, away] = [sin(angle), cos(angle)];
    return {
      across: across / pixels,
      away: away / pixels,
      slopeAcross: steepness * across,
      slopeAway: steepness * away,
      phase: random(seed, index),
      rate,
    };
  });
}

/** A row of samples on the water: the first one, the step to the next, and the step to the next row. */
export interface SampleRow {
  readonly across: number;
  readonly away: number;
  readonly step: number;
  readonly rowStep: number;
}

/** Returns a function of time, which gives a function that finds the slopes along a row of `columns` samples. */
export function windWaves(motion: Motion<WindParams>, context: RenderContext, columns: number) {
  const waves = wavesFor(motion.params, context);
  const { secondsAt, fitted } = waveClock(motion, context);
  const rates = waves.map(({ rate }) => fitted(rate));
  const { slopes, addWave } = sineSum(columns);

  return (time: number) => {
    const seconds = secondsAt(time);
    return (row: SampleRow): Int16Array => {
      slopes.fill(0);
      for (let index = 0; index < waves.length; index++) {
        const { across, away, slopeAcross, slopeAway, phase } = waves[index];
        const step = across * row.step;
        // Going up a row, the samples at the sides also move outward.
        const rowStep = Math.abs(away * row.rowStep) + Math.abs(step) / 4;
        const share = 4 * SLOPE_UNIT * smoothstep(FADED_AT, WHOLE_AT, 1 / Math.max(Math.abs(step), rowStep));
        if (share === 0) continue;
        const start = across * row.across + away * row.away + phase + rates[index] * seconds;
        addWave(
          Math.round((start - Math.floor(start)) * TURN_UNIT),
          Math.round(step * TURN_UNIT),
          Math.round(share * slopeAcross),
          Math.round(share * slopeAway),
        );
      }
      return slopes;
    };
  };
}
