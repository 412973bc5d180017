// The one place where full-colour frames are brought to a palette.

import { PALETTE_SIZE, type Palette } from "../raster/colour.js";
import type { Dither } from "../raster/dither.js";
import { createIndexer, fitFramePalette, samplePixels } from "../raster/frame-palette.js";
import { nearestIn } from "../raster/nearest.js";
import { ditherSpread } from "../raster/palettise.js";
import { buffered, type FrameSource } from "./frame-source.js";

const SAMPLED_FRAMES = 8;
const SAMPLED_PIXELS = 1 << 18;
/** A fitted palette is always dithered by up to this many levels, which hides bands in a sky and is itself unseen. */
const SLIGHT_DITHER = 5;

export interface PaletteOptions {
  /** The user's palette. Without one, a palette is fitted. */
  readonly palette?: Palette;
  readonly dither: Dither;
}

export type IndexedSource = FrameSource & { readonly palette: Palette };

/** One palette for the whole clip, from frames spread over it. */
async function fitPaletteTo({ frames, draw }: FrameSource): Promise<Palette> {
  const count = Math.min(frames, SAMPLED_FRAMES);
  const samples: Uint32Array[] = [];
  for (let index = 0; index < count; index++) {
    samples.push(
      samplePixels(await draw(Math.floor(((index + 0.5) * frames) / count)), Math.floor(SAMPLED_PIXELS / count)),
    );
  }
  return fitFramePalette(samples, PALETTE_SIZE);
}

/** The same frames as palette indices, if they are not that already. */
export async function indexed(source: FrameSource, options: PaletteOptions): Promise<IndexedSource> {
  if (source.palette) return { ...source, palette: source.palette };
  const palette = options.palette ?? (await fitPaletteTo(source));
  const most = options.dither === "ordered" ? Infinity : options.palette ? 0 : SLIGHT_DITHER;
  const index = createIndexer(palette, nearestIn(palette), source.width, Math.min(most, ditherSpread(palette)));
  const draw = buffered(source.width * source.height, async (frame, target) => index(await source.draw(frame), target));
  return { ...source, palette, draw };
}
