import type { Warn } from "../errors.js";
import type { Pictures } from "../pictures/load.js";
import type { Size } from "../raster/bitmap.js";
import type { Palette } from "../raster/colour.js";
import type { Dither } from "../raster/dither.js";
import type { Viewport } from "../raster/viewport.js";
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
