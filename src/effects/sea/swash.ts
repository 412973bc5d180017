// How far the swash has run up the sand at a time. Each wave comes later in some places than in others, goes a
// different way up, and leaves the sand dark for a while. The numbers were chosen by eye, on photos of beaches.

import { noise, random } from "../../maths/noise.js";
import { magnitude, mod, smoothstep, square } from "../../maths/scalar.js";
import type { RenderContext } from "../../water/context.js";
import type { Motion } from "../../water/motion.js";
import { FORESHORTENING, type Perspective } from "../../water/perspective.js";
import { waveClock } from "../../water/wind/waves.js";
import type { Beach, BeachGrid } from "./beach.js";
import type { Params } from "./params.js";

/** Waves a second. A wave's age counts in the time from one to the next. */
const WAVE_RATE = 0.25;
/** The ages at which a wave is highest, starts to dry, has drained, and has dried. */
const [TOP, DRYING, DRAINED, DRIED] = [0.36, 0.55, 1.12, 1.95];
/** A wave arrives later in some places than in others, by at most this much age. */
const MOST_DELAY = 0.3;
/** The width of the noise that sets that delay, in the beach's units. */
const PATCH = 45;
/** Large and small waves alternate. These are their base sizes and the most that chance adds, as shares of the full run. */
const SIZES = { large: 0.9, small: 0.62, chance: 0.2 };
/** Along the shore, a wave's run varies by broad and by fine noise, above this least share. */
const RUN = { least: 0.35, broad: 0.8, fine: 0.2 };
/** A cell whose full shift is less than this many pixels is left still. */
const LEAST_SHIFT = 0.02;
/** Added to the preset's seed, so that no two kinds of noise are alike. */
const SEEDS = { delay: 200, size: 201, broad: 202, fine: 203 };

/** A shift in pixels, for each cell or for each pixel of a row. */
export interface Shifts {
  readonly across: Float32Array;
  readonly down: Float32Array;
}

/** The furthest that one wave has gone, and from 0 to 1 how wet it has left the sand. */
export interface HighWater extends Shifts {
  readonly wetness: Float32Array;
}

export function blankHighWater(length: number): HighWater {
  return { across: new Float32Array(length), down: new Float32Array(length), wetness: new Float32Array(length) };
}

/** How far up the sand a wave is at some age, from 0 to 1 and back. It slows as it climbs, and speeds up as it drains. */
function heightAt(age: number): number {
  return age < TOP
    ? 1 - square(1 - smoothstep(0, 1.3 * TOP, age) / smoothstep(0, 1.3 * TOP, TOP))
    : smoothstep(DRAINED, TOP, age);
}

export function createSwash(
  motion: Motion<Params>,
  context: RenderContext,
  beach: Beach,
  grid: BeachGrid,
  view: Perspective,
) {
  const { seed } = context;
  const { secondsAt, fitted, total } = waveClock(motion, context);
  const rate = fitted(WAVE_RATE / Math.sqrt(motion.params.waveSize));
  const count = total > 0 ? Math.round(rate * total) : Infinity;
  const active = [...beach.across.keys()].filter(
    (cell) => Math.abs(beach.across[cell]) + Math.abs(beach.down[cell]) > LEAST_SHIFT,
  );
  const [firstRow, lastRow] = [active[0] ?? 0, active.at(-1) ?? 0].map((cell) => Math.floor(cell / grid.width));
  const water: Shifts = blankHighWater(beach.across.length);
  // A wave has dried before the second after it comes, so two are enough.
  const highWaters = [0, 1].map(() => blankHighWater(beach.across.length));

  const patchHeight = view.horizon === undefined ? PATCH : PATCH / FORESHORTENING;
  const noiseOf = (noiseSeed: number, fineness: number) => {
    const step = fineness * grid.cellSide;
    return Float32Array.from(active, (cell) =>
      noise(
        noiseSeed,
        (step * ((cell % grid.width) + 0.5)) / PATCH,
        (step * (Math.floor(cell / grid.width) + 0.5)) / patchHeight,
      ),
    );
  };
  const delays = noiseOf(seed + SEEDS.delay, 0.7);
  /** How far each of the latest waves goes, in each cell. */
  const reaches: { number: number; cells: Float32Array }[] = [];
  const reachOf = (wave: number) => {
    const number = mod(wave, count);
    if (reaches[wave & 3]?.number !== number) {
      const size = (number & 1 ? SIZES.small : SIZES.large) + SIZES.chance * random(seed + SEEDS.size, number);
      const [broad, fine] = [noiseOf(seed + SEEDS.broad + number, 1), noiseOf(seed + SEEDS.fine + number, 4)];
      reaches[wave & 3] = {
        number,
        cells: broad.map((broadNoise, at) => size * (RUN.least + RUN.broad * broadNoise + RUN.fine * fine[at])),
      };
    }
    return reaches[wave & 3].cells;
  };

  const update = (time: number) => {
    const { surf, strength } = motion.at(time);
    const phase = rate * secondsAt(time);
    const oldest = Math.floor(phase) - 2;
    const latest = [0, 1, 2].map((later) => reachOf(oldest + later));
    for (let at = 0; at < active.length; at++) {
      const cell = active[at];
      const localPhase = phase - MOST_DELAY * delays[at];
      let run = 0;
      for (let wave = Math.floor(localPhase) - 1; wave <= localPhase; wave++) {
        const reach = surf * Math.min(1, strength) * latest[wave - oldest][at];
        const age = localPhase - wave;
        run = magnitude(run, reach * heightAt(age));
        const { across, down, wetness } = highWaters[wave & 1];
        const furthest = reach * heightAt(Math.min(age, TOP));
        across[cell] = furthest * beach.across[cell];
        down[cell] = furthest * beach.down[cell];
        wetness[cell] = smoothstep(DRIED, DRYING, age) * smoothstep(0, TOP, age) * Math.min(1, 4 * reach);
      }
      water.across[cell] = run * beach.across[cell];
      water.down[cell] = run * beach.down[cell];
    }
  };
  return { firstRow, lastRow, water, highWaters, update };
}
