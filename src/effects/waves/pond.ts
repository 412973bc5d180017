import type { Motion } from "../effect.js";
import { saturate } from "./height-field.js";
import { integratePlainly, vectorIntegrator } from "./integrate.js";
import type { WaveParams } from "./params.js";
import type { Basin, Source } from "./source.js";

/** The share of a held shape's movement that goes into free waves. */
const WAKE = 0.125;

/** Everything that the next frame depends on. */
export interface PondState {
  /** The frame that the grids show. */
  frame: number;
  newer: Int16Array;
  older: Int16Array;
  /** The held shapes of that frame, if there were any. */
  relief: Int16Array | undefined;
}

/** The water's heights over time. */
export interface Playback {
  /** Works toward `frame` for about `budget` frames, and says whether it is there. */
  seek(frame: number, budget: number): boolean;
  /** At the frame last reached. */
  heights(): Int16Array;
}

export interface Pond {
  /** Still water, just before `frame`. */
  calm(frame: number): PondState;
  /** Runs toward `frame` for at most `budget` frames, and says whether it is there. */
  runTo(state: PondState, frame: number, budget: number): boolean;
  /** The heights to paint. Valid until the state runs on. */
  surface(state: PondState): Int16Array;
}

/** Stirs the water by the change in the held shapes, smoothed so that hard edges excite no checkerboard. */
function addWake(water: Int16Array, before: Int16Array | undefined, after: Int16Array | undefined, basin: Basin) {
  const { width, height } = basin;
  const change = after ? Int32Array.from(after) : new Int32Array(water.length);
  if (before) for (let cell = 0; cell < change.length; cell++) change[cell] -= before[cell];
  for (let y = 1; y < height - 1; y++) {
    for (let cell = y * width + 1, end = cell + width - 2; cell < end; cell++) {
      const sum = 4 * change[cell] + change[cell - 1] + change[cell + 1] + change[cell - width] + change[cell + width];
      if (sum !== 0) water[cell] = saturate(water[cell] + Math.round((sum * WAKE) / 8));
    }
  }
}

/** Land is held at zero like the outer ring, so waves reflect from it. */
function drain(heights: Int16Array, wet: Uint8Array | undefined): void {
  if (wet) for (let cell = 0; cell < heights.length; cell++) heights[cell] *= wet[cell];
}

export function createPond(motion: Motion<WaveParams>, basin: Basin, sources: readonly Source[]): Pond {
  const { width, height, wet } = basin;
  const grid = () => new Int16Array(width * height);
  const integrate = vectorIntegrator() ?? integratePlainly;
  const holders = sources.filter((source) => source.hold);

  const advance = (state: PondState) => {
    const frame = ++state.frame;
    const { dampingShift, stepsPerFrame } = motion.at(frame);
    for (let step = 0; step < stepsPerFrame; step++) {
      integrate(state.newer, state.older, basin, dampingShift);
      [state.newer, state.older] = [state.older, state.newer];
      if (step < stepsPerFrame - 1) drain(state.newer, wet);
    }
    const water = { width, height, heights: state.newer };
    for (const source of sources) source.strike?.(water, frame);
    if (holders.length > 0) {
      const field = { width, height, heights: grid() };
      const relief = holders.filter((source) => source.hold?.(field, frame)).length > 0 ? field.heights : undefined;
      if (relief || state.relief) addWake(state.newer, state.relief, relief, basin);
      state.relief = relief;
    }
    drain(state.newer, wet);
  };

  return {
    calm: (frame) => ({ frame: frame - 1, newer: grid(), older: grid(), relief: undefined }),
    runTo(state, frame, budget) {
      for (let left = budget; left > 0 && state.frame < frame; left--) advance(state);
      return state.frame >= frame;
    },
    surface({ newer, relief }) {
      if (!relief) return newer;
      const sum = grid();
      for (let cell = 0; cell < sum.length; cell++) sum[cell] = saturate(newer[cell] + relief[cell]);
      return sum;
    },
  };
}

/** Plays from still water at frame 0. */
export function playOnce(pond: Pond): Playback {
  let state = pond.calm(0);
  return {
    seek(frame, budget) {
      if (state.frame > frame) state = pond.calm(0);
      return pond.runTo(state, frame, budget);
    },
    heights: () => pond.surface(state),
  };
}
