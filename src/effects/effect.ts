// The contract between the renderer and an effect. An effect declares its parameters and creates a scene, which can draw
// any frame. Keyframes and loops are the renderer's job, and reach the effect through `Motion`.

import type { LongWork } from "../long-work.js";
import type { Placement } from "../pictures/fit.js";
import type { Size } from "../raster/bitmap.js";
import type { Palette } from "../raster/colour.js";
import type { Rect } from "../raster/rect.js";
import type { Checker } from "../schema/checker.js";
import type { Schema } from "../schema/fields.js";
import type { Cycle, Motion } from "../water/motion.js";
import type { Stage } from "../water/stage.js";

/** A frame is one palette index a pixel if there is a `palette`, and otherwise four bytes a pixel, RGBA. */
export interface Painter {
  /** Fixed before the first frame. */
  readonly palette?: Palette;
  /** Does the long part of a frame's work before it is drawn, such as a warm-up, so that signals get in. */
  simulateToward?(time: number): LongWork;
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

/** `keys` are separated by spaces. */
export type Unused = readonly [applies: boolean, keys: string, reason: string];

/** What an effect and a post pass have in common. `P` is what `params` yields. */
export interface Animated<P> {
  readonly params: Schema;
  /** What repeats by itself. The slowest is the natural length of a loop. */
  cycles(params: P, fps: number): Cycle<P>[];
  /** Checks what the schema cannot, and fills in what depends on other keys. */
  complete?(params: P, checker: Checker): P;
  /** The keys that some values of the others leave with no effect. The user is told of those that were changed. */
  unused?(params: P): Unused[];
  /** The defaults that depend on the size, as a preset would state them. */
  impliedParams?(params: P, stage: Pick<Stage, "width" | "height" | "loop">): Record<string, unknown>;
}

/** A picture is fitted to `area`, which is in pixels of the framebuffer. */
export interface Layout {
  readonly area: Rect;
  readonly placement: Placement;
}

export interface Effect<P = unknown> extends Animated<P> {
  /** The key of `params` that `--image` sets and that "auto" sizes follow. */
  readonly pictureKey?: string;
  /** The size that "auto" follows, where it is not the picture's own. */
  naturalSize?(params: P, picture: Size): Size;
  /** How its picture is laid on the frame, if not simply by the keys of `params`. Undefined for a texture. */
  layout?(motion: Motion<P>, frame: Size & Pick<Stage, "design">): Layout | undefined;
  /** Keys that belong to its default picture. They are used, with positions on that picture, while none of them is stated. */
  readonly example?: Readonly<Record<string, unknown>>;
  /** Whether its `horizon` stays a share of the frame, because the picture's place depends on it. */
  hasOwnHorizon?(params: P): boolean;
  /** Defaults that follow from its picture, for keys that the user has not stated. */
  foundParams?(params: P, stage: Stage): Promise<Record<string, unknown>>;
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
