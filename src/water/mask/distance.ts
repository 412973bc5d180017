import type { Size } from "../../raster/bitmap.js";

/** Chamfer distances: 3 along an axis and 4 along a diagonal. */
export const STRAIGHT = 3;
const DIAGONAL = 4;

/** The chamfer distance from each pixel to the nearest dry one. The edge of the framebuffer does not count as a shore. */
export function distanceToShore(wet: Uint8Array, { width, height }: Size): Uint16Array {
  const distance = new Uint16Array(wet.length).map((_, cell) => (wet[cell] ? 60_000 : 0));
  for (const step of [1, -1]) {
    for (let cell = step > 0 ? 0 : wet.length - 1; cell >= 0 && cell < wet.length; cell += step) {
      const x = cell % width;
      const above = cell - step * width;
      let best = distance[cell];
      if (x - step >= 0 && x - step < width) best = Math.min(best, distance[cell - step] + STRAIGHT);
      if (above >= 0 && above < width * height) {
        best = Math.min(best, distance[above] + STRAIGHT);
        if (x > 0) best = Math.min(best, distance[above - 1] + DIAGONAL);
        if (x < width - 1) best = Math.min(best, distance[above + 1] + DIAGONAL);
      }
      distance[cell] = best;
    }
  }
  return distance;
}

/** For each pixel, the index of the nearest wet pixel. If none is wet, each pixel gets its own index. */
export function nearestWater(wet: Uint8Array, { width }: Size): Uint32Array {
  const nearest = new Uint32Array(wet.length).map((_, pixel) => pixel);
  const reached = wet.slice();
  const queue = new Uint32Array(wet.length);
  let end = 0;
  for (let pixel = 0; pixel < wet.length; pixel++) if (wet[pixel]) queue[end++] = pixel;
  const spread = (from: number, to: number) => {
    if (reached[to] !== 0) return;
    reached[to] = 1;
    nearest[to] = nearest[from];
    queue[end++] = to;
  };
  for (let next = 0; next < end; next++) {
    const pixel = queue[next];
    if (pixel >= width) spread(pixel, pixel - width);
    if (pixel + width < wet.length) spread(pixel, pixel + width);
    if (pixel % width > 0) spread(pixel, pixel - 1);
    if (pixel % width < width - 1) spread(pixel, pixel + 1);
  }
  return nearest;
}
