import { LIMITS } from "../../limits.js";
import { roundAway } from "../../maths/scalar.js";
import { COSINE, SINE, TURN, takeSines } from "../../maths/trig.js";
import { designPosition, type Viewport } from "../../raster/viewport.js";
import type { RenderContext } from "../../water/context.js";
import type { Cycle, Motion } from "../../water/motion.js";
import { ONE } from "../../water/refraction/displacement.js";
import { engineSine, TICKS_PER_CYCLE, TICKS_PER_SECOND } from "../turbulence.js";
import type { WarpParams } from "./params.js";

/** The engine's warp reaches this many pixels each way. */
const QUAKE_REACH = 3;

export function quakeReach({ zoom }: Viewport): number {
  return Math.max(1, Math.round(QUAKE_REACH * zoom));
}

/** What each column, or each row, adds to the place that a pixel is taken from. Every mode is the sum of the two. */
export interface Shifts {
  readonly across: Int32Array;
  readonly down: Int32Array;
}

export function warpCycle({ mode }: WarpParams, fps: number): Cycle<WarpParams> {
  const name = "the underwater warp";
  return mode === "quake"
    ? { name, period: TICKS_PER_CYCLE, advance: (_, frames) => (frames * TICKS_PER_SECOND) / fps }
    : { name, key: "periodFrames", period: 1, advance: ({ periodFrames }, frames) => frames / periodFrames };
}

const samples = new Float64Array(LIMITS.framebufferSide);

/** Shifts are in whole pixels, or for a smooth render in 256ths. */
export function shiftUnit({ smooth }: RenderContext): number {
  return smooth ? ONE : 1;
}

function fillShifts(params: WarpParams, phase: number, context: RenderContext, columns: Shifts, rows: Shifts): void {
  const { mode, amplitudeX, amplitudeY, periodX, periodY } = params;
  const { zoom, left, top } = context.design;
  const scale = zoom * shiftUnit(context);

  const fillWave = (
    line: Int32Array,
    offset: number,
    wave: number,
    amplitude: number,
    period: number,
    turns = phase,
  ) => {
    for (let i = 0; i < line.length; i++) samples[i] = TURN * (designPosition(i, offset, zoom) / period + turns);
    takeSines(samples.subarray(0, line.length), wave);
    for (let i = 0; i < line.length; i++) line[i] = roundAway(amplitude * scale * samples[i]);
  };
  const fillQuake = (line: Int32Array, offset: number) => {
    if (context.smooth) return fillWave(line, offset, SINE, QUAKE_REACH, TICKS_PER_CYCLE, phase / TICKS_PER_CYCLE);
    // The engine does not wrap its index, and its pi is short, so the periods of its table differ slightly.
    const tick = Math.floor(phase) & (TICKS_PER_CYCLE - 1);
    const reach = quakeReach(context.design);
    for (let i = 0; i < line.length; i++) {
      line[i] = Math.trunc(reach + engineSine(tick + designPosition(i, offset, zoom)) * reach) - reach;
    }
  };

  if (mode === "quake") {
    fillQuake(rows.across, top);
    fillQuake(columns.down, left);
  } else if (mode === "stretch") {
    fillWave(columns.across, left, SINE, amplitudeX, periodX);
    fillWave(rows.down, top, COSINE, amplitudeY, periodY);
  } else {
    if (mode !== "vertical") fillWave(rows.across, top, SINE, amplitudeX, periodY);
    if (mode !== "horizontal") fillWave(columns.down, left, COSINE, amplitudeY, periodX);
  }
}

/** Returns a function that gives the shifts at a time. They are valid until its next call. */
export function shiftsOf(
  motion: Motion<WarpParams>,
  context: RenderContext,
): (time: number) => [columns: Shifts, rows: Shifts] {
  const phase = motion.phase(warpCycle(motion.params, context.fps));
  const [columns, rows] = [context.width, context.height].map((length) => ({
    across: new Int32Array(length),
    down: new Int32Array(length),
  }));
  return (time) => {
    fillShifts(motion.at(time), phase(time), context, columns, rows);
    return [columns, rows];
  };
}
