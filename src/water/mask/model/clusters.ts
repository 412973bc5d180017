// Sorts a picture's colours into clusters with a k-d tree, so that colours can be counted and compared by table.

import { square } from "../../../maths/scalar.js";
import type { Picture, Plane } from "../../../raster/bitmap.js";
import { colourAxes } from "../likeness.js";

export const CLUSTERS = 128;
/** The tree is built from one pixel in this many. A prime keeps the samples from lining up in columns. */
const SAMPLE_STEP = 11;
/** Two colours that differ by this many levels have a likeness of 0.25. */
const COLOUR_SCALE = 12;

interface Node {
  readonly colours: readonly number[][];
  readonly mean: readonly number[];
  /** The axis along which its colours vary most, and how much a split there is worth. */
  readonly axis: number;
  readonly worth: number;
  below: Node | undefined;
  above: Node | undefined;
  index: number;
}

function nodeOf(colours: readonly number[][]): Node {
  const [mean, variances] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  for (let axis = 0; axis < 3; axis++) {
    for (const colour of colours) mean[axis] += colour[axis] / colours.length;
    for (const colour of colours) variances[axis] += square(colour[axis] - mean[axis]) / colours.length;
  }
  const most = Math.max(...variances);
  // The count enters by its square root, so that a rare colour such as a swimmer's still gets a cluster.
  const worth = most < 0.01 ? 0 : most * Math.sqrt(colours.length);
  return { colours, mean, axis: variances.indexOf(most), worth, below: undefined, above: undefined, index: 0 };
}

export interface Clusters {
  /** The cluster of each pixel. */
  of(picture: Picture): Plane;
  /** For each pair of clusters, from 1 for the same colour to 0. */
  readonly likeness: Float32Array;
}

export function clustersOf({ data }: Picture): Clusters {
  const length = Math.ceil(data.length / 4 / SAMPLE_STEP);
  const colour = new Float32Array(3);
  const root = nodeOf(Array.from({ length }, (_, at) => [...colourAxes(data, 4 * SAMPLE_STEP * at, colour, 0)]));
  const leaves = [root];
  while (leaves.length < CLUSTERS) {
    const node = leaves.reduce((best, leaf) => (leaf.worth > best.worth ? leaf : best));
    const { colours, axis, mean, worth } = node;
    if (worth === 0) break;
    node.below = nodeOf(colours.filter((colour) => colour[axis] <= mean[axis]));
    node.above = nodeOf(colours.filter((colour) => colour[axis] > mean[axis]));
    leaves.splice(leaves.indexOf(node), 1, node.below, node.above);
  }
  const likeness = new Float32Array(CLUSTERS * CLUSTERS);
  for (const [index, leaf] of leaves.entries()) {
    leaf.index = index;
    for (const [other, { mean }] of leaves.entries()) {
      const distance = mean.reduce((sum, value, axis) => sum + square(value - leaf.mean[axis]), 0);
      likeness[index * CLUSTERS + other] = 1 / square(1 + distance / square(COLOUR_SCALE));
    }
  }
  const of = ({ width, height, data: rgba }: Picture) => {
    const bytes = new Uint8Array(width * height);
    for (let pixel = 0; pixel < bytes.length; pixel++) {
      colourAxes(rgba, 4 * pixel, colour, 0);
      let node = root;
      while (node.below && node.above) node = colour[node.axis] > node.mean[node.axis] ? node.above : node.below;
      bytes[pixel] = node.index;
    }
    return { width, height, bytes };
  };
  return { of, likeness };
}
