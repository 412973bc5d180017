// The one place where frames change their kind: from full colour to a palette, and from soft alpha to less.

import { type Cache, cacheable } from "../cache.js";
import { layOver, toRgba, wordsOf } from "../raster/bitmap.js";
import { BLACK, PALETTE_SIZE, type Palette, type Rgb, toWord } from "../raster/colour.js";
import type { Dither } from "../raster/dither.js";
import { createIndexer } from "../raster/frame-palette.js";
import { nearestByBrightness, nearestIn } from "../raster/nearest.js";
import { ditherSpread, withoutClosestColour } from "../raster/palettise.js";
import { fitClipPalette } from "./clip-palette.js";
import { buffered, type FrameSource } from "./frame-source.js";

/** A smooth clip's palette is always dithered by up to this many levels. That hides bands in a sky, and is not seen. */
const SLIGHT_DITHER = 5;

export interface PaletteOptions {
  /** The user's palette. Without one, a palette is fitted. */
  readonly palette?: Palette;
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
function mapped(source: FrameSource, channels: number, convert: (pixels: Uint8Array, target: Uint8Array) => void) {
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

async function indexerFor(source: FrameSource, options: PaletteOptions) {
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
  const { palette, index } = await indexerFor(
    source,
    source.colours ? { palette: source.colours, dither: "none" } : options,
  );
  return { ...source, palette, transparent: false, draw: mapped(source, 1, index) };
}

/** RGBA frames limited to a palette: as indices, or if they have alpha, as RGBA that keeps it. */
export async function limitedToPalette(source: FrameSource, options: PaletteOptions): Promise<FrameSource> {
  if (!source.transparent) return indexed(source, options);
  const { palette, index } = await indexerFor(source, options);
  const words = Int32Array.from(palette, (colour) => toWord(colour) & 0xffffff);
  const indices = new Uint8Array(source.width * source.height);
  const draw = mapped(source, 4, (rgba, target) => {
    index(rgba, indices);
    const pixels = wordsOf(target);
    for (let pixel = 0; pixel < pixels.length; pixel++) {
      const alpha = rgba[4 * pixel + 3];
      pixels[pixel] = alpha === 0 ? 0 : words[indices[pixel]] | (alpha << 24);
    }
  });
  return { ...source, colours: palette, draw };
}

export function opaque(source: FrameSource, matte: Rgb = BLACK): FrameSource {
  return {
    ...source,
    transparent: false,
    colours: undefined,
    draw: mapped(source, 4, (rgba, target) => layOver(rgba, matte, target)),
  };
}

/** Indices with one transparent entry, for the pixels below half alpha. The other edge pixels are laid over `matte`. */
export async function cutOut(
  source: FrameSource,
  options: PaletteOptions & { matte?: Rgb; keepsColours: boolean },
): Promise<IndexedSource> {
  const { matte } = options;
  const layEdges = (rgba: Uint8Array, target: Uint8Array) => {
    layOver(rgba, matte ?? BLACK, target);
    for (let at = 3; at < rgba.length; at += 4) target[at] = rgba[at];
  };
  const edged = matte ? { ...source, exactPalette: undefined, draw: mapped(source, 4, layEdges) } : source;
  const colours = options.keepsColours || !matte ? source.colours : undefined;
  const fewer = colours?.length === PALETTE_SIZE ? withoutClosestColour(colours) : colours;
  // These frames are written whole, so the slight dither of smooth clips would cost too many bytes.
  const { palette, index } = await indexerFor(
    edged,
    fewer ? { palette: fewer, dither: "none" } : { dither: options.dither, fitted: options.fitted },
  );
  const draw = mapped(edged, 1, (rgba, target) => {
    index(rgba, target);
    for (let pixel = 0; pixel < target.length; pixel++) if (rgba[4 * pixel + 3] < 128) target[pixel] = palette.length;
  });
  return { ...source, palette: [...palette, BLACK], draw };
}
