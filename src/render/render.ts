// Renders a preset to files. Each frame is drawn once and streamed to every output. No output gets its name until all
// are complete, so a failed or aborted render leaves earlier files as they were.

import type { Destination } from "../encode/output/destination.js";
import { scaledSize } from "../encode/scale.js";
import { throwIfAborted, type Warn } from "../errors.js";
import type { Preset } from "../preset/preset.js";
import type { WorkerPool } from "../threads/pool.js";
import { type Encoding, encodeFrames } from "./encode-frames.js";
import { checkFrameNumber, openFrames, warnOnce } from "./open.js";
import type { Output, Progress, RenderOptions, RenderResult } from "./options.js";
import { clipFor, contextFor, type OutputPlan, planOutput, poolFor, sourceFor } from "./outputs.js";
import { checkTargets, chooseTargets, openDestination, type Target } from "./targets.js";

/** Writes every output, or on any failure none. */
async function writeOutputs(
  preset: Preset,
  plans: readonly OutputPlan[],
  pool: WorkerPool,
  options: RenderOptions,
  warn: Warn,
): Promise<Output[]> {
  const whole = await openFrames(preset, { ...options, onWarning: warn });
  const { frame } = options;
  const frames = frame === undefined ? whole.frames : 1;
  const progress = (stage: Progress["stage"]) => (done: number) => options.onProgress?.({ stage, done, total: frames });
  const destinations: Destination[] = [];
  const outputs: Encoding[] = [];
  try {
    for (const { target } of plans) destinations.push(await openDestination(target, options, warn));
    for (const [index, plan] of plans.entries()) {
      const context = contextFor(plan, preset, pool, options, warn);
      const all = await sourceFor(plan, whole, preset, warn);
      const source = frame === undefined ? all : { ...all, frames, draw: () => all.draw(frame) };
      const { clip, encoded } = await clipFor(plan, preset, { source, context, warn, onFrame: progress("sizing") });
      for (const bytes of encoded ?? []) await destinations[index].write(bytes);
      outputs.push({
        source,
        clip,
        encoder: encoded ? undefined : plan.format.open(clip, destinations[index], context),
      });
    }
    await encodeFrames(outputs, progress("rendering"));
    const sizes: number[] = [];
    for (const destination of destinations) sizes.push(await destination.close());
    throwIfAborted(options.signal);
    return plans.map(({ target: { path, format } }, index) => ({
      path,
      format,
      files: destinations[index].commit(),
      bytes: sizes[index],
      ...scaledSize(outputs[index].clip),
      frames: outputs[index].clip.frames,
      seconds: frames / preset.fps,
    }));
  } catch (error) {
    await Promise.all(outputs.map(({ encoder }) => encoder?.stop?.()));
    for (const destination of destinations.toReversed()) destination.discard();
    throwIfAborted(options.signal);
    throw error;
  } finally {
    whole.close();
  }
}

export async function renderTargets(
  preset: Preset,
  targets: readonly Target[],
  options: RenderOptions,
): Promise<RenderResult> {
  checkTargets(targets, [...preset.sources, ...preset.inputs]);
  const plans = await Promise.all(targets.map((target) => planOutput(target, options)));
  const warnings: string[] = [];
  const warn = warnOnce((message) => {
    warnings.push(message);
    options.onWarning?.(message);
  });
  const wantsLoss = (preset.lossy > 0 && !preset.lossyIsBuiltIn) || preset.maxSize !== undefined;
  if (wantsLoss && !targets.some(({ format }) => format === "gif")) {
    warn("lossy and maxSize apply to GIF alone, so they have no effect here");
  }
  if (preset.quality !== undefined && !targets.some(({ format }) => format === "webp")) {
    warn("quality applies to WebP alone, so it has no effect here; GIF has lossy, and video has crf");
  }
  const pool = poolFor(preset, options.frame === undefined ? preset.frames : 1, plans, options.jobs);
  try {
    return { outputs: await writeOutputs(preset, plans, pool, options, warn), warnings };
  } finally {
    pool.close();
  }
}

/** Renders a preset to the outputs in `options`, or else to its own. */
export async function render(preset: Preset, options: RenderOptions = {}): Promise<RenderResult> {
  const { frame } = options;
  if (frame !== undefined) checkFrameNumber(frame, preset.frames);
  return renderTargets(preset, chooseTargets(preset, options, frame === undefined ? preset.frames : 1), options);
}
