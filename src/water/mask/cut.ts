// Splits a picture in two by a graph cut (Boykov and Jolly). Each pixel is pulled toward one side, and neighbours hold
// together unless there is an edge between them.

import { square } from "../../maths/scalar.js";
import type { Size } from "../../raster/bitmap.js";
import { minimumCut, NEIGHBOURS, stepsFor } from "./graph-cut.js";
import { APPEARANCE_AXES, WATER } from "./likeness.js";

/** The data term, for a pixel that is just like one side, and for one under a stroke. */
const DATA_WEIGHT = 100;
const CERTAIN = 1_000_000;
/** The smoothness term: what it costs to part neighbours of one colour, and to part any two. */
const SMOOTHNESS = 280;
const LEAST_SMOOTHNESS = 8;
/** The difference in levels that counts as an edge. */
const EDGE = 7;

/** 1 for water. `likely` goes from 1 for water to -1 for land, and `labels` are certain. */
export function cut(
  { width, height }: Size,
  appearance: Float32Array,
  likely: Float32Array,
  labels: Uint8Array,
): Uint8Array {
  // The graph has a border of nodes with no edges.
  const stride = width + 2;
  const nodeOf = (pixel: number) => pixel + 2 * Math.floor(pixel / width) + stride + 1;
  const pulls = new Int32Array(stride * (height + 2));
  const edges = new Int32Array(NEIGHBOURS * pulls.length);
  const pixelOf = new Int32Array(pulls.length).fill(-1);
  for (let pixel = 0; pixel < labels.length; pixel++) pixelOf[nodeOf(pixel)] = pixel;
  const steps = stepsFor(stride);
  for (let pixel = 0; pixel < labels.length; pixel++) {
    const node = nodeOf(pixel);
    pulls[node] =
      labels[pixel] === 0 ? Math.round(DATA_WEIGHT * likely[pixel]) : labels[pixel] === WATER ? CERTAIN : -CERTAIN;
    for (let direction = 0; direction < NEIGHBOURS; direction += 2) {
      const other = pixelOf[node + steps[direction]];
      if (other < 0) continue;
      let difference = 0;
      for (let axis = 0; axis < 3; axis++)
        difference += square(appearance[APPEARANCE_AXES * pixel + axis] - appearance[APPEARANCE_AXES * other + axis]);
      const capacity = Math.round(
        (LEAST_SMOOTHNESS + SMOOTHNESS / square(1 + difference / square(EDGE))) * (direction < 4 ? 1 : Math.SQRT1_2),
      );
      edges[NEIGHBOURS * node + direction] = capacity;
      edges[NEIGHBOURS * (node + steps[direction]) + (direction ^ 1)] = capacity;
    }
  }
  const isWater = minimumCut(pulls, edges, stride);
  return labels.map((_, pixel) => isWater[nodeOf(pixel)]);
}
