// Renders a preset to files. Each frame is drawn once and streamed to every output. No output gets its name until all
// are complete, so a failed or aborted render leaves earlier files as they were.

import type { Clip, Encoder } from "../encode/format.js";
import type { Destination } from "../encode/output/destination.js";
import { scaledSize } from "../encode/scale.js";
import { throwIfAborted, type Warn } from "../errors.js";
import type { Preset } from "../preset/preset.js";
import type { WorkerPool } from "../threads/pool.js";
import { checkFrameNumber, openAnimation, warnOnce } from "./animation.js";
import { encodeFrames, type FrameSource } from "./encode-frames.js";
import type { Output, Progress, RenderOptions, RenderResult } from "./options.js";
import { clipFor, contextFor, type OutputPlan, planOutput, poolFor } from "./outputs.js";
import { checkTargets, chooseTargets, openDestination, type Target } from "./targets.js";

/** The frames to render, and the clip that they make. */
async function openSource(preset: Preset, { frame, signal }: RenderOptions, warn: Warn): Promise<[FrameSource, Clip]> {
  const { width, height, palette, draw } = await openAnimation(preset, { signal, onWarning: warn });
  const { scale, fps, plays, lossy, crf } = preset;
  const frames = frame === undefined ? preset.frames : 1;
  const source: FrameSource = { frames, draw: (index, target) => draw(frame ?? index, target) };
  return [source, { width, height, scale, palette, frames, fps, plays, lossy, crf }];
}

/** Writes every output, or on any failure none. */
async function writeOutputs(
  preset: Preset,
  plans: readonly OutputPlan[],
  pool: WorkerPool,
  options: RenderOptions,
  warn: Warn,
): Promise<Output[]> {
  const [source, whole] = await openSource(preset, options, warn);
  const progress = (stage: Progress["stage"]) => (done: number) =>
    options.onProgress?.({ stage, done, total: source.frames });
  const destinations: Destination[] = [];
  const outputs: { clip: Clip; encoder: Encoder }[] = [];
  try {
    for (const { target } of plans) destinations.push(await openDestination(target, options, warn));
    for (const [index, plan] of plans.entries()) {
      const context = contextFor(plan, pool, options);
      const clip = await clipFor(plan, whole, {
        source,
        context,
        maxSize: preset.maxSize,
        warn,
        onFrame: progress("sizing"),
      });
      outputs.push({ clip, encoder: plan.format.open(clip, destinations[index], context) });
    }
    await encodeFrames(source, outputs, progress("rendering"));
    const sizes: number[] = [];
    for (const destination of destinations) sizes.push(await destination.close());
    throwIfAborted(options.signal);
    return plans.map(({ target: { path, format } }, index) => ({
      path,
      format,
      files: destinations[index].commit(),
      bytes: sizes[index],
      ...scaledSize(whole),
      frames: outputs[index].clip.frames,
      seconds: whole.frames / whole.fps,
    }));
  } catch (error) {
    await Promise.all(outputs.map(({ encoder }) => encoder.stop?.()));
    for (const destination of destinations.toReversed()) destination.discard();
    throwIfAborted(options.signal);
    throw error;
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
  if ((preset.lossy > 0 || preset.maxSize !== undefined) && !targets.some(({ format }) => format === "gif")) {
    warn("lossy and maxSize apply to GIF alone, so they have no effect here");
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
