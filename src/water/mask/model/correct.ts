// Corrects the model's mask by strokes. A stroke pushes the scores of pixels that are near it, that the network finds
// alike, and that have its colours. Only a change that reaches the stroke is kept, so nothing happens far from it.

import { exponential } from "../../../maths/power.js";
import { clamp, lerp, magnitude, smoothstep, square } from "../../../maths/scalar.js";
import { enlarged } from "../../../raster/planes.js";
import { connected } from "../flood-fill.js";
import { LAND, WATER } from "../likeness.js";
import { CLUSTERS } from "./clusters.js";
import { cutBy, type Survey } from "./survey.js";

/**
 * A stroke's effect on a patch falls exponentially as their features' cosine does, by `SHARPNESS`. It also falls with
 * distance, as a Gaussian whose deviation is `REACH` patches.
 */
const SHARPNESS = 4;
const REACH = 8;
/** A stroke pushes its own pixels this far beyond a score of 0. */
const MARGIN = 7;
/**
 * The ends of the ramp over which a colour goes from unaffected to fully pushed, relative to the stroke's typical
 * colour.
 */
const COLOUR_RAMP = [0.4, 0.9] as const;
/** At most this many of a long stroke's patches are compared with the rest of the picture. */
const MOST_PATCHES = 40;
/** A stroke that disagrees with the mask for less than this share of its pixels has only slipped over an edge. */
const SLIP = 0.1;

/** Water with less than this share of the motion is restored by a water stroke, where its affinity is on this ramp. */
const CALMED = 0.9;
const RESTORING_RAMP = [0.15, 0.45] as const;

/** The cells that a stroke covers. */
export interface StrokeCells {
  readonly cells: readonly number[];
  readonly isWater: boolean;
}

function patchOf(cell: number, { coarse, features }: Survey): number {
  const [x, y] = [(cell % coarse.width) + 0.5, Math.floor(cell / coarse.width) + 0.5];
  return (
    Math.floor((y * features.height) / coarse.height) * features.width + Math.floor((x * features.width) / coarse.width)
  );
}

/** For each cell, from 0 to 1: how close it is to the given cells, both in position and in the network's features. */
function affinityTo(cells: readonly number[], survey: Survey): Float32Array {
  const { features } = survey;
  const { width, height } = features;
  const patches = [...new Set(cells.map((cell) => patchOf(cell, survey)))];
  const affinities = new Float32Array(width * height);
  for (const source of patches.filter((_, index) => index % Math.ceil(patches.length / MOST_PATCHES) === 0)) {
    for (const [patch, cosine] of survey.similarTo(source).entries()) {
      const distance = magnitude(
        (patch % width) - (source % width),
        Math.floor(patch / width) - Math.floor(source / width),
      );
      affinities[patch] = Math.max(
        affinities[patch],
        exponential(SHARPNESS * (cosine - 1) - square(distance / REACH) / 2),
      );
    }
  }
  return enlarged(affinities, features, survey.coarse);
}

/**
 * For each cluster, from 0 to 1: how much it belongs to what a stroke lies on. A thin stroke on a mast covers water too,
 * so a colour counts by how much commoner it is under the stroke than around it.
 */
function coloursOf(cells: readonly number[], around: Float32Array, { cluster, clusters }: Survey): Float32Array {
  const [under, near] = [new Float32Array(CLUSTERS), new Float32Array(CLUSTERS)];
  for (const cell of cells) under[cluster.bytes[cell]]++;
  for (let cell = 0; cell < around.length; cell++) near[cluster.bytes[cell]] += around[cell];
  const [likeUnder, likeNear] = [under, near].map((counts) => {
    const total = counts.reduce((sum, count) => sum + count, 1e-9);
    return counts.map(
      (_, index) =>
        counts.reduce((sum, count, other) => sum + count * clusters.likeness[index * CLUSTERS + other], 0) / total,
    );
  });
  const shares = likeUnder.map((likeness, index) => likeness / (likeness + likeNear[index] + 0.01));
  const typical = Float32Array.from(cells, (cell) => shares[cluster.bytes[cell]]).sort()[
    Math.floor(0.75 * cells.length)
  ];
  return shares.map((share) => smoothstep(...COLOUR_RAMP, share / typical));
}

/** The mask after the strokes, and how far they have pushed each score toward water. */
export function corrected(survey: Survey, strokes: readonly StrokeCells[]): { wet: Uint8Array; pushes: Float32Array } {
  const { wet, scores, coarse } = survey;
  const pushes = new Float32Array(wet.length);
  const labels = new Uint8Array(wet.length);
  for (const { cells, isWater } of strokes) {
    for (const cell of cells) labels[cell] = isWater ? WATER : LAND;
    const sign = isWater ? 1 : -1;
    // The cells where the stroke disagrees with the first mask, or with the scores as earlier strokes have left them.
    const wrong = cells.filter((cell) => Boolean(wet[cell]) !== isWater || sign * (scores[cell] + pushes[cell]) < 0);
    if (wrong.length <= SLIP * cells.length) continue;
    const affinities = affinityTo(wrong, survey);
    const colours = coloursOf(wrong, affinities, survey);
    const lack =
      wrong.reduce((sum, cell) => sum + clamp(-sign * (scores[cell] + pushes[cell]), 0, 2 * MARGIN), 0) / wrong.length;
    for (let cell = 0; cell < wet.length; cell++)
      pushes[cell] += sign * (lack + MARGIN) * affinities[cell] * colours[survey.cluster.bytes[cell]];
  }
  if (!pushes.some(Boolean)) return { wet, pushes };
  const after = cutBy(
    scores.map((score, cell) => score + pushes[cell]),
    labels,
    survey,
  );
  const [gained, lost] = [WATER, LAND].map((kind) => {
    const sign = kind === WATER ? 1 : -1;
    const changed = after.map((isWet, cell) => Number(sign * (isWet - wet[cell]) > 0 && sign * pushes[cell] > 0.05));
    return connected(changed, coarse, (cell) => labels[cell] === kind);
  });
  return { wet: wet.map((isWet, cell) => isWet + gained[cell] - lost[cell]), pushes };
}

/** The survey's confidence after the strokes. A water stroke gives full motion to the doubtful water that it lies on. */
export function restored(survey: Survey, strokes: readonly StrokeCells[]): Float32Array {
  let { confidence } = survey;
  for (const { cells, isWater } of strokes) {
    const calmed = cells.filter((cell) => survey.confidence[cell] < CALMED);
    if (!isWater || calmed.length <= SLIP * cells.length) continue;
    const affinities = affinityTo(calmed, survey);
    confidence = confidence.map((share, cell) => lerp(share, 1, smoothstep(...RESTORING_RAMP, affinities[cell])));
  }
  return confidence;
}
