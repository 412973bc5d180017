// A sum of sines is as often dark as light, but water is not: it has glints. So the sum is mapped back through the
// photo's own histogram, which is taken tile by tile. The map is a line with a few bends, given by the slope of each part.

import { clamp } from "../../maths/scalar.js";
import type { Size } from "../../raster/bitmap.js";
import { boxBlurred, type CoarseGrid, valueAt } from "../../raster/planes.js";

/** Where the map bends, in standard deviations of the sum, and the share of a normal distribution below each. */
export const KNOTS = [-2.6, -1, 0, 1, 1.8, 3];
const SHARES_BELOW = [0.0047, 0.1587, 0.5, 0.8413, 0.9641, 0.9987];
/** The mean of each part of the map, at a slope of 1. */
export const PART_MEANS = [1.5181, 0.6844, 0.3156, 0.069, 0.0139];
/**
 * A real wave changes abruptly from the water's colour to the sky's. These factors steepen the middle of the map to
 * imitate that edge.
 */
const EDGING = [0.75, 0.92, 1.65, 1, 0.85];
/** In cells. */
const TILE = { width: 40, height: 12 };
const BINS = 192;
const BINS_PER_DEVIATION = 16;

/** For each cell. */
export interface HistogramMatch {
  /** The waves' standard deviation, in levels. */
  readonly contrast: Float32Array;
  /** Levels of brightness for each deviation of the sum, in each part of the map. */
  readonly slopes: readonly Float32Array[];
}

/** The values below which each of those shares of a histogram lies. */
function quantilesOf(counts: Float32Array): number[] {
  const total = counts.reduce((sum, count) => sum + count, 0);
  let [bin, below] = [0, 0];
  return SHARES_BELOW.map((share) => {
    for (; bin < BINS - 1 && below + counts[bin] < share * total; bin++) below += counts[bin];
    return (bin + (share * total - below) / (counts[bin] || 1)) / BINS_PER_DEVIATION;
  });
}

export function matchHistograms({ width, height }: Size, waves: Float32Array, grid: CoarseGrid): HistogramMatch {
  const contrast = boxBlurred(boxBlurred(grid.means(waves, waves), grid, 7, 2), grid, 5, 2).map((variance) =>
    Math.sqrt(Math.max(0, variance)),
  );
  const tiles = { width: Math.ceil(grid.width / TILE.width), height: Math.ceil(grid.height / TILE.height) };
  const counts = new Float32Array(tiles.width * tiles.height * BINS);
  const deviations = new Float32Array(width);
  for (let y = 0; y < height; y++) {
    grid.enlargeRow(contrast, y, deviations);
    const start = Math.floor(y / grid.step / TILE.height) * tiles.width;
    for (let x = 0; x < width; x++) {
      const bin = clamp(BINS / 2 + (BINS_PER_DEVIATION * waves[y * width + x]) / (deviations[x] + 0.05), 0, BINS - 1);
      counts[(start + ((x / (grid.step * TILE.width)) | 0)) * BINS + (bin | 0)]++;
    }
  }
  const quantiles = Array.from({ length: tiles.width * tiles.height }, (_, tile) =>
    quantilesOf(counts.subarray(tile * BINS, (tile + 1) * BINS)),
  );
  const slopes = PART_MEANS.map((_, part) => {
    const tileSlopes = Float32Array.from(
      quantiles,
      (values) => (values[part + 1] - values[part]) / (KNOTS[part + 1] - KNOTS[part]),
    );
    return contrast.map((deviation, cell) => {
      const [x, y] = [(cell % grid.width) / TILE.width - 0.5, Math.floor(cell / grid.width) / TILE.height - 0.5];
      return EDGING[part] * deviation * valueAt(tileSlopes, tiles, x, y);
    });
  });
  return { contrast, slopes };
}
