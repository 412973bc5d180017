import { openFitted } from "../../pictures/fit.js";
import { remap } from "../../raster/bitmap.js";
import { BLACK, PALETTE_SIZE, type Palette, type Rgb, ramp } from "../../raster/colour.js";
import { translation } from "../../raster/colour-table.js";
import { withoutRepeats } from "../../raster/histogram.js";
import type { Stage } from "../effect.js";
import type { Params } from "./params.js";
import { gridFor, NEAREST_INDEX, rowIndices, WATER_SHADES } from "./projection.js";

/** Index 0 is black, the sky has 1 to 115, the water 116 to 200, and captions have the rest. */
const SKY_SHADES = NEAREST_INDEX - WATER_SHADES;

export interface Colours {
  readonly palette: Palette;
  readonly background: Uint8Array;
  /** Of each grid row. */
  readonly waterIndices: Uint8Array;
}

interface Sky {
  readonly shades: readonly Rgb[];
  /** Draws it, given the final palette and where each of `shades` is in that. */
  draw(palette: Palette, indices: Uint8Array): Uint8Array;
}

function gradientSky(stops: readonly Rgb[], { width, height }: Stage): Sky {
  const horizon = Math.max(1, height - gridFor({ width, height }).height);
  return {
    shades: ramp(stops, SKY_SHADES),
    draw(_, indices) {
      const sky = new Uint8Array(width * height);
      for (let y = 0; y < height; y++) {
        sky.fill(indices[Math.min(SKY_SHADES - 1, Math.floor((y * SKY_SHADES) / horizon))], y * width, (y + 1) * width);
      }
      return sky;
    },
  };
}

async function openSky(params: Params, stage: Stage): Promise<Sky> {
  const { sky } = params;
  if (sky === false) return { shades: [], draw: () => new Uint8Array(stage.width * stage.height) };
  if (typeof sky !== "string") return gradientSky((typeof sky[0] === "number" ? [sky] : sky) as Rgb[], stage);
  const picture = await openFitted(stage.pictures, sky, stage, params);
  const { fitPalette, palettise } = await import("../../raster/palettise.js");
  return {
    shades: stage.palette ? [] : fitPalette(picture, SKY_SHADES),
    draw: (palette) => palettise(picture, palette, stage.dither).bytes,
  };
}

export async function openColours(params: Params, stage: Stage): Promise<Colours> {
  const sky = await openSky(params, stage);
  const own = [
    BLACK,
    ...Array.from({ length: SKY_SHADES }, (_, index) => sky.shades[index] ?? BLACK),
    ...ramp(params.water, WATER_SHADES),
    ...withoutRepeats(params.captions.map((caption) => caption.colour)),
  ].slice(0, PALETTE_SIZE);
  const palette = stage.palette ?? own;
  const rows = rowIndices(gridFor(stage).height);
  return {
    palette,
    background: sky.draw(palette, translation(sky.shades, palette)),
    // A palette that is long enough is indexed directly, as on a VGA. With a shorter one, each row takes its nearest colour.
    waterIndices: palette.length > NEAREST_INDEX ? rows : remap(rows, translation(own, palette), rows),
  };
}
