import { lerp } from "../maths/scalar.js";
import type { Keyframe, Track } from "../preset/preset.js";

const CURVES: Readonly<Record<Keyframe["ease"], (t: number) => number>> = {
  linear: (t) => t,
  step: () => 0,
  in: (t) => t * t,
  out: (t) => t * (2 - t),
  "in-out": (t) => t * t * (3 - 2 * t),
};

/** In a loop, a track runs on from its last keyframe round to its first. */
export function closeTrack(track: Track, loop: number): Track {
  const { keyframes } = track;
  const [first, last] = [keyframes[0], keyframes[keyframes.length - 1]];
  if (last.frame - first.frame >= loop) return track;
  const before = { ...last, frame: last.frame - loop };
  return { ...track, keyframes: [before, ...keyframes, { ...first, frame: first.frame + loop }] };
}

/** Before its first keyframe and after its last, a track holds still. */
export function trackValue({ keyframes, whole }: Track, frame: number): number {
  let low = 0;
  let high = keyframes.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (keyframes[middle].frame <= frame) low = middle;
    else high = middle;
  }
  const [from, to] = [keyframes[low], keyframes[high]];
  if (!to || frame <= from.frame) return from.value;
  const value = lerp(from.value, to.value, CURVES[to.ease]((frame - from.frame) / (to.frame - from.frame)));
  return whole ? Math.round(value) : value;
}

/** A copy with one value changed. Parts off the path are shared, so effects can see what did not change. */
export function withNumber<T>(params: T, [key, ...rest]: readonly string[], value: number): T {
  const inner = rest.length === 0 ? value : withNumber((params as Record<string, unknown>)[key], rest, value);
  return (Array.isArray(params) ? params.with(Number(key), inner) : { ...params, [key]: inner }) as T;
}
