import type { Size } from "../../../raster/bitmap.js";

/**
 * The geodesic distance to each cell, which is the cost of the cheapest path. `distances` starts as 0 at the sources and Infinity elsewhere.
 * `across` is what it costs to enter a cell from the side, and `down` from above or below.
 */
export function geodesicDistances(
  distances: Float32Array,
  across: Float32Array,
  down: Float32Array,
  { width, height }: Size,
): Float32Array {
  for (let sweep = 0; sweep < 6; sweep++) {
    const step = sweep & 1 ? -1 : 1;
    for (let y = step > 0 ? 0 : height - 1; y >= 0 && y < height; y += step) {
      const hasRow = y - step >= 0 && y - step < height;
      for (const direction of [1, -1]) {
        let last = Infinity;
        for (
          let x = direction > 0 ? 0 : width - 1, cell = y * width + x;
          x >= 0 && x < width;
          x += direction, cell += direction
        ) {
          last = Math.min(
            distances[cell],
            last + across[cell],
            hasRow ? distances[cell - step * width] + down[cell] : Infinity,
          );
          distances[cell] = last;
        }
      }
    }
  }
  return distances;
}
