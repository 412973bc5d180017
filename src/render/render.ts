import type { Writable } from "node:stream";
import { type Crew, hireCrew } from "../encode/crew.js";
import { type Clip, type Encoder, type Format, scaledSize, type Workshop } from "../encode/format.js";
import { type FormatName, loadFormat } from "../encode/formats.js";
import type { Destination } from "../encode/output/destination.js";
import { openFile } from "../encode/output/file.js";
import { openSequence } from "../encode/output/sequence.js";
import { throwIfAborted, UsageError, type Warn } from "../errors.js";
import { LIMITS } from "../limits.js";
import type { Preset } from "../preset/preset.js";
import { displayPath, statOf } from "../text/files.js";
import { formatNumber, plural } from "../text/numbers.js";
import { type AnimationOptions, checkFrameNumber, openAnimation, warnOnce } from "./animation.js";
import { feed, type Reel, thinned } from "./feed.js";
import { checkTargets, formatNamed, STANDARD_OUTPUT, type Target, targetFor } from "./targets.js";

export interface Progress {
  /** "sizing" is a trial encoding for `maxSize`; there may be several. */
  readonly stage: "sizing" | "rendering";
  readonly done: number;
  readonly total: number;
}

export interface RenderOptions extends AnimationOptions {
  /** In place of the preset's outputs. Relative to the working directory. */
  readonly output?: string | readonly string[];
  /** For "-", for a path with no known extension, and for the default output. */
  readonly format?: string;
  /** Render only this frame. */
  readonly frame?: number;
  /** The most threads that encode GIF, PNG and APNG. By default, one a core. The bytes do not depend on it. */
  readonly jobs?: number;
  /** Remove frames left from an earlier, longer sequence. */
  readonly clean?: boolean;
  /** The ffmpeg to use. */
  readonly ffmpeg?: string;
  /** The threads that ffmpeg may use. By default it decides. */
  readonly ffmpegThreads?: number;
  /** Where "-" goes. By default, standard output. */
  readonly stdout?: Writable;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Output {
  /** Absolute, or "-". For a sequence, a pattern such as `frame-%04d.png`. */
  readonly path: string;
  readonly format: FormatName;
  /** Every file written. */
  readonly files: readonly string[];
  readonly bytes: number;
  readonly width: number;
  readonly height: number;
  readonly frames: number;
  readonly seconds: number;
}

export interface RenderResult {
  readonly outputs: readonly Output[];
  readonly warnings: readonly string[];
}

function chooseTargets(preset: Preset, options: RenderOptions, frames: number): Target[] {
  const format = options.format === undefined ? undefined : formatNamed(options.format);
  const given = [options.output ?? []].flat();
  const resolveAll = (outputs: readonly string[]) => outputs.map((output) => targetFor(output, format, frames));
  const stated = resolveAll(given.length > 0 ? given : preset.output);
  if (stated.some((target) => format === undefined || target.format === format)) return stated;
  if (given.length > 0) throw new UsageError(`the format ${format} does not match the output ${given.join(", ")}`);
  return resolveAll([`${preset.name}.${format ?? "gif"}`]);
}

async function openDestination({ path, numbering }: Target, options: RenderOptions, warn: Warn): Promise<Destination> {
  const { frame, clean = false } = options;
  // One frame, written under its own number, makes no other frame stale.
  if (numbering)
    return openSequence(numbering, frame ?? 0, frame !== undefined ? "ignore" : clean ? "remove" : "report", warn);
  if (path !== STANDARD_OUTPUT && statOf(path)?.isFile() !== false) return openFile(path);
  const { openDevice, openStream } = await import("../encode/output/stream.js");
  if (path !== STANDARD_OUTPUT) return openDevice(path, options.signal);
  return openStream(options.stdout ?? process.stdout, "standard output", options.signal);
}

/** Drops frames where players would otherwise slow the whole clip down. */
function withinFrameRate(clip: Clip, { fastestFps = Infinity }: Format, { path }: Target, warn: Warn): Clip {
  if (clip.fps <= fastestFps || clip.frames === 1) return clip;
  const slower = thinned(clip, Math.max(1, Math.floor((clip.frames * fastestFps) / clip.fps)));
  const kept = `${formatNumber(slower.frames)} of ${plural(clip.frames, "frame")} are kept`;
  warn(
    `${displayPath(path)}: browsers play this format at no more than ${fastestFps} fps, so frames are dropped: ${kept}, for the same duration`,
  );
  return slower;
}

function hireFor(preset: Preset, frames: number, formats: readonly Format[], jobs: number | undefined): Crew {
  if (jobs !== undefined && !(Number.isInteger(jobs) && jobs >= 1 && jobs <= LIMITS.jobs)) {
    throw new UsageError(`jobs must be a whole number from 1 to ${LIMITS.jobs}; found ${jobs}`);
  }
  // Workers start before the pictures load, so an "auto" size can only be guessed.
  const side = (length: number | "auto") => (length === "auto" ? 512 : length);
  const pixels = side(preset.width) * side(preset.height) * preset.scale[0] * preset.scale[1];
  return hireCrew(jobs, frames, pixels * formats.filter((format) => format.threaded).length);
}

/**
 * Renders a preset once and encodes it to each output. Nothing takes its name until every output is complete, so
 * a failed or aborted render leaves earlier files as they were.
 */
export async function render(preset: Preset, options: RenderOptions = {}): Promise<RenderResult> {
  if (options.frame !== undefined) checkFrameNumber(options.frame, preset.frames);
  return renderTargets(
    preset,
    chooseTargets(preset, options, options.frame === undefined ? preset.frames : 1),
    options,
  );
}

export async function renderTargets(
  preset: Preset,
  targets: readonly Target[],
  options: RenderOptions,
): Promise<RenderResult> {
  const { frame, signal, onProgress } = options;
  const frames = frame === undefined ? preset.frames : 1;
  checkTargets(targets, [...preset.sources, ...preset.inputs]);
  const formats = await Promise.all(targets.map((target) => loadFormat(target.format)));
  const { requireFfmpeg } = await import("../encode/ffmpeg/locate.js");
  const ffmpegs = formats.map(
    ({ ffmpegEncoder }) => ffmpegEncoder && requireFfmpeg(options.ffmpeg, ffmpegEncoder).path,
  );

  const warnings: string[] = [];
  const warn = warnOnce((message) => {
    warnings.push(message);
    options.onWarning?.(message);
  });
  const crew = hireFor(preset, frames, formats, options.jobs);
  const workshop: Workshop = { crew, ffmpegThreads: options.ffmpegThreads, signal };
  const destinations: Destination[] = [];
  const encoders: Encoder[] = [];
  try {
    const { width, height, palette, draw } = await openAnimation(preset, { signal, onWarning: warn });
    const reel: Reel = { frames, draw: (index, target) => draw(frame ?? index, target) };
    const { scale, fps, plays, lossy, crf, maxSize } = preset;
    const whole: Clip = { width, height, scale, palette, frames, fps, plays, lossy, crf };
    const clips = targets.map((target, index) => withinFrameRate(whole, formats[index], target, warn));
    if ((lossy > 0 || maxSize !== undefined) && !targets.some((target) => target.format === "gif")) {
      warn("lossy and maxSize apply to GIF alone, so they have no effect here");
    }

    for (const [index, target] of targets.entries()) {
      for (const message of formats[index].warnings?.(clips[index]) ?? [])
        warn(`${displayPath(target.path)}: ${message}`);
      destinations.push(await openDestination(target, options, warn));
      if (maxSize === undefined || target.format !== "gif") continue;
      const { fitSize } = await import("./fit-size.js");
      const onFrame = (done: number) => onProgress?.({ stage: "sizing", done, total: frames });
      const say = (message: string) => warn(`${displayPath(target.path)}: ${message}`);
      clips[index] = await fitSize(clips[index], maxSize, { reel, format: formats[index], workshop, onFrame, say });
    }
    for (const [index, format] of formats.entries())
      encoders.push(format.open(clips[index], destinations[index], { ...workshop, ffmpeg: ffmpegs[index] }));
    const takers = encoders.map((encoder, index) => ({ encoder, frames: clips[index].frames }));
    await feed(reel, takers, (done) => onProgress?.({ stage: "rendering", done, total: frames }));

    const sizes: number[] = [];
    for (const destination of destinations) sizes.push(await destination.close());
    throwIfAborted(signal);
    const outputs = targets.map(({ path, format }, index): Output => {
      return {
        path,
        format,
        files: destinations[index].commit(),
        bytes: sizes[index],
        ...scaledSize(whole),
        frames: clips[index].frames,
        seconds: frames / fps,
      };
    });
    return { outputs, warnings };
  } catch (error) {
    await Promise.all(encoders.map((encoder) => encoder.stop?.()));
    for (const destination of destinations.toReversed()) destination.discard();
    throwIfAborted(signal);
    throw error;
  } finally {
    crew.dismiss();
  }
}
