// How much of a render goes to worker threads.

import type { Preset } from "../preset/preset.js";
import type { Size } from "../raster/bitmap.js";
import type { WorkerPool } from "../threads/pool.js";
import type { OutputPlan } from "./outputs.js";

/** Starting a worker takes as long as compressing about this many pixels. */
const PIXELS_PER_WORKER = 6_000_000;
/** Lossy coding, and drawing a frame that is not quick, each take about this many times as long as exact coding. */
const HEAVY_COST = 10;
/** Below this, opening the preset on another thread takes longer than it saves. */
const SHARED_PIXELS = 30_000_000;

/**
 * Starts the workers that a job has work for, and says whether they draw as well as compress.
 * They draw when the frames hold more than 30 million pixels, where a smooth pixel counts as ten, unless the scene is quick.
 */
export function shareWork(
  pool: WorkerPool,
  preset: Preset,
  size: Size & { drawsIndexed: boolean },
  frames: number,
  plans: readonly OutputPlan[],
): boolean {
  const pixels = frames * size.width * size.height;
  // A worker is sent one picture of a video with each frame, which cannot serve several panels.
  const canShare = !(preset.panels && preset.video);
  const isShared = canShare && !size.drawsIndexed && pixels * (preset.smooth ? HEAVY_COST : 1) > SHARED_PIXELS;
  const isLossy =
    (preset.lossy > 0 || preset.maxSize !== undefined) && plans.some(({ target }) => target.format === "gif");
  const codings = plans.filter(({ format }) => format.compress).length + (isLossy ? HEAVY_COST : 0);
  const scaled = size.width * size.height * preset.scale[0] * preset.scale[1];
  const work = frames * scaled * codings + (isShared ? HEAVY_COST * pixels : 0);
  pool.grow(Math.min(frames - 1, work / PIXELS_PER_WORKER), scaled);
  return isShared;
}
