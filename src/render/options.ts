import type { Writable } from "node:stream";
import type { FormatName } from "../encode/formats.js";
import type { AnimationOptions } from "./open.js";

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
