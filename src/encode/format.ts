import { enlarge, type Size } from "../raster/bitmap.js";
import type { Palette } from "../raster/colour.js";
import type { Crew } from "./crew.js";
import type { Sink } from "./output/destination.js";

/** What is being encoded. The size is the framebuffer's; the encoder applies `scale`. */
export interface Clip extends Size {
  readonly scale: readonly [across: number, down: number];
  readonly palette: Palette;
  readonly frames: number;
  readonly fps: number;
  readonly plays: number;
  readonly lossy: number;
  readonly crf: number;
}

/** What the encoders of one render share. */
export interface Workshop {
  readonly crew: Crew;
  /** Set whenever a format needs it. */
  readonly ffmpeg?: string;
  readonly ffmpegThreads?: number;
  readonly signal?: AbortSignal;
}

/** `write` is called exactly `clip.frames` times and then `finish`, each awaited; or at any point, `stop`. */
export interface Encoder {
  /** Resolves when there is room for more. The indices are only lent until then, and must not be changed. */
  write(indices: Uint8Array): Promise<void>;
  finish(): Promise<void>;
  /** Resolves when nothing will touch the sink any more. Never throws. */
  stop?(): Promise<void>;
}

export interface Format {
  /** Above this rate frames are dropped, since browsers would play them slowly. */
  readonly fastestFps?: number;
  /** Whether it gives work to the crew. */
  readonly threaded?: boolean;
  /** The encoder that it needs of ffmpeg, if any. */
  readonly ffmpegEncoder?: string;
  /** What the user should know before this clip is written in this format. */
  warnings?(clip: Clip): string[];
  open(clip: Clip, sink: Sink, workshop: Workshop): Encoder;
}

/** Browsers show an APNG or WebP frame of 10 ms or less for 100 ms. */
export const FASTEST_BROWSER_FPS = 90;

export function scaledSize({ width, height, scale }: Pick<Clip, "width" | "height" | "scale">): Size {
  return { width: width * scale[0], height: height * scale[1] };
}

/** A whole frame at the output's scale. */
export function scaledFrame({ width, height, scale }: Clip, bytes: Uint8Array): Uint8Array {
  return enlarge({ width, height, bytes }, ...scale);
}
