// The contract between the renderer and a file format. It holds types alone, and knows of no format and no thread.

import type { Sink } from "../files/output/destination.js";
import type { Size } from "../raster/bitmap.js";
import type { Palette } from "../raster/colour.js";

/** What is being encoded. The size is the framebuffer's; the encoder applies `scale`. */
export interface Clip extends Size {
  readonly scale: readonly [across: number, down: number];
  /** With a palette a frame has one index a pixel, and without one it is RGBA. */
  readonly palette: Palette | undefined;
  /** Whether frames have alpha. In indexed frames, `transparentIndex` is then the one transparent entry. */
  readonly transparent: boolean;
  readonly transparentIndex?: number;
  /** Whether the palette is the user's, so that each entry must keep its index in the file. */
  readonly keepsOrder?: boolean;
  readonly frames: number;
  readonly fps: number;
  readonly plays: number;
  /** The first frame follows the last as smoothly as any other. */
  readonly seamless?: boolean;
  readonly lossy: number;
  readonly crf: number;
  readonly quality?: number;
  readonly effort?: Effort;
  /** Bits a second. By default the encoder decides. */
  readonly soundRate?: number;
}

/** How a format that ffmpeg writes trades quality for bytes. Its size halves about every `halving` units of loss. */
export interface LossScale {
  readonly step: number;
  readonly most: number;
  readonly halving: number;
  lossOf(clip: Clip): number;
  /** The key that sets a loss, and its value. */
  settingFor(loss: number): Pick<Clip, "quality"> | Pick<Clip, "crf">;
}

/** How much time an encoder may spend on saving bytes. */
export type Effort = "fast" | "normal" | "best";

/** What a frame's bytes mean. */
export type FrameShape = Pick<Clip, "width" | "height" | "scale" | "palette" | "transparent">;

export type IndexedClip = Clip & { readonly palette: Palette };

/** `write` is called exactly `clip.frames` times and then `finish`, each awaited; or at any point, `stop`. */
export interface Encoder {
  /** Resolves when it can take another frame. It must not change `pixels`, nor keep them after that. */
  write(pixels: Uint8Array): Promise<void>;
  finish(): Promise<void>;
  /** Resolves when nothing will touch the sink any more. Never throws. */
  stop?(): Promise<void>;
}

/** A run of frames to compress. It is plain data, and any thread makes the same bytes of it. */
export interface Job {
  readonly clip: Clip;
  /** The frame before the first, if there is one. */
  readonly previous: Uint8Array | undefined;
  readonly frames: readonly Uint8Array[];
  /** Shared memory that the result may be put in, which saves allocating it and copying it between threads. */
  readonly output: Uint8Array;
}

/** How frames are shared out for compression. By default, jobs are short, and their size follows from the frames'. */
export interface JobShape {
  readonly frames: number;
  /** Fewer long jobs may wait at a time, and no short one is queued behind a long one. */
  readonly kind: "short" | "long";
}

/** Receives one compressed frame, whose memory is reused once this resolves. */
export type Deliver = (compressed: Uint8Array) => void | Promise<void>;

/** A video's sound, as ffmpeg's second input. */
export interface Sound {
  readonly input: readonly string[];
  /** Cuts it to the clip. */
  readonly filter: string;
  /** Flags that go after all the others. */
  readonly lastOutput: readonly string[];
}

/** What the renderer provides to an encoder. */
export interface EncodeContext {
  /** An encoder that runs the format's `compress` on all threads, and delivers the results in order. */
  inParallel(clip: Clip, deliver: Deliver, jobs?: JobShape): Encoder;
  /** Set if the format names an `ffmpegEncoder`. */
  readonly ffmpeg?: string;
  /** Set if there is some, and the format `hasSound`. */
  readonly sound?: Sound;
  readonly ffmpegThreads?: number;
  readonly signal?: AbortSignal;
}

export interface Format {
  /** Whether full-colour frames must be brought to a palette for it. Any other format takes both kinds. */
  readonly needsPalette?: boolean;
  /** "none" has transparent frames laid over a colour first. With "indexed", a palette can have a transparent entry. */
  readonly alpha?: "none" | "indexed";
  /** Above this rate frames are dropped, since browsers would play them slowly. */
  readonly fastestFps?: number;
  readonly hasSound?: boolean;
  readonly lossScale?: LossScale;
  /** The encoder that it needs of ffmpeg, if any. */
  readonly ffmpegEncoder?: string;
  /** The size of the file, where the format cannot hold every size. */
  storedSize?(scaled: Size): Size;
  /** What the user should know before this clip is written in this format. */
  warnings?(clip: Clip): string[];
  /** Returns what turns a frame into the bytes that its encoder takes. It may run on any thread, and reuse its result. */
  converter?(shape: FrameShape): (pixels: Uint8Array) => Uint8Array;
  /** Returns one result for each frame. It may run on any thread. */
  compress?(job: Job): Uint8Array[];
  open(clip: Clip, sink: Sink, context: EncodeContext): Encoder;
}
