// The contract between masks and the methods that find water. A method is one folder, whose index.ts exports a
// `MaskMethod`, and one line in methods.ts.

import type { Picture, Plane } from "../../raster/bitmap.js";
import type { Brush } from "./brushes.js";
import type { PictureMemo } from "./memo.js";

export type Certainty = "sure" | "unsure" | "none";

/** From 0 for land to 255 for water, over the whole picture. */
export interface FoundWater extends Plane {
  readonly certainty: Certainty;
}

/** What a method is asked. It is plain data, so another thread can do the search. */
export interface WaterSearch {
  readonly picture: Picture;
  /** The strokes that are not exact. The arrows of `flow` are among them, unless the method takes those as hints. */
  readonly brushes: readonly Brush[];
  /** Arrows, as lines that lie mostly on water. */
  readonly hints: readonly Brush[];
  /** Which of the water that no stroke touches is wanted: none of it, only what is sure, or all. */
  readonly keeps: "touched" | "sure" | "all";
  /** The result of the method's `prepare`, if that has run on another thread. */
  readonly prepared?: unknown;
}

export interface SearchTools {
  readonly memo: PictureMemo;
  /** The most threads. */
  readonly jobs?: number;
  readonly signal?: AbortSignal;
}

export interface MaskMethod {
  search(search: WaterSearch, tools: SearchTools): FoundWater | Promise<FoundWater>;
  /** The part of a search that starts threads of its own. The editor does it on the main thread, and the rest on another. */
  prepare?(picture: Picture, tools: SearchTools): Promise<unknown>;
  /** Most of a search's work serves later searches too. So the editor lets one finish even when a newer one is waiting. */
  readonly remembers?: boolean;
  /** It works on the picture's own pixels and not on a smaller copy, and no stroke may cut into one of them. */
  readonly keepsPixels?: boolean;
  /** An arrow only hints at water, and is not painted as a stroke, since it may well cross a rock. */
  readonly takesHints?: boolean;
  /** Its levels are used just as a file's are, greys included. So the file that `water-fx mask` writes draws the same frames. */
  readonly drawsAsFile?: boolean;
  /** It only guesses, so a warning of its doubts suggests the model. */
  readonly isGuess?: boolean;
}
