// Takes the ripples and the foam out of a picture, so that they can pass through its ledges, shadows and reflections.

import { lerp, magnitude, smoothstep } from "../../maths/scalar.js";
import { bytesOf, type Picture, wordsOf } from "../../raster/bitmap.js";
import { boxBlurred, coarseGrid } from "../../raster/planes.js";
import { prominenceOf, takeDetail } from "../../water/detail.js";
import { greyAt, type MovingWater } from "../../water/mask/moving.js";
import type { Perspective } from "../../water/perspective.js";

/** How far the blur reaches at the bottom of the picture, as a share of its longer side. */
const REACH = 0.007;
const GRID_SIDE = 400;
/** Detail that is this many times as strong as usual is the edge of something, and stays. */
const OUTLIER = 1.9;
/** In levels. */
const MOST_TAKEN = { water: 20, foam: 55 };

/** Returns what stays, and the ripples, where 128 is none. `fill` paints the land over. */
export function splitRipples(
  { width, height, data }: Picture,
  fill: Uint32Array,
  mask: MovingWater,
  view: Perspective,
) {
  const { feather } = mask;
  const size = { width, height };
  const pixels = wordsOf(data);
  const water = bytesOf(fill.map((pixel) => pixels[pixel]));
  const details = [0, 1, 2].map((channel) => {
    const plane = new Float32Array(fill.length);
    for (let pixel = 0; pixel < plane.length; pixel++) plane[pixel] = water[4 * pixel + channel];
    takeDetail(plane, size, view, 0, REACH);
    return plane;
  });
  const grid = coarseGrid(size, Math.max(1, Math.round(view.side / GRID_SIDE)));
  // The further water is from a bank, the likelier its detail is its own.
  const openness = boxBlurred(grid.means(feather), grid, 4, 3).map(
    (weight) => 0.55 + 0.45 * smoothstep(128, 255, weight),
  );
  const shares = boxBlurred(
    prominenceOf(details[1], grid, 1).map((prominence, cell) =>
      smoothstep(1.35, 0.7, prominence / OUTLIER / openness[cell]),
    ),
    grid,
    1,
  );

  const rest = new Uint8ClampedArray(data);
  const ripples = new Uint8ClampedArray(data.length);
  const row = new Float32Array(width);
  for (let y = 0, pixel = 0; y < height; y++) {
    grid.enlargeRow(shares, y, row);
    for (let x = 0; x < width; x++, pixel++) {
      // Strong detail is a crack or the lip of a ledge, unless the water is white. Only so much of it is taken.
      const detail = details[1][pixel];
      const most = lerp(MOST_TAKEN.water, MOST_TAKEN.foam, smoothstep(150, 215, water[4 * pixel + 2] - detail));
      const taken = (row[x] * most) / magnitude(most, detail);
      // What stays and what moves have the picture's contrast together.
      const moving = Math.min(1.8 * taken, Math.sqrt(Math.max(0, taken * (2 - taken))));
      // Grey water sends only its share downstream, since its detail may be a twig.
      const grey = greyAt(mask, pixel);
      for (let channel = 0; channel < 3; channel++) {
        rest[4 * pixel + channel] -= (details[channel][pixel] * taken * feather[pixel]) / 255;
        ripples[4 * pixel + channel] = 128 + details[channel][pixel] * moving * grey;
      }
    }
  }
  return { rest: new Uint8Array(rest.buffer), ripples: new Uint8Array(ripples.buffer) };
}
