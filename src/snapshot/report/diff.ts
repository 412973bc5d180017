import { type Picture, type Plane, wordsOf } from "../../raster/bitmap.js";
import { colours, luma, ramp } from "../../raster/colour.js";

const GREYS = 64;
export const DIFF_PALETTE = [...ramp(colours(0xb4b4b4, 0xffffff), GREYS), ...colours(0xff0030)];

/** The actual picture, faded, with each pixel that differs in red. Where the sizes differ, so does what only one covers. */
export function diffPictures(expected: Picture, actual: Picture): Plane & { readonly pixels: number } {
  const width = Math.max(expected.width, actual.width);
  const height = Math.max(expected.height, actual.height);
  const bytes = new Uint8Array(width * height).fill(GREYS);
  const was = wordsOf(expected.data);
  const is = wordsOf(actual.data);
  let pixels = bytes.length;
  for (let y = 0; y < Math.min(expected.height, actual.height); y++) {
    for (let x = 0; x < Math.min(expected.width, actual.width); x++) {
      const word = is[y * actual.width + x];
      if (word !== was[y * expected.width + x]) continue;
      bytes[y * width + x] =
        word >>> 24 === 0 ? GREYS - 1 : luma(word & 255, (word >> 8) & 255, (word >> 16) & 255) >> 2;
      pixels--;
    }
  }
  return { width, height, bytes, pixels };
}
