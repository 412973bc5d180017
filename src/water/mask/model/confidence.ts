// How much of the motion each part of the water gets. The graph cut must call every pixel water or land, and this keeps the
// doubt that it throws away: wet sand and reeds move only a little, and lettering does not move at all.

import { lerp, smoothstep } from "../../../maths/scalar.js";
import type { Size } from "../../../raster/bitmap.js";
import { boxBlurred, enlarged } from "../../../raster/planes.js";
import { connected } from "../flood-fill.js";
import type { PatchFeatures } from "./features.js";
import { logitsOf, type Probes } from "./probes.js";

/** The share of the motion that the most doubtful water keeps. It is just enough for a mask to count as water. */
const LEAST = 0.08;
/** The log-odds at which water gets that share, and all of the motion. They were chosen on the folds' probes. */
const RAMP = [0.7, 3.6] as const;
/** Added to the log-odds of a waterfall. A thin fall fills little of its patch, so the probe for water doubts it. */
const FALL_BONUS = 3;
/** Lettering is a group of patches that all have the weak log-odds, and of which one has the strong. */
const LETTERING = { weak: -1, strong: 3.8 };

/** For each cell of a grid: 0 on lettering, logos and date stamps, and 1 well away from them. */
export function clearOfLettering(features: PatchFeatures, probes: Probes, grid: Size): Float32Array {
  const logits = logitsOf(features, probes.lettering);
  const likely = Uint8Array.from(logits, (logit) => Number(logit > LETTERING.weak));
  const lettered = connected(likely, features, (patch) => logits[patch] > LETTERING.strong);
  // Enlarged, a patch has 0.5 at its edge. So the still area reaches a little beyond it, where a letter's tip may lie.
  return enlarged(Float32Array.from(lettered), features, grid).map((share) => smoothstep(0.3, 0.02, share));
}

/**
 * From 0 to 1 for each cell of `grid`. The probe doubts every patch on a shore, since it is half land. `scores` add each pixel's
 * colour to the probe's `logOdds`, and so lift the water beside a clean shore, but not sand that only looks wet.
 */
export function confidenceOf(
  logOdds: Float32Array,
  scores: Float32Array,
  grid: Size,
  features: PatchFeatures,
  probes: Probes,
): Float32Array {
  const smoothScores = boxBlurred(scores, grid, 3);
  const falls = enlarged(logitsOf(features, probes.fall), features, grid);
  return clearOfLettering(features, probes, grid).map((clear, cell) => {
    const odds = (logOdds[cell] + smoothScores[cell]) / 2 + FALL_BONUS * smoothstep(0, 2, falls[cell]);
    return clear * lerp(LEAST, 1, smoothstep(...RAMP, odds));
  });
}
