// What the lake shows when it is still: the picture above the horizon, and its mirror image below.

import { clamp, smoothstep, square } from "../../maths/scalar.js";
import { averaged } from "../../pictures/resample.js";
import { edgeIndex, mixPixels } from "../../raster/bilinear.js";
import { bytesOf, type Picture, pixelAt, type Size, wordsOf } from "../../raster/bitmap.js";
import { luma, mix, type Rgb, WHITE } from "../../raster/colour.js";
import type { Mask } from "../../water/mask/index.js";
import type { Sun } from "./surface.js";

/** The flood covers the picture gradually, over this share of the water's height. */
const SHORE_BLEND = 0.035;

/** `picture` is as wide as the frame. If it is less high, it stands on the shore. A mask keeps the picture's land. */
export function mirrored(picture: Picture, { width, height }: Size, horizon: number, mask: Mask | undefined): Picture {
  const shore = clamp(Math.round(horizon * height), 1, height);
  const isFlooded = picture.height === height;
  const source = wordsOf(picture.data);
  const pixels = new Uint32Array(width * height);
  const rowOf = (y: number) => {
    const row = isFlooded ? y : clamp(y - shore + picture.height, 0, picture.height - 1);
    return source.subarray(row * width, (row + 1) * width);
  };
  for (let y = 0; y < height; y++) {
    const row = pixels.subarray(y * width, (y + 1) * width);
    row.set(rowOf(edgeIndex(y, shore, "mirror")));
    const cover = smoothstep(0, SHORE_BLEND * (height - shore), y + 0.5 - shore);
    if (y < shore || !isFlooded || (cover === 1 && !mask)) continue;
    const pictureRow = rowOf(y);
    for (let x = 0; x < width; x++) {
      const share = cover * (mask ? mask.feather[y * width + x] / 255 : 1);
      // Mixing with a transparent pixel would darken the edge.
      row[x] =
        (pictureRow[x] ^ row[x]) >>> 24 === 0
          ? mixPixels(pictureRow[x], row[x], Math.round(256 * share))
          : share < 0.5
            ? pictureRow[x]
            : row[x];
    }
  }
  return { width, height, data: bytesOf(pixels) };
}

/** The brightest part of the picture's first `rows`. Only a light that stands out from a darker sky counts as a sun. */
export function findSun(picture: Picture, rows: number): Sun & { colour: Rgb } {
  const height = clamp(Math.round(rows), 1, picture.height);
  const small = averaged(
    { ...picture, height, data: picture.data.subarray(0, 4 * picture.width * height) },
    { width: 48, height: 16 },
  );
  const levels = Array.from(
    { length: 48 * 16 },
    (_, pixel) => (luma(...pixelAt(small, pixel)) * small.data[4 * pixel + 3]) / 255,
  );
  const most = Math.max(...levels);
  const weights = levels.map((level) => square(Math.max(0, level - 0.9 * most)) + 1e-9);
  const total = weights.reduce((sum, weight) => sum + weight);
  const mean = (value: (pixel: number) => number) =>
    weights.reduce((sum, weight, pixel) => sum + weight * value(pixel), 0) / total;
  const x = mean((pixel) => ((pixel % 48) + 0.5) / 48);
  const spread = Math.sqrt(mean((pixel) => square(((pixel % 48) + 0.5) / 48 - x)));
  const brightness = smoothstep(140, 240, most) * (0.15 + 0.85 * smoothstep(0.16, 0.04, spread));
  return { x, brightness, colour: mix(pixelAt(small, levels.indexOf(most)), WHITE, 0.3) };
}
