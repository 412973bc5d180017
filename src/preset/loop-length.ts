import { LIMITS } from "../limits.js";
import { clamp } from "../maths/scalar.js";
import { formatNumber } from "../text/numbers.js";
import type { Cycle } from "../water/motion.js";
import type { Track } from "./preset.js";
import { DEFAULT_FRAMES } from "./schema.js";

/** The frames that each moving cycle takes by itself. */
export function periodsOf<P>(cycles: readonly Cycle<P>[], params: P): number[] {
  return cycles.map((cycle) => cycle.period / Math.abs(cycle.advance(params, 1))).filter(Number.isFinite);
}

/** The slowest period, as often as it takes to hold every keyframe. */
export function naturalLength(periods: readonly number[], tracks: readonly Track[]): number {
  const period = periods.length > 0 ? Math.max(1, Math.round(Math.max(...periods))) : DEFAULT_FRAMES;
  const lastKeyframe = Math.max(1, ...tracks.map(({ keyframes }) => keyframes[keyframes.length - 1].frame));
  return clamp(Math.ceil(lastKeyframe / period) * period, 1, LIMITS.frames);
}

/** In a loop a track runs on from its last keyframe to its first. Says where there is no room for that. */
export function seamWarning({ path, keyframes }: Track, loop: number): string | undefined {
  const [first, last] = [keyframes[0], keyframes[keyframes.length - 1]];
  const name = path.join(".");
  if (last.frame > loop)
    return `the keyframes of ${name} run past the loop's ${formatNumber(loop)} frames, so it may jump`;
  if (first.value === last.value || first.frame + loop - last.frame > 1) return undefined;
  return `${name} ends the loop at ${last.value} but starts it at ${first.value}, so it jumps there`;
}
