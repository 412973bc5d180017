// The method "strokes": each pixel goes with the kind of stroke that it looks like. Its pixels are fixed.

import { shrunkTo } from "../../../pictures/resample.js";
import { cut } from "../cut.js";
import { connected } from "../flood-fill.js";
import { appearanceOf, labelsOn, likeness, WATER } from "../likeness.js";
import type { FoundWater, MaskMethod, WaterSearch } from "../method.js";
import { refined } from "../refine.js";

/** The longer side of the picture that is cut. */
const COARSE_SIDE = 480;

function search({ picture, brushes }: WaterSearch): FoundWater {
  const coarse = shrunkTo(picture, COARSE_SIDE);
  const appearance = appearanceOf(coarse);
  const labels = labelsOn(coarse, brushes);
  const wet = cut(coarse, appearance, likeness(appearance, labels, coarse), labels);
  // Only water that a stroke reaches counts, which keeps a sky of the same colour dry.
  const reached = connected(wet, coarse, (pixel) => labels[pixel] === WATER);
  return { ...refined(reached, coarse, picture), certainty: "sure" };
}

export const method: MaskMethod = { search };
