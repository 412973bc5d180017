// Which frame of a video shows when.

import { clamp, square } from "../maths/scalar.js";

/** Containers round times, some to whole milliseconds. */
const TOLERANCE = 0.0015;
const FASTEST_FPS = 60;
/** Seconds by which a frame may be moved to even out jitter. Sound still seems in step. */
const MOST_JITTER = 0.08;
/** Jitter evens out over this many frames. */
const JITTER_WINDOW = 8;

export interface Timing {
  /** The rate that shows the video best. */
  readonly fps: number;
  /** When each frame begins, and the last ends, counted from `start`. */
  readonly times: readonly number[];
  /** The number of the first of them in the video. */
  readonly first: number;
}

/** The mean rate of frames that start at these times, or a rate that cameras use if one fits them. */
function meanRate(starts: readonly number[]): number {
  const count = starts.length - 1;
  const measured = count / starts[count];
  const misfit = (rate: number) => starts.reduce((sum, start, index) => sum + square(start - index / rate), 0);
  const usual = [Math.round(measured), (Math.round(measured * 1.001) * 1000) / 1001];
  const [best] = usual
    .filter((rate) => Math.abs(count / rate - starts[count]) <= TOLERANCE)
    .sort((a, b) => misfit(a) - misfit(b));
  return best ?? Math.round(measured * 1e6) / 1e6;
}

function greatestDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestDivisor(b, a % b);
}

/** The lengths of all stretches of `count` frames, over that count, from the shortest. */
function meanLengths(times: readonly number[], count: number): number[] {
  return times
    .slice(count)
    .map((time, index) => (time - times[index]) / count)
    .sort((a, b) => a - b);
}

const shortOne = (lengths: readonly number[]) => lengths[Math.floor(lengths.length / 10)];

function commonMilliseconds(lengths: readonly number[]): number {
  return lengths.map((length) => Math.round(length * 1000)).reduce(greatestDivisor);
}

/**
 * Whether the times were read off a clock as the frames came, as a browser does, and so lie on no grid. Delays that
 * someone chose are whole hundredths, and where frames were only dropped the others last a whole number of short ones.
 */
function hasJitter(times: readonly number[]): boolean {
  const lengths = meanLengths(times, 1);
  if (lengths.length <= JITTER_WINDOW || commonMilliseconds(lengths) >= 10) return false;
  const short = shortOne(lengths);
  const offGrid = lengths.filter((length) => Math.abs(length - short * Math.round(length / short)) > 2 * TOLERANCE);
  return offGrid.length > lengths.length / 10 || shortOne(meanLengths(times, JITTER_WINDOW)) > 1.2 * short;
}

/** For frames of uneven length: a rate at which each lasts a whole number of frames, or else that of the short ones. */
function rateForUneven(times: readonly number[], jitters: boolean): number {
  const common = commonMilliseconds(meanLengths(times, 1));
  if (common >= 1000 / FASTEST_FPS) return 1000 / common;
  return clamp(Math.round(1 / shortOne(meanLengths(times, jitters ? JITTER_WINDOW : 1))), 1, FASTEST_FPS);
}

/**
 * Frames that keep to a steady rate, within half a frame or within their jitter, are put exactly on it, so that each is
 * used once. Others, as in a screen recording, keep their own times. Undefined if nothing is left after `start`.
 */
export function timingOf(given: readonly number[], start: number): Timing | undefined {
  const count = given.length - 1;
  const steadyRate = meanRate(given.slice(0, Math.max(2, count)));
  const jitters = hasJitter(given);
  const leeway = Math.max(0.5, jitters ? MOST_JITTER * steadyRate : 0);
  const isSteady = given.every((time, index) => Math.abs(time * steadyRate - index) < leeway);
  const all = isSteady ? given.map((_, index) => index / steadyRate) : given;
  const first = all.findLastIndex((time) => time <= start + TOLERANCE);
  if (first >= count) return undefined;
  const origin = isSteady ? all[first] : start;
  const fps = clamp(isSteady ? steadyRate : rateForUneven(given, jitters), 0.01, 1000);
  return { fps, first, times: all.slice(first).map((time) => Math.max(0, time - origin)) };
}

export function durationOf({ times }: Timing): number {
  return times[times.length - 1];
}

/** The number of the frame that shows at a time. After its end, the video repeats. */
export function frameAt(timing: Timing, seconds: number): number {
  const { times, first, fps } = timing;
  const time = (seconds + Math.min(TOLERANCE, 0.25 / fps)) % durationOf(timing);
  let [low, high] = [0, times.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle;
  }
  return first + low;
}
