// Shades that are taken from the picture's own colours, so that no new one appears.

import { distanceSquared, luma, mix, type Rgb, WHITE } from "../../raster/colour.js";

/** What a reflection is tinted toward, and how far. */
const DEEP: Rgb = [20, 50, 90];
const DEPTH = 0.3;
const FEWEST_SHADED = 9;

export const rgbOf = (pixel: number): Rgb => [pixel & 255, (pixel >> 8) & 255, (pixel >> 16) & 255];

/** Returns what gives the one of `colours` that is nearest to a changed pixel, among those that `suits` allows. */
function shader(colours: readonly number[], change: (colour: Rgb) => Rgb, suits: (colour: Rgb, other: Rgb) => boolean) {
  const opaque = colours.filter((colour) => colour >>> 24 === 255);
  const shades = new Map(
    opaque.map((pixel) => {
      const [original, wanted] = [rgbOf(pixel), change(rgbOf(pixel))];
      const distanceTo = (other: number) => distanceSquared(wanted, rgbOf(other));
      const [nearest = pixel] = opaque
        .filter((other) => suits(original, rgbOf(other)))
        .sort((a, b) => distanceTo(a) - distanceTo(b));
      return [pixel, nearest];
    }),
  );
  return (pixel: number) => shades.get(pixel) ?? pixel;
}

export function darkerAmong(colours: readonly number[]) {
  const suits = (original: Rgb, other: Rgb) => luma(...other) <= luma(...original);
  // With few colours, shading would merge them and lose the picture.
  return shader(colours.length < FEWEST_SHADED ? [] : colours, (colour) => mix(colour, DEEP, DEPTH), suits);
}

/** A glint is clearly lighter, and not of another hue. */
export function lighterAmong(colours: readonly number[]) {
  const suits = (original: Rgb, other: Rgb) =>
    luma(...other) > luma(...original) + 12 &&
    distanceSquared(other, mix(original, WHITE, (luma(...other) - luma(...original)) / (256 - luma(...original)))) <
      60 * 60;
  return shader(colours, (colour) => mix(colour, WHITE, 0.4), suits);
}
