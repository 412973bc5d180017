import { bytesOf, type Size, wordsOf } from "../../raster/bitmap.js";

/** Transparent pixels this near a visible one take its colour. Chroma is shared and lossy, and would else darken edges. */
const BLEED_PIXELS = 4;

export function withColoursBled(rgba: Uint8Array, { width }: Size): Uint8Array {
  const pixels = wordsOf(rgba).slice();
  const distance = new Uint8Array(pixels.length).map((_, pixel) => (pixels[pixel] >>> 24 === 0 ? BLEED_PIXELS + 1 : 0));
  for (const step of [1, -1]) {
    for (let pixel = step > 0 ? 0 : pixels.length - 1; pixel >= 0 && pixel < pixels.length; pixel += step) {
      const [beside, over] = [pixel - step, pixel - step * width];
      const from = distance[over] < (distance[beside] ?? 255) ? over : beside;
      if (!(distance[from] + 1 < distance[pixel])) continue;
      distance[pixel] = distance[from] + 1;
      pixels[pixel] = pixels[from] & 0xffffff;
    }
  }
  return bytesOf(pixels);
}
