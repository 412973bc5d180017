// The sky and the water in each kind of frame.

import { openFitted, TRANSPARENT } from "../../pictures/fit.js";
import { paintPicture, remap, wordsOf } from "../../raster/bitmap.js";
import { BLACK, gradientAt, PALETTE_SIZE, type Palette, toWord } from "../../raster/colour.js";
import { translation } from "../../raster/colour-table.js";
import { ditherTable } from "../../raster/pair-dither.js";
import { fitPalette, palettise } from "../../raster/palettise.js";
import type { RenderContext } from "../../water/context.js";
import { gradientSky, indexesDirectly, ownPalette, SKY_SHADES, skyPosition, stopsOf } from "./colours.js";
import { indexedHills, type PaintHills, smoothHills } from "./hills.js";
import type { Params } from "./params.js";
import { gridFor, NEAREST_INDEX, project, rowIndices } from "./projection.js";

export interface HillPainter {
  readonly palette?: Palette;
  readonly transparent?: boolean;
  /** A whole frame of sky. */
  readonly background: Uint8Array;
  readonly paint: PaintHills;
}

function hills(context: RenderContext, indices: Uint8Array, { relief }: Params): PaintHills {
  if (!context.design.exact || relief !== 0) return indexedHills(context, indices, relief);
  return (heights, step, target) => project(heights, step, indices, context, target);
}

/** Sends each index but 0 through a table that has 256 entries for each place in the dither pattern, or 256 in all. */
function overlay(
  indices: Uint8Array,
  table: Uint8Array | Uint32Array,
  { width, height }: RenderContext,
  target: Uint8Array | Uint32Array,
): void {
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      if (indices[pixel] !== 0)
        target[pixel] = table[(((y & 3) << 10) | ((x & 3) << 8) | indices[pixel]) & (table.length - 1)];
    }
  }
}

/** Paints the water in its own indices, and lays those on the frame through `table`. */
function hillsThrough(table: Uint8Array | Uint32Array, context: RenderContext, params: Params): PaintHills {
  const paint = hills(context, rowIndices(gridFor(context.design).height), params);
  const water = new Uint8Array(context.width * context.height);
  return (heights, step, target) => {
    paint(heights, step, water.fill(0));
    overlay(water, table, context, table instanceof Uint32Array ? wordsOf(target) : target);
  };
}

async function indexedPainter(params: Params, context: RenderContext): Promise<HillPainter> {
  const { sky } = params;
  const picture = typeof sky === "string" ? await openFitted(context, sky, context, params) : undefined;
  const effectPalette = ownPalette(params, picture && !context.palette ? fitPalette(picture, SKY_SHADES) : undefined);
  const palette = context.palette ?? effectPalette;
  const nearest = new Uint8Array(PALETTE_SIZE);
  nearest.set(translation(effectPalette, palette));
  const dither =
    context.dither === "ordered" && !indexesDirectly(palette) ? ditherTable(effectPalette, palette) : undefined;

  const background = picture
    ? palettise(picture, palette, context.dither).bytes
    : new Uint8Array(context.width * context.height);
  if (sky && !picture) overlay(gradientSky(context), dither ?? nearest, context, background);
  if (dither) return { palette, background, paint: hillsThrough(dither, context, params) };
  const rows = rowIndices(gridFor(context.design).height);
  return {
    palette,
    background,
    paint: hills(context, indexesDirectly(palette) ? rows : remap(rows, nearest, rows), params),
  };
}

async function rgbaSky(params: Params, context: RenderContext): Promise<Uint8Array> {
  const { sky } = params;
  if (sky === TRANSPARENT) return new Uint8Array(4 * context.width * context.height);
  if (typeof sky === "string") return (await openFitted(context, sky, context, params)).data;
  const stops = sky ? stopsOf(sky) : [context.palette?.[0] ?? BLACK];
  const rows = Array.from({ length: context.height }, (_, y) => gradientAt(stops, skyPosition(y + 0.5, context, 1)));
  return paintPicture(context, (_, y) => rows[y]).data;
}

export async function openPainter(params: Params, context: RenderContext): Promise<HillPainter> {
  const { sky } = params;
  const transparent = sky === TRANSPARENT || (typeof sky === "string" && params.background === TRANSPARENT);
  if (!context.smooth && !transparent) return indexedPainter(params, context);
  const stated = context.palette && indexesDirectly(context.palette) ? context.palette : undefined;
  const colours = stated ?? ownPalette(params);
  const paint = context.smooth
    ? smoothHills(context, stated?.slice(SKY_SHADES + 1, NEAREST_INDEX + 1) ?? params.water, params.relief)
    : hillsThrough(
        Uint32Array.from({ length: PALETTE_SIZE }, (_, index) => toWord(colours[index] ?? BLACK)),
        context,
        params,
      );
  return { transparent, background: await rgbaSky(params, context), paint };
}
