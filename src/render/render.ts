// Renders a preset to files. Each frame is drawn once and streamed to every output. No output gets its name until all
// are complete, so a failed or aborted render leaves earlier files as they were.

import type { Clip, Encoder } from "../encode/format.js";
import { scaledSize } from "../encode/scale.js";
import { throwIfAborted, type Warn } from "../errors.js";
import type { Destination } from "../files/output/destination.js";
import { displayPath } from "../files/paths.js";
import { type PresetSource, presetFrom } from "../preset/load.js";
import { isExplicit, type Preset } from "../preset/preset.js";
import { openFrames, type SceneOptions, warnOnce } from "../scene/open.js";
import { hardlyMoves } from "../scene/stillness.js";
import { createPool, type WorkerPool } from "../threads/pool.js";
import { forCommandLine } from "../water/advice.js";
import { drawAhead } from "./draw-ahead.js";
import { type Encoding, encodeFrames } from "./encode-frames.js";
import { type Fitted, limitFor } from "./fit/size-limit.js";
import { addSources, type FormatSources } from "./format-source.js";
import { type Output, type Progress, type RenderOptions, type RenderResult, rangeOf } from "./options.js";
import { clipFor, contextFor, type OutputPlan, planOutput } from "./outputs.js";
import { shareWork } from "./sharing.js";
import { checkTargets, chooseTargets, openDestination, type Target } from "./targets.js";
import { transparencyWarning } from "./transparency.js";
import { unusedSettings } from "./unused-settings.js";

/** Writes every output, or on any failure none. */
async function writeOutputs(
  preset: Preset,
  plans: readonly OutputPlan[],
  pool: WorkerPool,
  options: RenderOptions & SceneOptions,
  warn: Warn,
): Promise<Output[]> {
  const caches = { derived: new Map(), palettes: new Map() };
  const whole = await openFrames(preset, { ...options, onWarning: warn }, caches);
  const sources: FormatSources = new Map();
  const { first, count } = rangeOf(preset, options);
  if (preset.photo && count > 1 && (await hardlyMoves(whole)))
    warn((options.wordsFor ?? forCommandLine)({ code: "hardly-moves", picture: displayPath(preset.photo) }));
  const isShared = shareWork(pool, preset, whole, count, plans);
  const range = { first, count, drawAll: drawAhead(preset, whole, sources, caches, pool, isShared) };
  const progress = (stage: Progress["stage"]) => (done: number) => options.onProgress?.({ stage, done, total: count });
  const destinations: Destination[] = [];
  const fitted: Fitted[] = [];
  const encodings: Encoding[] = [];
  try {
    if (preset.matte && !whole.transparent && isExplicit(preset, (key) => key === "matte"))
      warn("matte has no effect, because nothing is transparent");
    await addSources(
      sources,
      plans.map(({ target }) => target.format),
      whole,
      preset,
      caches.palettes,
    );
    for (const { target } of plans) destinations.push(await openDestination(target, options, warn));
    for (const [index, plan] of plans.entries()) {
      const { format, path } = plan.target;
      const loss = await transparencyWarning(plan.format, preset, whole, first);
      if (loss) warn(`${displayPath(path)}: ${loss}`);
      const all = sources.get(format) ?? whole;
      const source = { ...all, frames: count, draw: (frame: number) => all.draw(first + frame) };
      const context = contextFor(plan, preset, pool, options, warn);
      const feed = (clip: Clip, encoder: Encoder) =>
        encodeFrames(range, [{ format, clip, encoder }], progress("sizing"));
      fitted.push(await clipFor(plan, preset, { source, context, warn, feed }));
      const { clip, encoded } = fitted[index];
      for (const bytes of encoded ?? []) await destinations[index].write(bytes);
      if (!encoded) encodings.push({ format, clip, encoder: plan.format.open(clip, destinations[index], context) });
    }
    await encodeFrames(range, encodings, progress("rendering"));
    const sizes: number[] = [];
    for (const destination of destinations) sizes.push(await destination.close());
    throwIfAborted(options.signal);
    return plans.map(({ target: { path, format }, format: { storedSize = (size) => size } }, index) => ({
      path,
      format,
      files: destinations[index].commit(),
      bytes: sizes[index],
      ...storedSize(scaledSize(fitted[index].clip)),
      frames: fitted[index].clip.frames,
      seconds: count / preset.fps,
      ...(fitted[index].overLimit && { overLimit: fitted[index].overLimit }),
    }));
  } catch (error) {
    await Promise.all(encodings.map(({ encoder }) => encoder.stop?.()));
    for (const destination of destinations.toReversed()) destination.discard();
    throwIfAborted(options.signal);
    throw error;
  } finally {
    whole.close();
  }
}

/** Makes the checks that need no frame, and finds each output's ffmpeg. `formats` are as for `renderTargets`. */
export function planTargets(
  preset: Preset,
  targets: readonly Target[],
  options: RenderOptions & SceneOptions,
  formats = targets.map(({ format }) => format),
): Promise<OutputPlan[]> {
  checkTargets(targets, [...preset.sources, ...preset.inputs]);
  return Promise.all(targets.map((target) => planOutput(target, limitFor(preset, target.format, formats), options)));
}

/** `formats` are those of the whole job, where some of its outputs need not be written again. */
export async function renderTargets(
  preset: Preset,
  targets: readonly Target[],
  options: RenderOptions & SceneOptions,
  formats = targets.map(({ format }) => format),
): Promise<RenderResult> {
  const plans = await planTargets(preset, targets, options, formats);
  const warnings: string[] = [];
  const warn = warnOnce((message) => {
    warnings.push(message);
    options.onWarning?.(message);
  });
  for (const message of unusedSettings(preset, formats)) warn(message);
  const pool = createPool(options.jobs);
  try {
    // Workers start while the pictures load, unless the size follows from those.
    const { width, height } = preset;
    if (width !== "auto" && height !== "auto")
      shareWork(pool, preset, { width, height, drawsIndexed: !preset.smooth }, rangeOf(preset, options).count, plans);
    return { outputs: await writeOutputs(preset, plans, pool, options, warn), warnings };
  } finally {
    pool.close();
  }
}

/** Renders a preset to the outputs in `options`, or else to its own. */
export async function render(source: PresetSource, options: RenderOptions = {}): Promise<RenderResult> {
  const preset = await presetFrom(source, options);
  return renderTargets(preset, chooseTargets(preset, options), options);
}
