import { mipmapsOf } from "../../pictures/resample.js";
import { type Picture, type Plane, pixelAt } from "../../raster/bitmap.js";
import { dim, mix, PALETTE_SIZE, type Palette, type Rgb, ramp, whole } from "../../raster/colour.js";
import { colourTable, translation } from "../../raster/colour-table.js";
import { distinctColours, histogram, sample } from "../../raster/histogram.js";
import { fitPalette, palettise } from "../../raster/palettise.js";
import { quantise } from "../../raster/quantise.js";
import type { RenderContext } from "../../water/context.js";
import type { Params } from "./params.js";

export const FOG_LEVELS = 32;
export const SKY_LEVELS = 40;

export interface FloorColours {
  readonly palette: Palette;
  /** The texture, then ever smaller averages of it down to one texel. Their bytes are columns of `fogTable`. */
  readonly mipmaps: readonly Plane[];
  readonly fogTable: Uint8Array;
  /** Palette indices from the horizon upward. */
  readonly sky: Uint8Array;
}

/** An average is muddy, so its strongest channel is favoured. */
function glowOf([red, green, blue]: Rgb): Rgb {
  const strongest = Math.max(1, red, green, blue);
  const vivid = (channel: number) => channel * (0.4 + (0.6 * channel) / strongest);
  return whole([vivid(red), vivid(green), vivid(blue)]);
}

/** The colours of the horizon and of the sky overhead. `mipmaps` end with the texture's mean. */
export function atmosphereOf(mipmaps: readonly Picture[], params: Params) {
  const { fogColour = glowOf(pixelAt(mipmaps[mipmaps.length - 1], 0)) } = params;
  const { skyColour = whole(dim(fogColour, 0.12)) } = params;
  return { fogColour, skyColour };
}

export function floorColours(texture: Picture, params: Params, context: RenderContext): FloorColours {
  const pictures = mipmapsOf(texture);
  const { fogColour, skyColour } = atmosphereOf(pictures, params);
  const fogged = (colour: Rgb, level: number) => mix(colour, fogColour, level / (FOG_LEVELS - 1));
  const sky = ramp([fogColour, skyColour], SKY_LEVELS);

  const averages = pictures.slice(1, 5).flatMap((picture) => histogram(picture));
  const exact = distinctColours(texture, PALETTE_SIZE / 2);
  const sources = exact ? quantise(averages, PALETTE_SIZE, exact) : fitPalette(texture);
  const wanted = [
    ...[0, 0, 0, 3, 7, 11, 15, 19, 23, 27].flatMap((level) =>
      sources.map((colour) => sample(whole(fogged(colour, level)), 1 / sources.length)),
    ),
    ...sky.map((colour) => sample(colour, 8 / SKY_LEVELS)),
  ];
  const palette = context.palette ?? quantise(wanted, PALETTE_SIZE, [fogColour]);
  return {
    palette,
    mipmaps: pictures.map((picture) => palettise(picture, sources)),
    fogTable: colourTable(sources, palette, FOG_LEVELS, fogged),
    sky: translation(sky, palette),
  };
}
