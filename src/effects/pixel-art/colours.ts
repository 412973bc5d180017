// Shades that are taken from the picture's own colours, so that no new one appears.

import { distanceSquared, luma, mix, type Rgb, WHITE } from "../../raster/colour.js";

/** What a reflection is tinted toward, and how far. */
const DEEP: Rgb = [20, 50, 90];
const DEPTH = 0.3;
const FEWEST_SHADED = 9;

export const rgbOf = (pixel: number): Rgb => [pixel & 255, (pixel >> 8) & 255, (pixel >> 16) & 255];

/** Returns what gives the one of `colours` that is nearest to a changed pixel, among those that `suits` allows. */
function shader(colours: readonly number[], change: (own: Rgb) => Rgb, suits: (own: Rgb, other: Rgb) => boolean) {
  const opaque = colours.filter((colour) => colour >>> 24 === 255);
  const shades = new Map(
    opaque.map((pixel) => {
      const [own, wanted] = [rgbOf(pixel), change(rgbOf(pixel))];
      const distanceTo = (other: number) => distanceSquared(wanted, rgbOf(other));
      const [nearest = pixel] = opaque
        .filter((other) => suits(own, rgbOf(other)))
        .sort((a, b) => distanceTo(a) - distanceTo(b));
      return [pixel, nearest];
    }),
  );
  return (pixel: number) => shades.get(pixel) ?? pixel;
}

export function darkerAmong(colours: readonly number[]) {
  const suits = (own: Rgb, other: Rgb) => luma(...other) <= luma(...own);
  // With few colours, shading would merge them and lose the picture.
  return shader(colours.length < FEWEST_SHADED ? [] : colours, (own) => mix(own, DEEP, DEPTH), suits);
}

/** A glint is clearly lighter, and not of another hue. */
export function lighterAmong(colours: readonly number[]) {
  const suits = (own: Rgb, other: Rgb) =>
    luma(...other) > luma(...own) + 12 &&
    distanceSquared(other, mix(own, WHITE, (luma(...other) - luma(...own)) / (256 - luma(...own)))) < 60 * 60;
  return shader(colours, (own) => mix(own, WHITE, 0.4), suits);
}
