import { pngFile } from "../encode/png/image.js";
import type { Picture } from "../raster/bitmap.js";
import { colours, luma, ramp } from "../raster/colour.js";

const GREYS = 64;
const PALETTE = [...ramp(colours(0xb4b4b4, 0xffffff), GREYS), ...colours(0xff0030)];

/** The actual picture, faded, with each pixel that differs in red. Where the sizes differ, so does what only one covers. */
export function diffPictures(expected: Picture, actual: Picture): { png: Uint8Array; pixels: number } {
  const width = Math.max(expected.width, actual.width);
  const height = Math.max(expected.height, actual.height);
  const bytes = new Uint8Array(width * height).fill(GREYS);
  let pixels = bytes.length;
  for (let y = 0; y < Math.min(expected.height, actual.height); y++) {
    for (let x = 0; x < Math.min(expected.width, actual.width); x++) {
      const was = (y * expected.width + x) * 4;
      const [red, green, blue, alpha] = actual.data.subarray((y * actual.width + x) * 4);
      if ([red, green, blue, alpha].some((value, channel) => value !== expected.data[was + channel])) continue;
      bytes[y * width + x] = alpha === 0 ? GREYS - 1 : luma(red, green, blue) >> 2;
      pixels--;
    }
  }
  return { png: pngFile({ width, height, palette: PALETTE, transparent: false }, bytes), pixels };
}
