// Turns the network's features into a mask, before any stroke. The probes give log-odds for each patch. Each pixel's
// colour then votes (vote.ts), and a graph cut puts the shore on the photo's own edges.

import { clamp, lerp, smoothstep } from "../../../maths/scalar.js";
import { resample, shrunkTo } from "../../../pictures/resample.js";
import type { Picture, Plane, Size } from "../../../raster/bitmap.js";
import { boxBlurred, enlarged } from "../../../raster/planes.js";
import { cut } from "../cut.js";
import { connected } from "../flood-fill.js";
import { appearanceOf } from "../likeness.js";
import { CLUSTERS, type Clusters, clustersOf } from "./clusters.js";
import { confidenceOf } from "./confidence.js";
import { type PatchFeatures, similarities } from "./features.js";
import { logitsOf, type Probes } from "./probes.js";
import { localLikeness, lookUp, votesOf } from "./vote.js";

/** The longer side of the picture that is cut. */
const COARSE_SIDE = 512;

// The numbers below are log-odds, and were chosen by the score over five folds, which changes little around them.
/** A bias toward water. The probe was fitted to dry photos too, but a user's photo nearly always has water. */
const WATER_PRIOR = 0.5;
/** The cap on the probe's log-odds: in open water, and in a "mixed" patch, which holds other things besides water. */
const MOST_ODDS = 4;
const MOST_MIXED_ODDS = 2;
const SURE_LAND = -6;
/** The log-odds of the `open` probe at which a patch counts as fully mixed, and as fully open water. */
const [MIXED, OPEN] = [-0.5, 2.5];
/**
 * From these log-odds on, a pixel is a full sample of the water's colours. In a mixed patch it might be a swimmer, so
 * its weight there is only `MIXED_WEIGHT`.
 */
const FULL_WEIGHT_ODDS = 3;
const MIXED_WEIGHT = 0.1;
const VOTE_WEIGHT = 2;
/** A stretch of water counts only if the probe gives some part of it these log-odds. */
const LEAST_PEAK = 1.5;
/** A picture has no water at all unless some part of it reaches these log-odds. */
const LEAST_BEST = 2.7;
/** The weak and the strong threshold on a pixel's vote, below which it belongs to an object in the water. */
const LIKELY_THING = -1.2;
const PLAIN_THING = -2.2;
/** Scores are divided by this to give the graph cut's data term, which is then limited to ±2. */
const UNIT_PULL = 4;

export interface Survey {
  readonly features: PatchFeatures;
  /** For each patch, how like this one the network finds it. */
  similarTo(patch: number): Float32Array;
  /** The picture without its bars, and a smaller copy of that, which all that follows lies on. */
  readonly fine: Picture;
  readonly coarse: Picture;
  readonly appearance: Float32Array;
  readonly clusters: Clusters;
  readonly cluster: Plane;
  /** 1 for each pixel of `fine` that is plainly no water, in a patch that holds more than water. It keeps masts and ropes. */
  readonly things: Uint8Array;
  /** For each cell of `coarse`: the probe's log-odds with the vote added, 1 for water, and its share of the motion. */
  readonly scores: Float32Array;
  readonly wet: Uint8Array;
  readonly confidence: Float32Array;
}

/**
 * Adds the colour's vote to the log-odds. The vote is ignored on sure land, and in open water, where it would cut out
 * foam and glints.
 */
function scoreOf(logOdds: number, mixed: number, vote: number): number {
  if (logOdds < 0) return Math.max(logOdds, -MOST_ODDS) + VOTE_WEIGHT * smoothstep(SURE_LAND, -2, logOdds) * vote;
  const say = Math.max(mixed, smoothstep(MOST_ODDS, 1, logOdds));
  return Math.min(logOdds, lerp(MOST_ODDS, MOST_MIXED_ODDS, mixed)) + VOTE_WEIGHT * say * vote;
}

export function cutBy(
  scores: Float32Array,
  labels: Uint8Array,
  { coarse, appearance }: Pick<Survey, "coarse" | "appearance">,
) {
  return cut(
    coarse,
    appearance,
    scores.map((score) => clamp(score / UNIT_PULL, -2, 2)),
    labels,
  );
}

/** Finds thin objects such as masts, which the graph cut smooths away. `votes` are those of the full-size picture. */
function thingsIn(votes: Float32Array, size: Size): Uint8Array {
  const isLikely = new Uint8Array(votes.length).map((_, pixel) => Number(votes[pixel] < LIKELY_THING));
  const around = boxBlurred(
    votes.map((vote) => Number(vote < PLAIN_THING)),
    size,
    1,
  );
  // As in Canny's hysteresis, a weak pixel counts only if it is joined to strong ones. A lone pixel is a glint.
  return connected(isLikely, size, (pixel) => around[pixel] > 0.3);
}

export function survey(picture: Picture, features: PatchFeatures, probes: Probes): Survey {
  const { area } = features;
  const isWhole = area.width === picture.width && area.height === picture.height;
  const fine = isWhole ? picture : resample(picture, area, area, "blocks");
  const coarse = shrunkTo(fine, COARSE_SIDE);
  const clusters = clustersOf(coarse);
  const cluster = clusters.of(coarse);
  const logits = logitsOf(features, probes.water).map((logit) =>
    clamp(logit + WATER_PRIOR, -2 * MOST_ODDS, 2 * MOST_ODDS),
  );
  const mixed = logitsOf(features, probes.open).map((logit) => smoothstep(OPEN, MIXED, logit));
  const [logOdds, mixedAtPixel] = [logits, mixed].map((values) => enlarged(values, features, coarse));

  const water = logOdds.map(
    (odds, cell) => smoothstep(0, FULL_WEIGHT_ODDS, odds) * lerp(1, MIXED_WEIGHT, mixedAtPixel[cell]),
  );
  const land = logOdds.map((odds) => smoothstep(0, -FULL_WEIGHT_ODDS, odds));
  const [likeWater, likeLand] = [water, land].map((weights) =>
    localLikeness(cluster, weights, clusters.likeness, features),
  );
  const votes = votesOf(likeWater, likeLand);
  const scores = lookUp(votes, features, cluster).map((vote, cell) => scoreOf(logOdds[cell], mixedAtPixel[cell], vote));
  const appearance = appearanceOf(coarse);
  const parted = cutBy(scores, new Uint8Array(scores.length), { coarse, appearance });
  const leastPeak = logOdds.some((odds) => odds > LEAST_BEST) ? LEAST_PEAK : Infinity;
  const wet = connected(parted, coarse, (pixel) => logOdds[pixel] > leastPeak);
  // Far from the shore, a pixel that is unlike the open water near it belongs to an object, even if no land has its
  // colour.
  const open = water.map((weight, cell) => weight * smoothstep(0.5, 0, mixedAtPixel[cell]));
  const openWaterVotes = votesOf(localLikeness(cluster, open, clusters.likeness, features));
  const thingVotes = votes.map((vote, at) => {
    const patch = Math.floor(at / CLUSTERS);
    return (
      mixed[patch] * Math.min(vote, openWaterVotes[at] * smoothstep(FULL_WEIGHT_ODDS - 1, MOST_ODDS, logits[patch]))
    );
  });
  const things = thingsIn(lookUp(thingVotes, features, clusters.of(fine)), fine);
  return {
    features,
    similarTo: similarities(features),
    fine,
    coarse,
    appearance,
    clusters,
    cluster,
    things,
    scores,
    wet,
    confidence: confidenceOf(logOdds, scores, coarse, features, probes),
  };
}
