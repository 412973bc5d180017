import { PALETTE_SIZE, type Palette, type Rgb, whole } from "./colour.js";
import { nearestIn } from "./nearest.js";

/** In a lit area a wrong hue shows as a speck, where a wrong brightness passes for shading. */
export const SHADE_HUE_WEIGHT = 3;

/**
 * What becomes of each palette index at each level of light or fog: `table[level * 256 + index]`.
 * Where a level leaves a colour as it is, the index stays too.
 */
export function colourTable(palette: Palette, levels: number, shade: (colour: Rgb, level: number) => Rgb): Uint8Array {
  const nearest = nearestIn(palette, SHADE_HUE_WEIGHT);
  const table = new Uint8Array(levels * PALETTE_SIZE);
  for (let level = 0; level < levels; level++) {
    palette.forEach((colour, index) => {
      const [red, green, blue] = whole(shade(colour, level));
      const same = red === colour[0] && green === colour[1] && blue === colour[2];
      table[level * PALETTE_SIZE + index] = same ? index : nearest(red, green, blue);
    });
  }
  return table;
}

/** For each of some colours, the nearest index in `palette`. */
export function translation(from: readonly Rgb[], palette: Palette): Uint8Array {
  const nearest = nearestIn(palette);
  return Uint8Array.from(from, (colour) => nearest(...colour));
}
