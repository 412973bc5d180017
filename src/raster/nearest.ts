import { lerp } from "../maths/scalar.js";
import { luma, type Palette } from "./colour.js";

/** Finds the palette index that is closest to a colour with whole channels. */
export type Nearest = (red: number, green: number, blue: number) => number;

/**
 * Distance is measured on a brightness axis and two colour axes. At a `hueWeight` of 1 that is plain RGB distance;
 * a higher one gives up brightness to keep the hue. Of equal colours, the lowest index wins.
 */
export function nearestIn(palette: Palette, hueWeight = 1): Nearest {
  const sum = (index: number) => palette[index][0] + palette[index][1] + palette[index][2];
  const order = Int32Array.from(palette.keys()).sort((a, b) => sum(a) - sum(b) || a - b);
  const lights = order.map(sum);
  const warmths = order.map((index) => palette[index][0] - palette[index][2]);
  const greens = order.map((index) => 3 * palette[index][1] - sum(index));
  const count = order.length;
  const firstAtLeast = new Int32Array(766);
  for (let light = 0, slot = 0; light < 766; light++) {
    while (slot < count && lights[slot] < light) slot++;
    firstAtLeast[light] = slot;
  }

  // Walk outward in order of brightness until brightness alone is farther than the best so far.
  return (red, green, blue) => {
    const light = red + green + blue;
    const warmth = red - blue;
    const greenness = 3 * green - light;
    let best = 0x3fffffff;
    let found = 0;
    for (let step = 1; step >= -1; step -= 2) {
      for (let slot = firstAtLeast[light] + (step >> 1); slot >= 0 && slot < count; slot += step) {
        const dl = lights[slot] - light;
        if (2 * dl * dl > best) break;
        const dw = warmths[slot] - warmth;
        const dg = greens[slot] - greenness;
        const distance = 2 * dl * dl + hueWeight * (3 * dw * dw + dg * dg);
        if (distance < best || (distance === best && order[slot] < found)) {
          best = distance;
          found = order[slot];
        }
      }
    }
    return found;
  };
}

/** Matches by brightness alone, with black at the palette's darkest colour and white at its lightest. */
export function nearestByBrightness(palette: Palette): Nearest {
  const levels = palette.map((colour) => luma(...colour));
  const [darkest, lightest] = [Math.min(...levels), Math.max(...levels)];
  const indices = new Uint8Array(256).map((_, level) => {
    const gaps = levels.map((brightness) => Math.abs(brightness - lerp(darkest, lightest, level / 255)));
    return gaps.indexOf(Math.min(...gaps));
  });
  return (red, green, blue) => indices[luma(red, green, blue)];
}
