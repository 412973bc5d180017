// Splits the photo's water into the waves, which will travel, the detail of its foam, which will be advected, and the rest,
// which stays. The detail is taken at three scales, and what stands out from its surroundings at a scale is no wave.
// The numbers were chosen by eye, on photos of coasts.

import { clamp, lerp, smoothstep, square } from "../../maths/scalar.js";
import type { Picture } from "../../raster/bitmap.js";
import { boxBlurred, type CoarseGrid } from "../../raster/planes.js";
import { prominenceOf, takeDetail } from "../../water/detail.js";
import type { Perspective } from "../../water/perspective.js";
import { findFoam, findWaves } from "./texture.js";

/** How far the widest blur reaches down at the bottom of the picture, as a share of its longer side. */
const WIDEST = 0.028;
/** The reaches of the three blurs, as shares of that. */
const SCALES = [0.086, 0.28, 1];
/** Within foam, for each scale: the share of the detail that is advected, and the share that still travels as waves. */
const FOAM_DETAIL = [0.92, 0.75, 0.2];
const WAVES_IN_FOAM = [0.06, 0.12, 0.15];
/**
 * The gain of each scale. The finest is turned down: it is mostly the edges of longer waves, and would look like grain
 * if it moved by itself. histogram-matching.ts puts edges back.
 */
const EMPHASIS = [0.91, 1.1, 1.08];
/**
 * For each scale: detail that is this many times as strong as its surroundings is an edge or an object, and stays
 * still.
 */
const OUTLIER = [2.3, 1.9, 1.7];
/** The ends of the ramp that fades such detail out, as multiples of `OUTLIER`. */
const USUAL = [1.35, 0.75] as const;
/** Water starts to count as open where this share of the cells round it is water. */
const OPEN_FROM = { plain: 0.6, faithful: 0.85 };
/** The deviation of one scale of detail, in levels, at which half of it is left in place as gloss. */
const GLOSS_CONTRAST = 24;

export interface Split {
  /**
   * For each pixel, in levels of green, which stands in for brightness. `taken` is subtracted from the photo, and
   * `waves` and `foamDetail` are the moving parts that replace it.
   */
  readonly taken: Float32Array;
  readonly waves: Float32Array;
  readonly foamDetail: Float32Array;
  /** From 0 to 1, for each cell. */
  readonly foam: Float32Array;
  readonly openness: Float32Array;
  /**
   * For red minus green, and blue minus green: the detail that is subtracted from each pixel, and for each cell that
   * channel's gain relative to green.
   */
  readonly tints: readonly { readonly taken: Float32Array; readonly gains: Float32Array }[];
}

/**
 * Limits the contrast that is taken from glitter. Glitter is clipped to white, so waves that are made from it would be
 * grey.
 */
function keepGloss(shares: Float32Array, detail: Float32Array, grid: CoarseGrid): void {
  const variances = boxBlurred(grid.means(detail, detail), grid, 8, 4);
  for (let cell = 0; cell < shares.length; cell++) shares[cell] /= 1 + square(variances[cell] / square(GLOSS_CONTRAST));
}

/** `water` is the photo with its land painted over. `top` is the row of the frame at which it starts. */
export function splitWater(
  water: Picture,
  wet: Float32Array,
  top: number,
  view: Perspective,
  grid: CoarseGrid,
  faithful: boolean,
): Split {
  const { width, height } = water;
  const { data } = water;
  const light = new Float32Array(width * height);
  for (let pixel = 0; pixel < light.length; pixel++) light[pixel] = data[4 * pixel + 1];
  const isSlanted = view.horizon !== undefined;
  let blurred: Float32Array = light;
  const details = SCALES.map((scale) => {
    const sharper = blurred;
    blurred = takeDetail(sharper, water, view, top, scale * WIDEST);
    return sharper;
  });

  const { wavelike, roughness } = findWaves(details, water, grid, isSlanted);
  const foam = findFoam(water, wet, roughness, grid).map((foamShare, cell) =>
    isSlanted ? foamShare : foamShare * wavelike[cell],
  );

  const [waves, foamDetail] = [new Float32Array(light.length), new Float32Array(light.length)];
  const openness = boxBlurred(wet, grid, 5, 4).map((share) =>
    smoothstep(faithful ? OPEN_FROM.faithful : OPEN_FROM.plain, 1, share),
  );
  let tintShares: Float32Array = foam;
  const taken = new Float32Array(light.length);
  const [takenRow, waveRow, foamRow] = [0, 1, 2].map(() => new Float32Array(width));
  for (const [scale, detail] of details.entries()) {
    const shares = prominenceOf(detail, grid, 1 + scale).map((prominence, cell) => {
      const isUsual = smoothstep(...USUAL, prominence / OUTLIER[scale] / lerp(0.5, 1, openness[cell]));
      return isUsual * (wavelike[cell] * (1 - foam[cell]) + WAVES_IN_FOAM[scale] * foam[cell]);
    });
    if (faithful) keepGloss(shares, detail, grid);
    const ofWaves = boxBlurred(shares, grid, 2, 1);
    const ofFoam = foam.map((foamShare, cell) => clamp(foamShare * FOAM_DETAIL[scale], 0, 1 - ofWaves[cell]));
    const takenShares = ofWaves.map((waveShare, cell) => waveShare + ofFoam[cell]);
    if (scale === 1) tintShares = takenShares;
    // Once they move, the parts are uncorrelated. So their variances, and not their amplitudes, must sum to the
    // photo's.
    const gains = takenShares.map((share, cell) =>
      Math.sqrt(Math.max(0, share * (2 - share)) / (square(ofWaves[cell]) + square(ofFoam[cell]) + 0.02)),
    );
    const [waveShares, foamShares] = [ofWaves, ofFoam].map((cells) => cells.map((share, cell) => share * gains[cell]));
    for (let y = 0, pixel = 0; y < height; y++) {
      grid.enlargeRow(takenShares, y, takenRow);
      grid.enlargeRow(waveShares, y, waveRow);
      grid.enlargeRow(foamShares, y, foamRow);
      for (let x = 0; x < width; x++, pixel++) {
        taken[pixel] += takenRow[x] * detail[pixel];
        waves[pixel] += EMPHASIS[scale] * waveRow[x] * detail[pixel];
        foamDetail[pixel] += foamRow[x] * detail[pixel];
      }
    }
  }
  const tints = [0, 2].map((channel) => {
    const tint = details[channel];
    for (let pixel = 0; pixel < tint.length; pixel++) tint[pixel] = data[4 * pixel + channel] - data[4 * pixel + 1];
    takeDetail(tint, water, view, top, 0.6 * WIDEST);
    for (let y = 0, pixel = 0; y < height; y++) {
      grid.enlargeRow(tintShares, y, takenRow);
      for (let x = 0; x < width; x++, pixel++) tint[pixel] *= takenRow[x];
    }
    const [products, squares] = [tint, taken].map((plane) => boxBlurred(grid.means(plane, taken), grid, 8, 4));
    return { taken: tint, gains: products.map((product, cell) => clamp(1 + product / (squares[cell] + 0.3), 0, 1.98)) };
  });
  return { taken, waves, foamDetail, foam, openness, tints };
}
