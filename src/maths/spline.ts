import { clamp } from "./scalar.js";

/** The weights of the four samples round a position that is `t` of the way from the second to the third. */
export type Cubic = (t: number) => readonly [number, number, number, number];

/** The cubic B-spline. It blurs a little, and in return its slope and its curvature are continuous, so no grid shows. */
export const bSpline: Cubic = (t) => {
  const s = 1 - t;
  return [(s * s * s) / 6, 2 / 3 - t * t * (1 - t / 2), 2 / 3 - s * s * (1 - s / 2), (t * t * t) / 6];
};

/** The Catmull-Rom spline, which passes through the samples and so stays sharp. */
export const catmullRom: Cubic = (t) => {
  const s = 1 - t;
  return [(-t * s * s) / 2, 1 - t * t * (2.5 - 1.5 * t), 1 - s * s * (2.5 - 1.5 * s), (-s * t * t) / 2];
};

/** For each of some positions, four indices and four weights. */
export interface SplineTaps {
  readonly indices: Int32Array;
  readonly weights: Float64Array;
}

/** B-spline taps into `length` samples that lie at whole positions. The first and last sample repeat beyond the ends. */
export function splineTaps(count: number, positionOf: (index: number) => number, length: number): SplineTaps {
  const taps = { indices: new Int32Array(4 * count), weights: new Float64Array(4 * count) };
  for (let index = 0; index < count; index++) {
    const position = positionOf(index);
    const floor = Math.floor(position);
    taps.weights.set(bSpline(position - floor), 4 * index);
    for (let tap = 0; tap < 4; tap++) taps.indices[4 * index + tap] = clamp(floor - 1 + tap, 0, length - 1);
  }
  return taps;
}

/** Interpolates `values`, which lie `stride` apart from `start`, at the position numbered `index`. */
export function interpolate(
  { indices, weights }: SplineTaps,
  index: number,
  values: ArrayLike<number>,
  start: number,
  stride: number,
): number {
  let sum = 0;
  for (let tap = 4 * index; tap < 4 * index + 4; tap++) sum += weights[tap] * values[start + indices[tap] * stride];
  return sum;
}
