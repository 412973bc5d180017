// Changes the kind of frames: from full colour to a palette, and back. cut-out.ts does the same with transparency.

import { type Cache, cacheable } from "../cache.js";
import { layOver, toRgba, wordsOf } from "../raster/bitmap.js";
import { BLACK, type Palette, type Rgb, toWord } from "../raster/colour.js";
import type { Dither } from "../raster/dither.js";
import { createIndexer } from "../raster/frame-palette.js";
import { nearestByBrightness, nearestIn } from "../raster/nearest.js";
import { ditherSpread, nearestOtherEntry } from "../raster/palettise.js";
import { fitClipPalette } from "./clip-palette.js";
import { buffered, type FrameSource } from "./frame-source.js";

/** A smooth clip's palette is always dithered by up to this many levels. That hides bands in a sky, and is not seen. */
const SLIGHT_DITHER = 5;

export interface PaletteOptions {
  /** The user's palette. Without one, a palette is fitted. */
  readonly palette?: Palette;
  /** The picture's. If it is reserved, an opaque pixel takes another colour sooner than that entry. */
  readonly transparentEntry?: { readonly index: number; readonly isReserved: boolean };
  readonly match?: "nearest" | "brightness";
  readonly dither: Dither;
  readonly smooth?: boolean;
  /** Frames are sampled at the design's rate, so that another rate gets the same palette. */
  readonly design?: { readonly frames?: number };
  /** Where a fitted palette is kept, for other threads. */
  readonly fitted?: { readonly cache: Cache | undefined; readonly key: string };
}

export type IndexedSource = FrameSource & { readonly palette: Palette };

/** Frames of `channels` bytes a pixel, each made from a frame of `source`. */
export function mapped(
  source: FrameSource,
  channels: number,
  convert: (pixels: Uint8Array, target: Uint8Array) => void,
) {
  return buffered(source.width * source.height * channels, async (frame, target) =>
    convert(await source.draw(frame), target),
  );
}

/** The frames are not part of the key. Each preset has its own cache, so `use` is enough to identify them. */
const fittedPalette = cacheable(
  "palette",
  async ({ frames }: { use?: string; frames?: number }, source: FrameSource) =>
    (await source.exactPalette?.()) ?? fitClipPalette(source, frames),
);

export async function indexerFor(source: FrameSource, options: PaletteOptions) {
  const { fitted, design } = options;
  const palette =
    options.palette ?? (await fittedPalette(fitted?.cache, { use: fitted?.key, frames: design?.frames }, source));
  if (options.palette && options.match === "brightness") {
    const spread = options.dither === "ordered" ? 255 / Math.max(1, palette.length - 1) : 0;
    return { palette, index: createIndexer(palette, nearestByBrightness(palette), source.width, spread) };
  }
  const most = options.dither === "ordered" ? Infinity : options.smooth && !options.palette ? SLIGHT_DITHER : 0;
  return {
    palette,
    index: createIndexer(palette, nearestIn(palette), source.width, Math.min(most, ditherSpread(palette))),
  };
}

export function inRgba(source: FrameSource): FrameSource {
  const { palette } = source;
  return palette
    ? { ...source, palette: undefined, draw: mapped(source, 4, (indices, target) => toRgba(indices, palette, target)) }
    : source;
}

/** The same frames as palette indices, if they are not that already. Alpha is dropped. */
export async function indexed(source: FrameSource, options: PaletteOptions): Promise<IndexedSource> {
  if (source.palette) return { ...source, palette: source.palette };
  if (source.colours && source.indices)
    return { ...source, palette: source.colours, transparent: false, draw: source.indices };
  const { palette, index } = await indexerFor(
    source,
    source.colours ? { palette: source.colours, dither: "none" } : options,
  );
  return { ...source, palette, transparent: false, draw: mapped(source, 1, index) };
}

/** The entry that an opaque pixel takes in place of the transparent one. */
function standInFor({ index, isReserved }: NonNullable<PaletteOptions["transparentEntry"]>, palette: Palette): number {
  const { nearest, distance } = nearestOtherEntry(palette, index);
  return isReserved || distance === 0 ? nearest : index;
}

/** RGBA frames limited to a palette: as indices, or if they have alpha, as RGBA that keeps it. */
export async function limitedToPalette(source: FrameSource, options: PaletteOptions): Promise<FrameSource> {
  if (!source.transparent) return indexed(source, options);
  const { palette, index } = await indexerFor(source, options);
  const { transparentEntry } = options;
  const standIn = transparentEntry ? standInFor(transparentEntry, palette) : 0;
  const indices = mapped(source, 1, (rgba, target) => {
    index(rgba, target);
    for (let pixel = 0; transparentEntry && pixel < target.length; pixel++) {
      if (rgba[4 * pixel + 3] === 0) target[pixel] = transparentEntry.index;
      else if (target[pixel] === transparentEntry.index) target[pixel] = standIn;
    }
  });
  const words = Int32Array.from(palette, (colour) => toWord(colour) & 0xffffff);
  const draw = buffered(4 * source.width * source.height, async (frame, target) => {
    const entries = await indices(frame);
    const rgba = await source.draw(frame);
    const pixels = wordsOf(target);
    for (let pixel = 0; pixel < pixels.length; pixel++) {
      const alpha = rgba[4 * pixel + 3];
      pixels[pixel] = alpha === 0 ? 0 : words[entries[pixel]] | (alpha << 24);
    }
  });
  return { ...source, colours: palette, transparentIndex: transparentEntry?.index, indices, draw };
}

export function opaque(source: FrameSource, matte: Rgb = BLACK): FrameSource {
  return {
    ...source,
    transparent: false,
    colours: undefined,
    transparentIndex: undefined,
    draw: mapped(source, 4, (rgba, target) => layOver(rgba, matte, target)),
  };
}
