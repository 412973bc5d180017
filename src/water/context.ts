import type { Cache } from "../cache.js";
import type { Warn } from "../errors.js";
import type { Placement } from "../pictures/fit.js";
import type { Pictures } from "../pictures/load.js";
import type { Picture, Size } from "../raster/bitmap.js";
import type { Palette } from "../raster/colour.js";
import type { Dither } from "../raster/dither.js";
import type { Rect } from "../raster/rect.js";
import type { Viewport } from "../raster/viewport.js";
import type { Video } from "../video/index.js";
import type { Advice } from "./advice.js";
import type { PictureMemo } from "./mask/memo.js";
import type { FoundWater, SearchTools } from "./mask/method.js";
import type { NamedSearch } from "./mask/methods.js";

/** The whole of the effect's picture, as a viewer shows it. Where there is none, the frame stands in for it. */
export interface WholePicture {
  /** Where it lies, in pixels of the framebuffer. It may reach beyond that. */
  readonly place: Rect;
  /** Its own size, in its own pixels. */
  readonly size: Size;
  /** How it is laid on the framebuffer, unless it has only a part of that. */
  readonly placement?: Placement;
  /** As messages show it. */
  readonly name: string;
  readonly isTiled: boolean;
  /** What its pixels follow from. It tells it from other pictures in a cache. */
  readonly source: object;
  /** For results that follow from the picture alone, if they can be kept from one render to the next. */
  readonly lasting?: Cache;
  /** Its pixels, opaque, and shrunk to a size that does not depend on the frame's. */
  shrunk(): Promise<Picture>;
  /** Its pixels as they were saved. */
  original(): Promise<Picture>;
}

/** Everything about a render that is the same for every effect. */
export interface RenderContext extends Size {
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
  /** It is looked at only when it is asked for. */
  picture(): Promise<WholePicture>;
  /** What the preset's positions count in, for messages. */
  readonly units: string;
  readonly warn: Warn;
  /** Warns, in the words that suit the user's tools. */
  advise(advice: Advice): void;
  /** Fitting a loop may change a stated speed by this share without a warning. */
  readonly speedTolerance: number;
  /** Long work stops at this. */
  readonly signal: AbortSignal | undefined;
  /** The most threads that run the model. */
  readonly jobs: number | undefined;
  readonly memo: PictureMemo;
  /** Runs a mask's method, on this thread or another. */
  searchWater(search: NamedSearch, tools: SearchTools): Promise<FoundWater>;
}
