import { LIMITS } from "../../limits.js";
import { roundAway } from "../../maths/scalar.js";
import { COSINE, SINE, TURN, takeSines } from "../../maths/trig.js";
import type { Cycle } from "../effect.js";
import { engineSine, TICKS_PER_CYCLE, TICKS_PER_SECOND } from "../turbulence.js";
import type { WarpParams } from "./params.js";

/** The engine's warp reaches this many pixels each way. */
export const QUAKE_REACH = 3;

/** What each column, or each row, adds to the place that a pixel is taken from. Every mode is the sum of the two. */
export interface Shifts {
  readonly across: Int32Array;
  readonly down: Int32Array;
}

export function warpCycle({ mode }: WarpParams, fps: number): Cycle<WarpParams> {
  const name = "the underwater warp";
  return mode === "quake"
    ? { name, period: TICKS_PER_CYCLE, advance: (_, frames) => (frames * TICKS_PER_SECOND) / fps }
    : { name, period: 1, advance: ({ periodFrames }, frames) => frames / periodFrames };
}

const samples = new Float64Array(LIMITS.framebufferSide);

function fillWave(line: Int32Array, wave: number, amplitude: number, period: number, phase: number): void {
  for (let i = 0; i < line.length; i++) samples[i] = TURN * (i / period + phase);
  takeSines(samples.subarray(0, line.length), wave);
  for (let i = 0; i < line.length; i++) line[i] = roundAway(amplitude * samples[i]);
}

/** The engine does not wrap its index, and its pi is short, so no two periods of the table need be alike. */
function fillQuake(line: Int32Array, phase: number): void {
  const tick = Math.floor(phase) & (TICKS_PER_CYCLE - 1);
  for (let i = 0; i < line.length; i++)
    line[i] = Math.trunc(QUAKE_REACH + engineSine(tick + i) * QUAKE_REACH) - QUAKE_REACH;
}

export function fillShifts(params: WarpParams, phase: number, columns: Shifts, rows: Shifts): void {
  const { mode, amplitudeX, amplitudeY, periodX, periodY } = params;
  if (mode === "quake") {
    fillQuake(rows.across, phase);
    fillQuake(columns.down, phase);
  } else if (mode === "stretch") {
    fillWave(columns.across, SINE, amplitudeX, periodX, phase);
    fillWave(rows.down, COSINE, amplitudeY, periodY, phase);
  } else {
    if (mode !== "vertical") fillWave(rows.across, SINE, amplitudeX, periodY, phase);
    if (mode !== "horizontal") fillWave(columns.down, COSINE, amplitudeY, periodX, phase);
  }
}
