import type { Writable } from "node:stream";
import type { FormatName } from "../encode/formats.js";
import { UsageError } from "../errors.js";
import type { Preset } from "../preset/preset.js";
import type { AnimationOptions } from "../scene/context.js";
import { checkFrameNumber } from "../scene/open.js";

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
  /** Render from `frame`, or from 0, up to and including this one. A sequence is numbered as the whole one is. */
  readonly lastFrame?: number;
  /** Remove frames left from an earlier, longer sequence. */
  readonly clean?: boolean;
  /** The threads that ffmpeg may use. By default it decides. */
  readonly ffmpegThreads?: number;
  /** Where "-" goes. By default, standard output. */
  readonly stdout?: Writable;
  readonly onProgress?: (progress: Progress) => void;
}

/** The frames that are asked for. A still is one frame that was not asked for as a range. */
export function rangeOf({ frames }: Preset, { frame, lastFrame }: RenderOptions) {
  const first = frame ?? 0;
  const last = lastFrame ?? frame ?? frames - 1;
  checkFrameNumber(first, frames);
  checkFrameNumber(last, frames);
  if (last < first) throw new UsageError(`the range of frames ${first}-${last} ends before it starts`);
  return { first, count: last - first + 1, isStill: frame !== undefined && lastFrame === undefined };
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
  /** Set if it is larger than `maxSize`: the warning that says so. */
  readonly overLimit?: string;
}

export interface RenderResult {
  readonly outputs: readonly Output[];
  readonly warnings: readonly string[];
}
