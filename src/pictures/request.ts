import type { Warn } from "../errors.js";
import type { Picture, Size } from "../raster/bitmap.js";
import type { Palette } from "../raster/colour.js";

export const FITS = ["cover", "contain", "stretch", "tile"] as const;
export type Fit = (typeof FITS)[number];

/** Which part of a picture a crop keeps, as shares of what is cut off. */
export type Align = readonly [across: number, down: number];
export const CENTRED: Align = [0.5, 0.5];

/** The area that a picture will be fitted to. A picture that has no pixels of its own is drawn to suit it. */
export interface Area extends Size {
  readonly fit?: Fit;
  readonly align?: Align;
  /** Whether to soften the edges of a built-in picture. */
  readonly smooth?: boolean;
}

export interface DecodeOptions {
  readonly warn: Warn;
  /** Is told if the file has more frames or pages than the first, which alone is decoded. */
  readonly onAnimated?: () => void;
  readonly area?: Area;
  /** Read the stored values as numbers: with no colour profile, and whatever transparency says of them. */
  readonly raw?: boolean;
  /** Give an indexed picture the very colours of its palette, whatever its colour profile says. */
  readonly asStored?: boolean;
  /** The preset's palette, for a texture that has none of its own. */
  readonly palette?: Palette;
}

export interface Decoded extends Picture {
  /** Whether the file has more than 8 bits a channel, which were rounded to 8. */
  readonly deep?: boolean;
}
