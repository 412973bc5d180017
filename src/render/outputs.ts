// Decides what each output of a render gets: its format, its ffmpeg, and the clip as that format can hold it.

import type { Clip, EncodeContext, Format } from "../encode/format.js";
import { loadFormat } from "../encode/formats.js";
import type { Warn } from "../errors.js";
import { displayPath } from "../files/paths.js";
import type { Preset } from "../preset/preset.js";
import { formatNumber, plural } from "../text/numbers.js";
import type { WorkerPool } from "../threads/pool.js";
import { soundOf } from "../video/sound.js";
import { withFewerFrames } from "./encode-frames.js";
import type { Trial } from "./fit/size-estimate.js";
import type { Fitted } from "./fit/size-limit.js";
import { type RenderOptions, rangeOf } from "./options.js";
import { orderedQueue } from "./queue.js";
import type { Target } from "./targets.js";

export interface OutputPlan {
  readonly target: Target;
  readonly format: Format;
  readonly ffmpeg: string | undefined;
  readonly maxSize: number | undefined;
}

/** Fails at once if a format needs an ffmpeg that is not there. */
export async function planOutput(
  target: Target,
  maxSize: number | undefined,
  options: RenderOptions,
): Promise<OutputPlan> {
  const format = await loadFormat(target.format);
  const encoder = format.ffmpegEncoder;
  const ffmpeg = encoder && (await import("../ffmpeg/locate.js")).requireFfmpeg(options.ffmpeg, encoder).path;
  return { target, format, ffmpeg, maxSize };
}

export function contextFor(
  { target, format, ffmpeg }: OutputPlan,
  preset: Preset,
  pool: WorkerPool,
  options: RenderOptions,
  warn: Warn,
): EncodeContext {
  const { ffmpegThreads, signal } = options;
  const { video, audio = true, fps } = preset;
  const { first, count, isStill } = rangeOf(preset, options);
  const sound =
    video && audio && format.hasSound && !isStill
      ? soundOf(video, video.timing, first / fps, (first + count) / fps)
      : undefined;
  if (sound?.warning) warn(sound.warning);
  return {
    sound,
    ffmpeg,
    ffmpegThreads,
    signal,
    inParallel: (...args) => orderedQueue(pool, target.format, ...args),
  };
}

/** Drops frames where players would otherwise slow the whole clip down. */
function withinFrameRate(clip: Clip, { fastestFps = Infinity }: Format, warn: Warn): Clip {
  if (clip.fps <= fastestFps || clip.frames === 1) return clip;
  const slower = withFewerFrames(clip, Math.max(1, Math.floor((clip.frames * fastestFps) / clip.fps)));
  const kept = `${formatNumber(slower.frames)} of ${plural(clip.frames, "frame")} are kept`;
  warn(
    `browsers play this format at no more than ${fastestFps} fps, so frames are dropped: ${kept}, for the same duration`,
  );
  return slower;
}

export interface ClipOptions extends Omit<Trial, "format"> {
  readonly warn: Warn;
}

/** The clip within the format's frame rate, and within its `maxSize`. */
export async function clipFor(
  { target, format, maxSize }: OutputPlan,
  preset: Preset,
  options: ClipOptions,
): Promise<Fitted> {
  const warn = (message: string) => options.warn(`${displayPath(target.path)}: ${message}`);
  const { width, height, frames, palette, transparent, transparentIndex } = options.source;
  const { scale, fps, plays, lossy, crf, quality, effort } = preset;
  // A part of a loop has no seam.
  const seamless = preset.seamless && frames === preset.frames;
  const colours = { palette, transparent, transparentIndex, keepsOrder: preset.palette !== undefined };
  const clip = withinFrameRate(
    { width, height, frames, ...colours, scale, fps, plays, seamless, lossy, crf, quality, effort },
    format,
    warn,
  );
  for (const message of format.warnings?.(clip) ?? []) warn(message);
  if (maxSize === undefined) return { clip };
  const trial = { ...options, format };
  if (format.lossScale) {
    const limit = { bytes: maxSize, isStrict: preset.maxSizes !== undefined, file: displayPath(target.path) };
    return (await import("./fit/video.js")).fitVideo(clip, format.lossScale, limit, trial, warn);
  }
  return palette ? (await import("./fit/gif.js")).fitGif({ ...clip, palette }, maxSize, trial, warn) : { clip };
}
