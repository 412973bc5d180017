import { BLACK, mix, PALETTE_SIZE, type Palette, type Rgb, whole } from "../../raster/colour.js";
import { translation } from "../../raster/colour-table.js";
import { threshold } from "../../raster/dither.js";
import { sample, withoutRepeats } from "../../raster/histogram.js";
import { quantise } from "../../raster/quantise.js";
import type { Mask } from "../../water/mask/index.js";
import type { WarpParams } from "./params.js";

/** The engine's colours, with its blends in 256ths. */
const LIQUIDS: Readonly<Record<string, readonly [Rgb, number]>> = {
  water: [[130, 80, 50], 128],
  slime: [[0, 25, 5], 150],
  lava: [[255, 80, 0], 150],
};

/** What a tint blends toward, and how far, from 0 to 1. */
export function blendOf(tint: WarpParams["tint"]): { colour: Rgb; amount: number } {
  if (tint === false || tint === "none") return { colour: BLACK, amount: 0 };
  if (typeof tint === "string") return { colour: LIQUIDS[tint][0], amount: LIQUIDS[tint][1] / 256 };
  return "amount" in tint ? tint : { colour: tint, amount: 0.5 };
}

function tinted(palette: Palette, tint: WarpParams["tint"]): Palette {
  if (tint === false || tint === "none") return palette;
  if (typeof tint === "string") {
    const [liquid, share] = LIQUIDS[tint];
    const blend = (colour: Rgb, channel: number) =>
      colour[channel] + ((share * (liquid[channel] - colour[channel])) >> 8);
    return palette.map((colour) => [blend(colour, 0), blend(colour, 1), blend(colour, 2)]);
  }
  const { colour: toward, amount } = blendOf(tint);
  return palette.map((colour) => whole(mix(colour, toward, amount)));
}

export interface Tint {
  readonly palette: Palette;
  /** Moves a frame's indices into `palette`, where that is needed. */
  apply?(frame: Uint8Array): void;
}

/** A tint changes the palette alone, unless a mask keeps it to the water: then both sets of colours share one. */
export function createTint(palette: Palette, tint: WarpParams["tint"], mask: Mask | undefined, width: number): Tint {
  const under = tinted(palette, tint);
  if (!mask || under === palette) return { palette: under };
  const both = withoutRepeats([...palette, ...under]);
  const shared = both.length <= PALETTE_SIZE ? both : quantise(both.map((colour) => sample(colour, 1)));
  const tables = [translation(palette, shared), translation(under, shared)];
  const submerged = mask.feather.map(
    (weight, cell) => +(weight / 255 > threshold(cell % width, Math.floor(cell / width))),
  );
  return {
    palette: shared,
    apply(frame) {
      for (let cell = 0; cell < frame.length; cell++) frame[cell] = tables[submerged[cell]][frame[cell]];
    },
  };
}
