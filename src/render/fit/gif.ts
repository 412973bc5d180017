// Finds the best version of a GIF that fits a size. Estimates from a sample of frames choose a version, and encoding it
// in full corrects the estimates. That is repeated until one fits closely, which takes one or two full encodings as a rule.

import type { Clip, IndexedClip } from "../../encode/format.js";
import { RenderError, type Warn } from "../../errors.js";
import { clamp, lerp } from "../../maths/scalar.js";
import { formatBytes } from "../../text/numbers.js";
import { describeLosses, LOWEST_FAIR_FPS, qualityLevels } from "./quality-levels.js";
import { sizeEstimator, type Trial, trialEncoder } from "./size-estimate.js";
import type { Fitted } from "./size-limit.js";

/** A result that fills this share of the limit is close enough. */
const CLOSE_ENOUGH = 0.965;
/** Each miss aims lower by this share. */
const MARGIN = 0.012;
/** Once something fits, there are no more full encodings than this. */
const MOST_TRIALS = 4;
/** Estimates this close to the goal end the search for a loss. */
const PRECISION = 0.02;
/** A result up to this size is kept in memory, and so is not encoded again. */
const MOST_KEPT_BYTES = 64_000_000;

class Overflow extends Error {}

/** The size is Infinity as soon as it passes `limit`. Frames are drawn anew, so memory stays flat. */
async function measure(clip: Clip, limit: number, trial: Trial): Promise<Fitted & { size: number }> {
  let size = 0;
  let encoded: Uint8Array[] | undefined = [];
  try {
    const encoder = trialEncoder(clip, trial, (bytes) => {
      size += bytes.length;
      if (size > limit) throw new Overflow();
      if (size > MOST_KEPT_BYTES) encoded = undefined;
      encoded?.push(bytes.slice());
    });
    await trial.feed(clip, encoder);
    return { clip, size, encoded };
  } catch (error) {
    if (error instanceof Overflow) return { clip, size: Infinity };
    throw error;
  }
}

/** The least loss from `least` to `most` whose size is within `goal`, by interpolation. The size at `most` must be. */
async function leastLoss(sizeAt: (lossy: number) => Promise<number>, goal: number, least: number, most: number) {
  let [low, high] = [least - 1, most];
  // The inverse of the size grows nearly in step with the root of the loss.
  let [lowInverse, highInverse] = [0, 1 / (await sizeAt(most))];
  while (high - low > 1) {
    const root = lerp(
      Math.sqrt(Math.max(0, low)),
      Math.sqrt(high),
      (1 / goal - lowInverse) / (highInverse - lowInverse),
    );
    const lossy = clamp(Math.round(root * root), low + 1, high - 1);
    const size = await sizeAt(lossy);
    if (size <= goal * (1 + PRECISION / 4) && size >= goal * (1 - PRECISION)) return lossy;
    if (size > goal) [low, lowInverse] = [lossy, 1 / size];
    else [high, highInverse] = [lossy, 1 / size];
  }
  return high;
}

/** `warn` is told what was given up. */
export async function fitGif(clip: IndexedClip, limit: number, trial: Trial, warn: Warn): Promise<Fitted> {
  const asItIs = await measure(clip, limit, trial);
  if (asItIs.size <= limit) return asItIs;

  const levels = qualityLevels(clip, trial.source).map((lowest, index) => ({
    lowest,
    /** The least loss that is not known to be too little. */
    least: index === 0 ? clip.lossy + 1 : Math.max(1, clip.lossy),
    estimates: new Map<number, number>(),
  }));
  type Level = (typeof levels)[number];
  let estimator: { frames: number; estimate(clip: Clip): Promise<number> } | undefined;
  const estimate = async ({ lowest, estimates }: Level, lossy: number) => {
    const candidate = { ...(await lowest()), lossy };
    const { frames } = candidate;
    if (!estimates.has(lossy)) {
      if (estimator?.frames !== frames) estimator = { frames, estimate: await sizeEstimator(frames, trial) };
      estimates.set(lossy, await estimator.estimate(candidate));
    }
    return estimates.get(lossy) ?? 0;
  };

  /** The first version whose estimate is within `goal`, or else the smallest of all. */
  const choose = async (goal: number): Promise<[Level, number]> => {
    for (const level of levels) {
      const most = (await level.lowest()).lossy;
      if (level.least > most || (await estimate(level, most)) > goal * (1 + MARGIN)) continue;
      if ((await estimate(level, most)) > goal) return [level, most];
      return [level, await leastLoss((lossy) => estimate(level, lossy), goal, level.least, most)];
    }
    const last = levels[levels.length - 1];
    return [last, (await last.lowest()).lossy];
  };

  let best: { rank: number; clip: IndexedClip; encoded: Fitted["encoded"] } | undefined;
  for (let trials = 1, bias = 1, aim = 1 - MARGIN; !best || trials <= MOST_TRIALS; trials++) {
    const [level, lossy] = await choose((aim * limit) / bias);
    const rank = levels.indexOf(level) + lossy / (lossy + 1);
    if (best && rank >= best.rank) break;
    const lowest = await level.lowest();
    const candidate = { ...lowest, lossy };
    const { size, encoded } = await measure(candidate, Infinity, trial);
    bias = size / (await estimate(level, lossy));
    if (size <= limit) {
      best = { rank, clip: candidate, encoded };
      if (size >= CLOSE_ENOUGH * limit) break;
    } else if (level === levels.at(-1) && lossy === lowest.lossy) {
      throw new RenderError(
        `the GIF cannot fit in ${formatBytes(limit)}: after giving up ${describeLosses(clip, lowest)} it is still ${formatBytes(size)}; ` +
          "use fewer frames, a smaller size, or a larger limit",
      );
    } else {
      level.least = lossy + 1;
      if (trials > 1) aim *= 1 - MARGIN;
    }
  }
  const isCoarse = best.clip.palette !== clip.palette || best.clip.fps < Math.min(clip.fps, LOWEST_FAIR_FPS);
  const advice = isCoarse ? "; a shorter loop or a smaller size would look better" : "";
  warn(`to fit ${formatBytes(limit)} it gave up ${describeLosses(clip, best.clip)}${advice}`);
  return best;
}
