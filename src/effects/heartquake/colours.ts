import { clamp } from "../../maths/scalar.js";
import { BLACK, PALETTE_SIZE, type Palette, type Rgb, ramp } from "../../raster/colour.js";
import { withoutRepeats } from "../../raster/histogram.js";
import type { RenderContext } from "../../water/context.js";
import type { Params } from "./params.js";
import { gridFor, NEAREST_INDEX, WATER_SHADES } from "./projection.js";

export const SKY_SHADES = NEAREST_INDEX - WATER_SHADES;

/** A palette that is long enough is indexed directly, as on a VGA. In a shorter one, colours are looked up. */
export function indexesDirectly(palette: Palette): boolean {
  return palette.length > NEAREST_INDEX;
}

export function stopsOf(sky: Rgb | Rgb[]): Rgb[] {
  return (typeof sky[0] === "number" ? [sky] : sky) as Rgb[];
}

/** Index 0 is black, the sky has 1 to 115, the water 116 to 200, and captions have the rest. */
export function ownPalette({ sky, water, captions }: Params, pictureColours: readonly Rgb[] = []): Palette {
  const shades = sky && typeof sky !== "string" ? ramp(stopsOf(sky), SKY_SHADES) : pictureColours;
  return [
    BLACK,
    ...Array.from({ length: SKY_SHADES }, (_, index) => shades[index] ?? BLACK),
    ...ramp(water, WATER_SHADES),
    ...withoutRepeats(captions.map((caption) => caption.colour)),
  ].slice(0, PALETTE_SIZE);
}

/** How far down the sky a row of pixels is, from 0 to `steps` at the horizon. */
export function skyPosition(y: number, { design }: RenderContext, steps: number): number {
  return (((y - design.top) / design.zoom) * steps) / Math.max(1, design.height - gridFor(design).height);
}

/** A frame of the gradient, in the indices of `ownPalette`. */
export function gradientSky(context: RenderContext): Uint8Array {
  const { width, height } = context;
  const sky = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    sky.fill(1 + clamp(Math.floor(skyPosition(y, context, SKY_SHADES)), 0, SKY_SHADES - 1), y * width, (y + 1) * width);
  }
  return sky;
}
