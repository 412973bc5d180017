// Tells waves and foam from all else in a photo's water, cell by cell. The numbers were chosen by eye, on photos of
// coasts and pools. A pair is the two ends of a `smoothstep`, or a blur's reach across and down in cells.

import { smoothstep } from "../../maths/scalar.js";
import type { Picture, Size } from "../../raster/bitmap.js";
import { boxBlurred, type CoarseGrid } from "../../raster/planes.js";

/** The water's darker parts are those at this quantile of its whiteness, which is a pixel's lowest channel. */
const DARK_QUANTILE = 0.12;
const FOAM = {
  /** In levels: how much whiter than those parts, and how white in itself. */
  aboveDark: [45, 95],
  white: [95, 150],
  saturation: [0.3, 0.16],
  /** In levels from one pixel to the next, and over what reach. */
  roughness: [1, 2.2],
  roughnessReach: [6, 4],
  /** The share of the cells round it that are foam too. */
  density: [0.1, 0.45],
} as const;
/**
 * Waves lie level, so they change more vertically than horizontally. These ramps apply to that ratio, measured near a
 * cell and over a broad area.
 */
const LEVEL = { near: [1.05, 1.5], nearReach: [4, 3], broad: [1.2, 1.65], broadReach: [24, 10] } as const;
/**
 * A pool's tiles change equally both ways on average, but at any one pixel in only one direction. These ramps apply to
 * those two ratios.
 */
const TILES = { bothWays: [2.4, 1.6], weaker: [0.34, 0.26], reach: 14 } as const;

/** Foam is white, rough, and much whiter than the water's darker parts. */
export function findFoam(
  { data }: Picture,
  wet: Float32Array,
  roughness: Float32Array,
  grid: CoarseGrid,
): Float32Array {
  const least = new Uint8Array(data.length / 4);
  const most = new Uint8Array(least.length);
  for (let pixel = 0, at = 0; at < data.length; pixel++, at += 4) {
    least[pixel] = Math.min(data[at], data[at + 1], data[at + 2]);
    most[pixel] = Math.max(data[at], data[at + 1], data[at + 2]);
  }
  const [whites, peaks] = [least, most].map((plane) => grid.means(plane));
  const sorted = whites.filter((_, cell) => wet[cell] > 0.5).sort();
  const dark = sorted[Math.floor(DARK_QUANTILE * sorted.length)] ?? 0;
  const white = whites.map(
    (whiteness, cell) =>
      smoothstep(dark + FOAM.aboveDark[0], dark + FOAM.aboveDark[1], whiteness) *
      smoothstep(...FOAM.white, whiteness) *
      smoothstep(...FOAM.saturation, 1 - whiteness / (peaks[cell] + 1)),
  );
  const rough = boxBlurred(roughness, grid, ...FOAM.roughnessReach);
  const foam = boxBlurred(
    white.map((whiteness, cell) => whiteness * smoothstep(...FOAM.roughness, rough[cell])),
    grid,
    3,
    2,
  );
  return boxBlurred(
    foam.map((density) => smoothstep(...FOAM.density, density)),
    grid,
    2,
    1,
  );
}

/**
 * For each cell: how wavelike the two finer scales of detail are, from 0 to 1, and how rough. Seen at a slant, waves
 * lie level, so other detail is a reflection or the bed.
 */
export function findWaves(
  [fine, middle]: readonly Float32Array[],
  { width, height }: Size,
  grid: CoarseGrid,
  isSlanted: boolean,
) {
  const [across, down] = [new Float32Array(fine.length), new Float32Array(fine.length)];
  const reach = Math.max(1, grid.step >> 1);
  for (let y = 0; y < height - reach; y++) {
    for (let x = 0, at = y * width; x < width - reach; x++, at++) {
      const detail = fine[at] + middle[at];
      across[at] = Math.abs(fine[at + reach] + middle[at + reach] - detail);
      down[at] = Math.abs(fine[at + reach * width] + middle[at + reach * width] - detail);
    }
  }
  const [roughness, roughnessDown] = [grid.means(across), grid.means(down)];
  const levelWithin = (reachAcross: number, reachDown: number) => {
    const [upright, level] = [roughness, roughnessDown].map((cells) => boxBlurred(cells, grid, reachAcross, reachDown));
    return level.map((changeDown, cell) => (changeDown + 0.1) / (upright[cell] + 0.1));
  };
  const [near, broad] = [levelWithin(...LEVEL.nearReach), levelWithin(...LEVEL.broadReach)];
  // Seen from above, the tiles of a pool have lines both ways, and none between.
  const [oblique, straight] = isSlanted
    ? []
    : [Math.min, Math.max].map((pick) =>
        boxBlurred(grid.means(across.map((changeAcross, at) => pick(changeAcross, down[at]))), grid, TILES.reach),
      );
  const wavelike = near.map((levelness, cell) => {
    if (isSlanted) return smoothstep(...LEVEL.near, levelness) * smoothstep(...LEVEL.broad, broad[cell]);
    const isBothWays = smoothstep(...TILES.bothWays, Math.max(broad[cell], 1 / broad[cell]));
    return 1 - isBothWays * smoothstep(...TILES.weaker, oblique[cell] / (straight[cell] + 0.01));
  });
  return { wavelike, roughness };
}
