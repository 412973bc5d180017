// The method "strokes": each pixel goes with the kind of stroke that it looks like. Its pixels are fixed.

import { shrunkTo } from "../../../pictures/resample.js";
import type { Picture, Plane } from "../../../raster/bitmap.js";
import { cut } from "../cut.js";
import { connected } from "../flood-fill.js";
import { appearanceOf, labelsOn, likeness, type PaintLabels, WATER } from "../likeness.js";
import { refined } from "../refine.js";

/** The longer side of the picture that is cut. */
const COARSE_SIDE = 480;

/** From 0 for land to 255 for water. */
export function segment(picture: Picture, paintLabels: PaintLabels): Plane {
  const coarse = shrunkTo(picture, COARSE_SIDE);
  const appearance = appearanceOf(coarse);
  const labels = labelsOn(coarse, paintLabels);
  const wet = cut(coarse, appearance, likeness(appearance, labels, coarse), labels);
  // Only water that a stroke reaches counts, which keeps a sky of the same colour dry.
  return refined(
    connected(wet, coarse, (pixel) => labels[pixel] === WATER),
    coarse,
    picture,
  );
}
