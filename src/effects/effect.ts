// The contract between the renderer and an effect. An effect declares its parameters and creates a scene, which can draw
// any frame. Keyframes and loops are the renderer's job, and reach the effect through `Motion`.

import type { Warn } from "../errors.js";
import type { Pictures } from "../pictures/load.js";
import type { Size } from "../raster/bitmap.js";
import type { Palette } from "../raster/colour.js";
import type { Dither } from "../raster/dither.js";
import type { Viewport } from "../raster/viewport.js";
import type { Schema } from "../schema/fields.js";
import type { Video } from "../video/index.js";

/** Everything about a render that is the same for every effect. */
export interface Stage extends Size {
  /** The units of every length in the parameters. */
  readonly design: Viewport;
  /** The design's rate. Every time given to an effect counts its frames, and may lie between two. */
  readonly fps: number;
  readonly smooth: boolean;
  readonly seed: number;
  /** In a seamless render, the number of frames after which everything must repeat. */
  readonly loop: number | undefined;
  /** The user's palette. Without one, the effect brings or fits its own. */
  readonly palette: Palette | undefined;
  readonly dither: Dither;
  readonly pictures: Pictures;
  /** The preset's video, if it has one. */
  readonly video: Video | undefined;
  readonly warn: Warn;
}

/** How much a phase or a position grows in `frames` frames, at constant `params`. */
export type Advance<P> = (params: P, frames: number) => number;

/** A periodic motion. It repeats each time its phase has grown by `period`. */
export interface Cycle<P> {
  /** For messages: "the orbit". */
  readonly name: string;
  /** The last part of the key that sets its speed, if one does. */
  readonly key?: string;
  readonly period: number;
  advance(params: P, frames: number): number;
}

/** The phase at `frame`, or `ahead` frames after it without wrapping at the end of a loop. */
export type Phase = (frame: number, ahead?: number) => number;

/** Parameters over time. Effects that take their values and phases from here get keyframes and loops for free. */
export interface Motion<P> {
  /** As stated, without keyframes. */
  readonly params: P;
  /** With keyframes applied. It is the same object for as long as nothing changes. */
  at(frame: number): P;
  /** The parameters at frame 0 and at every keyframe. No value ever lies beyond these. */
  extremes(): P[];
  /** A phase that never jumps when its speed changes, and that fits a loop a whole number of times. */
  phase(cycle: Cycle<P>): Phase;
  /** How much `advance` adds up to between two frames. Unlike a phase, it is not fitted to a loop. */
  distance(advance: Advance<P>): (from: number, to: number) => number;
}

/** The motion of a part of the parameters, such as one splash. */
export function motionOfPart<P, Part>(motion: Motion<P>, pick: (params: P) => Part): Motion<Part> {
  return {
    params: pick(motion.params),
    at: (frame) => pick(motion.at(frame)),
    extremes: () => motion.extremes().map(pick),
    phase: (cycle) => motion.phase({ ...cycle, advance: (params, frames) => cycle.advance(pick(params), frames) }),
    distance: (advance) => motion.distance((params, frames) => advance(pick(params), frames)),
  };
}

/** A frame is one palette index a pixel if there is a `palette`, and otherwise four bytes a pixel, RGBA. */
export interface Painter {
  /** Fixed before the first frame. */
  readonly palette?: Palette;
  /** Simulates toward `time` for a few milliseconds, and says whether it is there. It lets signals in during a warm-up. */
  simulateToward?(time: number): boolean;
}

export interface Scene extends Painter {
  /** Whether its RGBA frames may have alpha below 255. */
  readonly transparent?: boolean;
  /** Fetches what the frame shown with this number needs, such as a frame of video. It is awaited before `draw`. */
  load?(frame: number): Promise<void>;
  /** Sets every pixel of `target`. A frame's pixels never depend on which frames were drawn before it. */
  draw(time: number, target: Uint8Array): void;
}

/** Turns a finished frame into another of the same kind. */
export interface Pass extends Painter {
  apply(time: number, source: Uint8Array, target: Uint8Array): void;
}

/** What an effect may use while its preset is checked. */
export interface Checker {
  readonly seamless: boolean;
  readonly warn: Warn;
  readText(path: string): string;
  /** Reports a problem at a key of `params`. */
  reject(key: string, message: string): void;
}

/** What an effect and a post pass have in common. `P` is what `params` yields. */
export interface Animated<P> {
  readonly params: Schema;
  /** What repeats by itself. The slowest is the natural length of a loop. */
  cycles(params: P, fps: number): Cycle<P>[];
  /** Checks what the schema cannot, and fills in what depends on other keys. */
  complete?(params: P, checker: Checker): P;
  /** The defaults that depend on the size, as a preset would state them. */
  impliedParams?(params: P, stage: Pick<Stage, "width" | "height" | "loop">): Record<string, unknown>;
}

export interface Effect<P = unknown> extends Animated<P> {
  /** The key of `params` that `--image` sets and that "auto" sizes follow. */
  readonly pictureKey?: string;
  /** The size that "auto" follows, where it is not the picture's own. */
  naturalSize?(params: P, picture: Size): Size;
  /** Where splashes show in a design of this size, if not at their own x and y: at `x * across` and `y + top`. */
  splashPlace?(design: Size): { readonly across: number; readonly top: number };
  /** Whether it loops unless the preset says otherwise. */
  readonly seamlessByDefault?: boolean;
  create(motion: Motion<P>, stage: Stage): Promise<Scene>;
}

export interface PostEffect<P = unknown> extends Animated<P> {
  /** Whether indexed frames must be turned into RGBA for it. */
  readonly needsRgba?: boolean;
  /** `palette` is that of the frames that the pass will be given, unless they are RGBA. */
  create(motion: Motion<P>, stage: Stage, palette: Palette | undefined): Promise<Pass>;
}
