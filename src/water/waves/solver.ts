import type { LongWork } from "../../long-work.js";
import { lerp } from "../../maths/scalar.js";
import type { Motion } from "../motion.js";
import { absorbAtEdges, neighboursOf, wrapping } from "./edges.js";
import type { Emitter, Grid } from "./emitter.js";
import { type GridMaths, gridMaths } from "./grids.js";
import { saturate } from "./height-field.js";
import type { WaveParams } from "./keys.js";

/** The share of a held shape's movement that goes into free waves. */
const WAKE_SHARE = 0.125;

/** Everything that the next frame depends on. */
export interface WaveState {
  /** The frame that the grids show. */
  frame: number;
  newer: Int16Array;
  older: Int16Array;
  /** The held shapes of that frame, if there were any. */
  held: Int16Array | undefined;
}

/** The water's heights at a time, which may lie between two frames. They are valid until the next call. */
export type HeightsAt = (time: number) => LongWork<Int16Array>;

export interface Solver extends Pick<GridMaths, "mix"> {
  /** Still water, just before `frame`. */
  still(frame: number): WaveState;
  runTo(state: WaveState, frame: number): LongWork;
  /** The heights to paint, `fraction` of a frame later. Valid until the state runs on. */
  surface(state: WaveState, fraction: number): LongWork<Int16Array>;
}

export function copyOf(state: WaveState): WaveState {
  return { ...state, newer: state.newer.slice(), older: state.older.slice() };
}

/** Makes waves from the movement of held shapes. It is blurred, since hard edges would cause checkerboard noise. */
function addWake(water: Int16Array, before: Int16Array | undefined, after: Int16Array | undefined, grid: Grid) {
  const { width, height } = grid;
  if (before && after && Buffer.from(before.buffer).equals(Buffer.from(after.buffer))) return;
  const change = after ? Int32Array.from(after) : new Int32Array(water.length);
  if (before) for (let cell = 0; cell < change.length; cell++) change[cell] -= before[cell];
  const add = (cell: number, neighbours: number) => {
    const sum = 4 * change[cell] + neighbours;
    if (sum !== 0) water[cell] = saturate(water[cell] + Math.round((sum * WAKE_SHARE) / 8));
  };
  if (grid.edges === "wrap")
    for (let cell = 0; cell < water.length; cell++) add(cell, neighboursOf(change, cell, grid));
  else
    for (let y = 1; y < height - 1; y++)
      for (let cell = y * width + 1, end = cell + width - 2; cell < end; cell++)
        add(cell, change[cell - 1] + change[cell + 1] + change[cell - width] + change[cell + width]);
}

/** Land is held at zero like the outer ring, so waves reflect from it. */
function landZeroer(wet: Uint8Array | undefined): (heights: Int16Array) => void {
  /** Where each run of land starts, and then where it ends. */
  const edges: number[] = [];
  for (let cell = 0; wet && cell <= wet.length; cell++)
    if ((wet[cell] === 0) !== (wet[cell - 1] === 0)) edges.push(cell);
  return (heights) => {
    for (let run = 0; run < edges.length; run += 2) heights.fill(0, edges[run], edges[run + 1]);
  };
}

export function createSolver(motion: Motion<WaveParams>, grid: Grid, emitters: readonly Emitter[]): Solver {
  const { width, height } = grid;
  const zeroLand = landZeroer(grid.wet);
  const zeros = () => new Int16Array(width * height);
  const wraps = grid.edges === "wrap";
  const { integrate: stepInside, mix } = gridMaths(grid);
  const integrate = wraps ? wrapping(stepInside, grid) : stepInside;
  const holding = emitters.filter((emitter) => emitter.hold);

  function* advance(state: WaveState, onStep?: (heights: Int16Array) => void): LongWork {
    const frame = ++state.frame;
    const { dampingShift, stepsPerFrame } = motion.at(frame);
    for (let step = 0; step < stepsPerFrame; step++) {
      integrate(state.newer, state.older, dampingShift);
      if (grid.edges === "open") absorbAtEdges(state.older, state.newer, grid);
      [state.newer, state.older] = [state.older, state.newer];
      if (step < stepsPerFrame - 1) zeroLand(state.newer);
      yield onStep?.(state.newer);
    }
    const water = { width, height, wraps, heights: state.newer };
    for (const emitter of emitters) {
      if (emitter.strike) yield* emitter.strike(water, frame);
      yield;
    }
    if (holding.length > 0) {
      const field = { width, height, wraps, heights: zeros() };
      let held: Int16Array | undefined;
      for (const emitter of holding) {
        if (emitter.hold?.(field, frame)) held = field.heights;
        yield;
      }
      if (held || state.held) addWake(state.newer, state.held, held, grid);
      state.held = held;
    }
    zeroLand(state.newer);
  }

  const withHeld = ({ newer, held }: WaveState) => {
    if (!held) return newer;
    const sum = zeros();
    for (let cell = 0; cell < sum.length; cell++) sum[cell] = saturate(newer[cell] + held[cell]);
    return sum;
  };

  /** Free waves follow the steps of the next frame. Its splashes and held shapes, which come at its end, are faded in. */
  const between = (state: WaveState, steps: readonly Int16Array[], next: WaveState, fraction: number) => {
    const [free, end] = [steps[steps.length - 1], withHeld(next)];
    zeroLand(free);
    const position = fraction * (steps.length - 1);
    const [from, to] = steps.slice(Math.floor(position));
    const { held } = state;
    const heights = zeros();
    for (let cell = 0, part = position % 1; cell < heights.length; cell++) {
      const added = lerp(held ? held[cell] : 0, end[cell] - free[cell], fraction);
      heights[cell] = saturate(Math.floor(lerp(from[cell], to[cell], part) + added + 0.5));
    }
    return heights;
  };

  return {
    mix,
    still: (frame) => ({ frame: frame - 1, newer: zeros(), older: zeros(), held: undefined }),
    *runTo(state, frame) {
      while (state.frame < frame) yield* advance(state);
    },
    *surface(state, fraction) {
      if (fraction === 0) return withHeld(state);
      const next = copyOf(state);
      const steps = [state.newer];
      yield* advance(next, (heights) => steps.push(heights.slice()));
      return between(state, steps, next, fraction);
    },
  };
}

/** Plays from still water at frame 0. */
export function playOnce(solver: Solver): HeightsAt {
  let state = solver.still(0);
  return function* (time) {
    if (state.frame > time) state = solver.still(0);
    yield* solver.runTo(state, Math.floor(time));
    return yield* solver.surface(state, time % 1);
  };
}
