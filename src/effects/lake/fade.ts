import { smoothstep } from "../../maths/scalar.js";
import { TRANSPARENT } from "../../pictures/fit.js";
import { mixPixels } from "../../raster/bilinear.js";
import { type Size, wordsOf } from "../../raster/bitmap.js";
import { toWord } from "../../raster/colour.js";
import type { Mask } from "../../water/mask/index.js";
import type { Params } from "./params.js";

/** Fades the water of a finished frame into the background, from nothing at the shore to `fade` at the bottom. */
export function fadeOut(
  frame: Uint8Array,
  { width, height }: Size,
  { fade, horizon, background }: Params,
  mask: Mask | undefined,
): void {
  if (fade === 0) return;
  const pixels = wordsOf(frame);
  const colour = background === TRANSPARENT ? undefined : toWord(background);
  for (let y = Math.max(0, Math.ceil(horizon * height)); y < height; y++) {
    const amount = 256 * fade * smoothstep(horizon * height - 1, height - 1, y);
    for (let pixel = y * width; pixel < (y + 1) * width; pixel++) {
      const share = Math.round(mask ? (amount * mask.feather[pixel]) / 255 : amount);
      const faded = mixPixels(pixels[pixel], colour ?? pixels[pixel] & 0xffffff, share);
      pixels[pixel] = faded >>> 24 === 0 ? 0 : faded;
    }
  }
}
