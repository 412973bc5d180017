// Renders a preset to files. Each frame is drawn once and streamed to every output. No output gets its name until all
// are complete, so a failed or aborted render leaves earlier files as they were.

import type { Clip, Encoder } from "../encode/format.js";
import { scaledSize } from "../encode/scale.js";
import { throwIfAborted, type Warn } from "../errors.js";
import type { Destination } from "../files/output/destination.js";
import { type PresetSource, presetFrom } from "../preset/load.js";
import type { Preset } from "../preset/preset.js";
import { type SceneOptions, warnOnce } from "../scene/context.js";
import type { FrameSource } from "../scene/frame-source.js";
import { openFrames } from "../scene/open.js";
import { createPool, type WorkerPool } from "../threads/pool.js";
import { drawAhead } from "./draw-ahead.js";
import { type Encoding, encodeFrames, type FrameRange } from "./encode-frames.js";
import { type Fitted, limitFor } from "./fit/size-limit.js";
import { addSources, type FormatSource, type FormatSources } from "./format-source.js";
import { type Output, type Progress, type RenderOptions, type RenderResult, rangeOf } from "./options.js";
import { clipFor, contextFor, type OutputPlan, planOutput } from "./outputs.js";
import { shareWork } from "./sharing.js";
import { checkTargets, chooseTargets, openDestination, type Target } from "./targets.js";
import { frameWarnings, unusedSettings } from "./warnings.js";

/** One output while it is written. It has no encoder if fitting its size has already made its bytes. */
interface OpenOutput extends Fitted {
  readonly plan: OutputPlan;
  readonly destination: Destination;
  readonly encoder?: Encoder;
}

/** What all the outputs of one render share. */
interface Job {
  readonly preset: Preset;
  readonly range: FrameRange;
  readonly sources: FormatSources;
  readonly pool: WorkerPool;
  readonly options: RenderOptions;
  readonly warn: Warn;
}

function encode({ range, options }: Job, stage: Progress["stage"], encodings: readonly Encoding[]): Promise<void> {
  return encodeFrames(range, encodings, (done) => options.onProgress?.({ stage, done, total: range.count }));
}

async function openOutput(plan: OutputPlan, destination: Destination, job: Job): Promise<OpenOutput> {
  const { preset, range, sources, pool, options, warn } = job;
  const { format } = plan.target;
  const all = sources.get(format) as FormatSource;
  const source = { ...all, frames: range.count, draw: (frame: number) => all.draw(range.first + frame) };
  const context = contextFor(plan, preset, pool, options, warn);
  const feed = (clip: Clip, encoder: Encoder) => encode(job, "sizing", [{ format, clip, encoder }]);
  const fitted = await clipFor(plan, preset, { source, context, warn, feed });
  for (const bytes of fitted.encoded ?? []) await destination.write(bytes);
  const encoder = fitted.encoded ? undefined : plan.format.open(fitted.clip, destination, context);
  return { ...fitted, plan, destination, encoder };
}

function commit({ plan, destination, clip, overLimit }: OpenOutput, bytes: number, seconds: number): Output {
  const { path, format } = plan.target;
  const size = plan.format.storedSize?.(scaledSize(clip)) ?? scaledSize(clip);
  const files = destination.commit();
  return { path, format, files, bytes, ...size, frames: clip.frames, seconds, ...(overLimit && { overLimit }) };
}

/** Writes every output, or on any failure none. */
async function writeOutputs(plans: readonly OutputPlan[], job: Job): Promise<Output[]> {
  const { preset, range, options, warn } = job;
  const destinations = new Map<OutputPlan, Destination>();
  const outputs: OpenOutput[] = [];
  try {
    // A place that cannot be written to fails here, before any size is fitted.
    for (const plan of plans) destinations.set(plan, await openDestination(plan.target, options, warn));
    for (const [plan, destination] of destinations) outputs.push(await openOutput(plan, destination, job));
    const encodings = outputs.flatMap(({ plan, clip, encoder }) =>
      encoder ? { format: plan.target.format, clip, encoder } : [],
    );
    await encode(job, "rendering", encodings);
    const closed = [];
    for (const output of outputs) closed.push({ output, bytes: await output.destination.close() });
    throwIfAborted(options.signal);
    return closed.map(({ output, bytes }) => commit(output, bytes, range.count / preset.fps));
  } catch (error) {
    await Promise.all(outputs.map(({ encoder }) => encoder?.stop?.()));
    for (const destination of [...destinations.values()].reverse()) destination.discard();
    throwIfAborted(options.signal);
    throw error;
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
  const { first, count } = rangeOf(preset, options);
  const pool = createPool(options.jobs);
  const caches = { derived: new Map(), palettes: new Map() };
  let whole: FrameSource | undefined;
  try {
    // Workers start while the pictures load, unless the size follows from those.
    const { width, height } = preset;
    if (width !== "auto" && height !== "auto")
      shareWork(pool, preset, { width, height, drawsIndexed: !preset.smooth }, count, plans);
    whole = await openFrames(preset, { ...options, onWarning: warn }, caches);
    const isShared = shareWork(pool, preset, whole, count, plans);
    const sources: FormatSources = new Map();
    const range = { first, count, drawAll: drawAhead(preset, whole, sources, caches, pool, isShared) };
    for (const message of await frameWarnings(preset, whole, plans, options)) warn(message);
    const written = plans.map(({ target }) => target.format);
    await addSources(sources, written, whole, preset, caches.palettes);
    return { outputs: await writeOutputs(plans, { preset, range, sources, pool, options, warn }), warnings };
  } finally {
    whole?.close();
    pool.close();
  }
}

/** Renders a preset to the outputs in `options`, or else to its own. */
export async function render(source: PresetSource, options: RenderOptions = {}): Promise<RenderResult> {
  const preset = await presetFrom(source, options);
  return renderTargets(preset, chooseTargets(preset, options), options);
}
