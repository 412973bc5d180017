import { sin } from "../maths/trig.js";

/** Quake's sine tables have this many entries to a period, and its clock steps through them 20 times a second. */
export const TICKS_PER_CYCLE = 128;
export const TICKS_PER_SECOND = 20;

// biome-ignore lint/suspicious/noApproximativeNumericConstant: the engine's value; Math.PI gives other table entries
const ENGINE_PI = 3.14159;

export function engineSine(tick: number): number {
  return sin((tick * ENGINE_PI * 2) / TICKS_PER_CYCLE);
}
