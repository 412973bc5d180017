import { openFitted, type Placement } from "../../pictures/fit.js";
import { PALETTE_SIZE, type Palette, type Rgb, ramp, whole } from "../../raster/colour.js";
import { colourTable } from "../../raster/colour-table.js";
import { fitLitPalette, fitPalette, palettise, type Shade } from "../../raster/palettise.js";
import type { RenderContext } from "../../water/context.js";
import type { Params } from "./params.js";

/** How a mode lights the picture. */
export interface Lighting {
  readonly levels: number;
  /** The level of still water. */
  readonly rest: number;
  shade(colour: Rgb, level: number): Rgb;
  /** The levels that the palette is fitted to, each with how much it matters beside still water. */
  readonly fitted: readonly (readonly [level: number, weight: number])[];
}

/** Takes one cell of water that is not calm: its shift in pixels, its light from -1 to 1, and the share by which
 * caustics brighten it. */
export type StoreCell = (cell: number, across: number, down: number, light: number, focus: number) => void;

export interface LightTable {
  readonly palette: Palette;
  /** The picture, as columns of `table`. */
  readonly picture: Uint8Array;
  /** The output index of each picture index at each level: `table[level * 256 + index]`. */
  readonly table: Uint8Array;
}

/** With no picture, the level alone picks a colour from the ramp, or from the user's palette in its order. */
function bareWater(params: Params, context: RenderContext, { levels }: Lighting): LightTable {
  const palette = context.palette ?? ramp(params.water, levels);
  const table = new Uint8Array(levels * PALETTE_SIZE);
  for (let level = 0; level < levels; level++) {
    table[level * PALETTE_SIZE] = Math.round((level * (palette.length - 1)) / (levels - 1));
  }
  return { palette, picture: new Uint8Array(context.width * context.height), table };
}

export const placementOf = (params: Params): Placement => ({ ...params, isTile: params.edges === "wrap" });

export async function openLightTable(params: Params, context: RenderContext, lighting: Lighting): Promise<LightTable> {
  if (params.image === false) return bareWater(params, context, lighting);
  const picture = await openFitted(context, params.image, context, placementOf(params));
  const shadeAt = (level: number) => (colour: Rgb) => whole(lighting.shade(colour, level));
  const shades = lighting.fitted.map(([level, weight]): Shade => ({ apply: shadeAt(level), weight }));
  const palette = context.palette ?? fitLitPalette(picture, { rest: shadeAt(lighting.rest), shades });
  // Classic water never shows the picture at full brightness, so the picture is indexed by colours of its own.
  const sources = params.mode === "classic" && !context.palette ? fitPalette(picture) : palette;
  return {
    palette,
    picture: palettise(picture, sources, context.dither).bytes,
    table: colourTable(sources, palette, lighting.levels, lighting.shade),
  };
}
