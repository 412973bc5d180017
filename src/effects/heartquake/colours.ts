import { clamp } from "../../maths/scalar.js";
import { openFitted } from "../../pictures/fit.js";
import { paintPicture, remap } from "../../raster/bitmap.js";
import { BLACK, gradientAt, PALETTE_SIZE, type Palette, type Rgb, ramp } from "../../raster/colour.js";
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

/** How far down the sky a row of pixels is, from 0 to `steps` at the horizon. */
function skyPosition(y: number, { design }: Stage, steps: number): number {
  return (((y - design.top) / design.zoom) * steps) / Math.max(1, design.height - gridFor(design).height);
}

function gradientSky(stops: readonly Rgb[], stage: Stage): Sky {
  const { width, height } = stage;
  return {
    shades: ramp(stops, SKY_SHADES),
    draw(_, indices) {
      const sky = new Uint8Array(width * height);
      for (let y = 0; y < height; y++) {
        sky.fill(
          indices[clamp(Math.floor(skyPosition(y, stage, SKY_SHADES)), 0, SKY_SHADES - 1)],
          y * width,
          (y + 1) * width,
        );
      }
      return sky;
    },
  };
}

function stopsOf(sky: Rgb | Rgb[]): Rgb[] {
  return (typeof sky[0] === "number" ? [sky] : sky) as Rgb[];
}

async function openSky(params: Params, stage: Stage): Promise<Sky> {
  const { sky } = params;
  if (sky === false) return { shades: [], draw: () => new Uint8Array(stage.width * stage.height) };
  if (typeof sky !== "string") return gradientSky(stopsOf(sky), stage);
  const picture = await openFitted(stage, sky, stage, params);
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
  const rows = rowIndices(gridFor(stage.design).height);
  return {
    palette,
    background: sky.draw(palette, translation(sky.shades, palette)),
    // A palette that is long enough is indexed directly, as on a VGA. With a shorter one, each row takes its nearest colour.
    waterIndices: palette.length > NEAREST_INDEX ? rows : remap(rows, translation(own, palette), rows),
  };
}

/** The sky in RGBA, and the water's ramp from the horizon to the nearest row. */
export async function openSmoothColours(params: Params, stage: Stage) {
  const { sky } = params;
  const { palette = [] } = stage;
  const ramp = palette.length > NEAREST_INDEX ? palette.slice(SKY_SHADES + 1, NEAREST_INDEX + 1) : params.water;
  if (typeof sky === "string") return { ramp, background: (await openFitted(stage, sky, stage, params)).data };
  const stops = sky ? stopsOf(sky) : [palette[0] ?? BLACK];
  const rows = Array.from({ length: stage.height }, (_, y) => gradientAt(stops, skyPosition(y + 0.5, stage, 1)));
  return { ramp, background: paintPicture(stage, (_, y) => rows[y]).data };
}
