// The sky and the water in each kind of frame.

import { openFitted, TRANSPARENT } from "../../pictures/fit.js";
import { paintPicture, remap, wordsOf } from "../../raster/bitmap.js";
import { BLACK, gradientAt, PALETTE_SIZE, type Palette, toWord } from "../../raster/colour.js";
import { translation } from "../../raster/colour-table.js";
import { ditherTable } from "../../raster/pair-dither.js";
import { fitPalette, palettise } from "../../raster/palettise.js";
import type { Stage } from "../../water/stage.js";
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

function hills(stage: Stage, indices: Uint8Array, { relief }: Params): PaintHills {
  if (!stage.design.exact || relief !== 0) return indexedHills(stage, indices, relief);
  return (heights, step, target) => project(heights, step, indices, stage, target);
}

/** Sends each index but 0 through a table that has 256 entries for each place in the dither pattern, or 256 in all. */
function overlay(
  indices: Uint8Array,
  table: Uint8Array | Uint32Array,
  { width, height }: Stage,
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
function hillsThrough(table: Uint8Array | Uint32Array, stage: Stage, params: Params): PaintHills {
  const paint = hills(stage, rowIndices(gridFor(stage.design).height), params);
  const water = new Uint8Array(stage.width * stage.height);
  return (heights, step, target) => {
    paint(heights, step, water.fill(0));
    overlay(water, table, stage, table instanceof Uint32Array ? wordsOf(target) : target);
  };
}

async function indexedPainter(params: Params, stage: Stage): Promise<HillPainter> {
  const { sky } = params;
  const picture = typeof sky === "string" ? await openFitted(stage, sky, stage, params) : undefined;
  const own = ownPalette(params, picture && !stage.palette ? fitPalette(picture, SKY_SHADES) : undefined);
  const palette = stage.palette ?? own;
  const nearest = new Uint8Array(PALETTE_SIZE);
  nearest.set(translation(own, palette));
  const dither = stage.dither === "ordered" && !indexesDirectly(palette) ? ditherTable(own, palette) : undefined;

  const background = picture
    ? palettise(picture, palette, stage.dither).bytes
    : new Uint8Array(stage.width * stage.height);
  if (sky && !picture) overlay(gradientSky(stage), dither ?? nearest, stage, background);
  if (dither) return { palette, background, paint: hillsThrough(dither, stage, params) };
  const rows = rowIndices(gridFor(stage.design).height);
  return {
    palette,
    background,
    paint: hills(stage, indexesDirectly(palette) ? rows : remap(rows, nearest, rows), params),
  };
}

async function rgbaSky(params: Params, stage: Stage): Promise<Uint8Array> {
  const { sky } = params;
  if (sky === TRANSPARENT) return new Uint8Array(4 * stage.width * stage.height);
  if (typeof sky === "string") return (await openFitted(stage, sky, stage, params)).data;
  const stops = sky ? stopsOf(sky) : [stage.palette?.[0] ?? BLACK];
  const rows = Array.from({ length: stage.height }, (_, y) => gradientAt(stops, skyPosition(y + 0.5, stage, 1)));
  return paintPicture(stage, (_, y) => rows[y]).data;
}

export async function openPainter(params: Params, stage: Stage): Promise<HillPainter> {
  const { sky } = params;
  const transparent = sky === TRANSPARENT || (typeof sky === "string" && params.background === TRANSPARENT);
  if (!stage.smooth && !transparent) return indexedPainter(params, stage);
  const stated = stage.palette && indexesDirectly(stage.palette) ? stage.palette : undefined;
  const colours = stated ?? ownPalette(params);
  const paint = stage.smooth
    ? smoothHills(stage, stated?.slice(SKY_SHADES + 1, NEAREST_INDEX + 1) ?? params.water, params.relief)
    : hillsThrough(
        Uint32Array.from({ length: PALETTE_SIZE }, (_, index) => toWord(colours[index] ?? BLACK)),
        stage,
        params,
      );
  return { transparent, background: await rgbaSky(params, stage), paint };
}
