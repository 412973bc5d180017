// The contract between the renderer and an effect. An effect declares its parameters and creates a scene, which can draw
// any frame. Keyframes and loops are the renderer's job, and reach the effect through `Motion`.

import type { LongWork } from "../long-work.js";
import type { Placement } from "../pictures/fit.js";
import type { Size } from "../raster/bitmap.js";
import type { Palette } from "../raster/colour.js";
import type { Rect } from "../raster/rect.js";
import type { Checker } from "../schema/checker.js";
import type { Schema } from "../schema/fields.js";
import type { RenderContext } from "../water/context.js";
import type { Cycle, Motion } from "../water/motion.js";

/** An effect that has been set up, and can draw any frame. */
export interface Scene {
  /** Fixed before the first frame. With it a frame is one palette index a pixel, and without it four bytes, RGBA. */
  readonly palette?: Palette;
  /** Does the long part of a frame's work before it is drawn, such as a warm-up, so that signals get in. */
  simulateToward?(time: number): LongWork;
  /** Whether its RGBA frames may have alpha below 255. */
  readonly transparent?: boolean;
  /** Set where its RGBA frames use only these colours, so that no palette need be fitted. */
  readonly colours?: Palette;
  /** Set by painters that write palette indices directly. Their frames take less to draw than to compress. */
  readonly drawsIndexed?: boolean;
  /** Fetches what the frame shown with this number needs, such as a frame of video. It is awaited before `draw`. */
  load?(frame: number): Promise<void>;
  /** Sets every pixel of `target`. A frame's pixels never depend on which frames were drawn before it. */
  draw(time: number, target: Uint8Array): void;
}

/** Turns a finished frame into another of the same kind. */
export interface Pass extends Pick<Scene, "palette" | "simulateToward"> {
  apply(time: number, source: Uint8Array, target: Uint8Array): void;
}

/** `keys` are separated by spaces. */
export type Unused = readonly [applies: boolean, keys: string, reason: string];

/** What an effect and a post pass have in common. `P` is what `params` yields. */
export interface Animated<P> {
  readonly params: Schema;
  /** What repeats by itself. The slowest is the natural length of a loop. */
  cycles(params: P, fps: number): Cycle<P>[];
  /** Checks what the schema cannot. It returns `params`, with any values that it has read from their files. */
  check?(params: P, checker: Checker): P;
  /** The keys that some values of the others leave with no effect. The user is told of those that were changed. */
  unused?(params: P): Unused[];
  /** The share of the frame's height above which nothing moves, whatever the mask says. */
  stillAbove?(params: P): number;
  /** The defaults that the schema cannot hold, because they depend on the design or on the picture. */
  defaults?(params: P, design: Size & Pick<RenderContext, "loop">): Defaults;
}

/** Each is a value as a preset would state it, or a function that finds it in the picture. Positions are in the design. */
export type Defaults = Readonly<Record<string, object | ((context: RenderContext) => Promise<unknown>)>>;

/** How an effect lays things on the frame. */
export interface Layout {
  /** The picture is fitted to this area, which is in pixels of the framebuffer. */
  readonly area: Rect;
  readonly placement: Placement;
  /** Set where the picture stands on the horizon: the share of the frame's height that is left for it. */
  readonly standsAt?: number;
  /** Set where a cell of the simulation is no pixel of the design. It then shows at `x * across` and `y + top`. */
  readonly cells?: { readonly across: number; readonly top: number };
}

export type Framebuffer = Size & Pick<RenderContext, "design">;

/** The picture fills the frame, as the keys of `params` say. */
export function plainLayout(placement: Placement, { width, height }: Size): Layout {
  return { area: { x: 0, y: 0, width, height }, placement };
}

export interface Effect<P = unknown> extends Animated<P> {
  /** The key of `params` that `--image` sets and that "auto" sizes follow. */
  readonly pictureKey?: string;
  /** The keys that `init` spells out, separated by spaces. */
  readonly starterKeys: string;
  /** The few keys that the editor shows first, with their labels. */
  readonly mainControls: Readonly<Record<string, string>>;
  /** If it is not `plainLayout`. It is undefined for a texture. `extremes` are those of `Motion`. */
  layout?(params: P, frame: Framebuffer, extremes: readonly P[]): Layout | undefined;
  /** The keys that `create` works out where they are not set, with their values rounded, for the editor to show. */
  derived?(params: P, context: RenderContext): Promise<Partial<P>>;
  /** Whether it loops unless the preset says otherwise. */
  readonly seamlessByDefault?: boolean;
  create(motion: Motion<P>, context: RenderContext): Promise<Scene>;
}

export interface PostEffect<P = unknown> extends Animated<P> {
  /** Whether indexed frames must be turned into RGBA for it. */
  readonly needsRgba?: boolean;
  /** `palette` is that of the frames that the pass will be given, unless they are RGBA. */
  create(motion: Motion<P>, context: RenderContext, palette: Palette | undefined): Promise<Pass>;
}
