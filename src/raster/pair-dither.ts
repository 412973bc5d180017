import { clamp } from "../maths/scalar.js";
import { PALETTE_SIZE, type Palette, type Rgb } from "./colour.js";
import { threshold } from "./dither.js";

/** A mix of two colours that lie far apart looks grainy, so this share of its variance counts as error. */
const GRAIN_WEIGHT = 0.05;

/** The two entries that mix to the nearest colour, and the share of the second. */
function bestPair(colour: Rgb, palette: Palette): [first: number, second: number, share: number] {
  let best: [number, number, number] = [0, 0, 0];
  let least = Infinity;
  const dot = (a: Rgb, b: Rgb, origin: Rgb) =>
    (a[0] - origin[0]) * (b[0] - origin[0]) +
    (a[1] - origin[1]) * (b[1] - origin[1]) +
    (a[2] - origin[2]) * (b[2] - origin[2]);
  palette.forEach((from, first) => {
    for (let second = first; second < palette.length; second++) {
      const length = dot(palette[second], palette[second], from);
      const along = dot(colour, palette[second], from);
      const share = length === 0 ? 0 : clamp(along / length, 0, 1);
      const error =
        dot(colour, colour, from) - 2 * share * along + (share * share + GRAIN_WEIGHT * share * (1 - share)) * length;
      if (error < least) [least, best] = [error, [first, second, share]];
    }
  });
  return best;
}

/** Each of some colours as an ordered mix of two entries of a palette: `table[(y & 3) * 1024 + (x & 3) * 256 + index]`. */
export function ditherTable(colours: readonly Rgb[], palette: Palette): Uint8Array {
  const table = new Uint8Array(16 * PALETTE_SIZE);
  colours.forEach((colour, index) => {
    const [first, second, share] = bestPair(colour, palette);
    for (let place = 0; place < 16; place++)
      table[place * PALETTE_SIZE + index] = threshold(place, place >> 2) < share ? second : first;
  });
  return table;
}
