import type { Rgb } from "../../../raster/colour.js";

export const channelsOf = (pixel: number): Rgb => [pixel & 255, (pixel >> 8) & 255, (pixel >> 16) & 255];

/** Blue or turquoise, and not so pale as to be foam or cloud. */
export function isBlue(pixel: number): boolean {
  const [red, green, blue] = channelsOf(pixel);
  return pixel >>> 24 > 127 && blue > red + 20 && blue > 0.8 * green && green > 0.8 * red && red < 200;
}
