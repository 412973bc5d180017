import { PALETTE_SIZE, type Palette, type Rgb, whole } from "./colour.js";
import { nearestIn } from "./nearest.js";

/** Hue counts for more than brightness: a wrong hue shows as a speck, but a wrong brightness looks like shading. */
const SHADE_HUE_WEIGHT = 6;

/** What each colour of `from` becomes in `to` at each level of light or fog: `table[level * 256 + index]`. */
export function colourTable(
  from: Palette,
  to: Palette,
  levels: number,
  shade: (colour: Rgb, level: number) => Rgb,
): Uint8Array {
  const nearest = nearestIn(to, SHADE_HUE_WEIGHT);
  const table = new Uint8Array(levels * PALETTE_SIZE);
  for (let level = 0; level < levels; level++) {
    for (let index = 0; index < from.length; index++) {
      const shaded = whole(shade(from[index], level));
      table[level * PALETTE_SIZE + index] = nearest(shaded[0], shaded[1], shaded[2]);
    }
  }
  return table;
}

/** For each of some colours, the nearest index in `palette`. */
export function translation(from: readonly Rgb[], palette: Palette): Uint8Array {
  const nearest = nearestIn(palette);
  return Uint8Array.from(from, (colour) => nearest(...colour));
}
