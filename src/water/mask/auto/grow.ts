// Grows strokes into the region that they lie on, by geodesic distance. A path is costly where it crosses an edge, or a
// colour or texture that the strokes do not have. Cells near the strokes then serve as samples of the region, and far
// cells as samples of what lies outside it.

import { smoothstep } from "../../../maths/scalar.js";
import { boxBlurred } from "../../../raster/planes.js";
import { cut } from "../cut.js";
import { connected } from "../flood-fill.js";
import { LAND, likeness, unlikeness, WATER } from "../likeness.js";
import { geodesicDistances } from "./geodesic.js";
import { colourSteps, foaminess, type Measures, tintOf } from "./measures.js";

/** Steps in colour up to this size are texture, and no edge. */
const FREE_STEP = 8;

/**
 * The cost of entering a cell, for each unit by which one of its measures lies outside the range found under the
 * strokes.
 */
const COSTS = {
  any: 0.0007,
  warmer: 0.14,
  cooler: 0.035,
  greener: 0.5,
  lessGreen: 0.17,
  clutter: 0.0025,
  rougher: 0.01,
  noWaves: 0.002,
  unlike: 0.00025,
  edgeAcross: 0.008,
  edgeDown: 0.0035,
};
const NEAR = 0.9;
const FAR = 1.15;

const excess = (value: number) => Math.max(0, value);

/**
 * In `labels`, mark the strokes to grow as `WATER` and those to avoid as `LAND`, even when it is land that grows.
 * `toll` is an extra cost for each cell. The region ends at a geodesic distance of about 1.
 */
export function grow(
  measures: Measures,
  appearance: Float32Array,
  labels: Uint8Array,
  toll: (cell: number) => number,
): Uint8Array {
  const { light, clutter, roughAcross } = measures;
  const [warm, green] = [measures.warm, measures.green].map((plane) => tintOf(plane, measures));
  const rangeOf = (values: Float32Array, ...shares: number[]) => {
    const ofWater = values.filter((_, cell) => labels[cell] === WATER).sort();
    return shares.map((share) => ofWater[Math.floor(share * ofWater.length)]);
  };
  const [coolest, warmest] = rangeOf(warm, 0.05, 0.95);
  const [leastGreen, greenest] = rangeOf(green, 0.05, 0.95);
  const [[usualClutter], [usualRough]] = [rangeOf(clutter, 0.8), rangeOf(roughAcross, 0.8)];
  const level = boxBlurred(measures.level, measures, 5, 3);

  const costs = unlikeness(appearance, labels, WATER, measures).map((unlike, cell) => {
    if (labels[cell] === LAND) return Infinity;
    const ofWarmth = COSTS.warmer * excess(warm[cell] - warmest) + COSTS.cooler * excess(coolest - warm[cell]);
    const ofGreen = COSTS.greener * excess(green[cell] - greenest) + COSTS.lessGreen * excess(leastGreen - green[cell]);
    const ofTexture =
      COSTS.clutter * excess(clutter[cell] - usualClutter) +
      COSTS.rougher * excess(roughAcross[cell] - usualRough) +
      COSTS.noWaves * smoothstep(0.5, 0.1, level[cell]);
    const foam = foaminess(light[cell], warm[cell] - excess(warmest));
    return COSTS.any + toll(cell) + ofWarmth + ofGreen + (1 - foam) * (ofTexture + COSTS.unlike * excess(unlike - 10));
  });
  const [across, down] = [colourSteps(measures, "across", 1, 1), colourSteps(measures, "down", 5, 1)];
  const geodesic = geodesicDistances(
    Float32Array.from(labels, (label) => (label === WATER ? 0 : Infinity)),
    costs.map((cost, cell) => cost + COSTS.edgeAcross * excess(across[cell] - FREE_STEP)),
    costs.map((cost, cell) => cost + COSTS.edgeDown * excess(down[cell] - FREE_STEP)),
    measures,
  );
  const samples = labels.map(
    (label, cell) => label || (geodesic[cell] < NEAR ? WATER : geodesic[cell] > FAR ? LAND : 0),
  );
  const likely = likeness(appearance, samples, measures).map(
    (learnt, cell) => 0.7 * learnt + 0.05 + 0.56 * (1 - 2 * smoothstep(0, 1.5 * FAR, geodesic[cell])),
  );
  return connected(cut(measures, appearance, likely, labels), measures, (cell) => labels[cell] === WATER);
}
