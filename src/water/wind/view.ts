// Level water in perspective. Lengths on the water are measured in the pixels that they cover at the bottom of the frame.

import type { Size } from "../../raster/bitmap.js";

/** Rows would shrink to nothing this far above the shore, as a share of the water's height. */
const VANISHING_GAP = 0.13;
/** A circle at the bottom of the frame shows this high for its width. */
const NEAR_ASPECT = 0.45;

export interface View extends Size {
  /** The row of the shore, and the rows of water below it. */
  readonly shore: number;
  readonly depth: number;
  /** From the bottom of the frame back to the eye. */
  readonly nearDistance: number;
}

export function viewOf({ width, height }: Size, horizon: number): View {
  const depth = Math.max(1e-3, (1 - horizon) * height);
  return { width, height, shore: horizon * height, depth, nearDistance: (depth * (1 + VANISHING_GAP)) / NEAR_ASPECT };
}

/** How large things look at a row, from nearly 0 at the shore to 1 at the bottom. */
export function scaleAt({ shore, depth }: View, y: number): number {
  return (Math.max(0, y - shore) / depth + VANISHING_GAP) / (1 + VANISHING_GAP);
}

/** How far the water recedes over one row of pixels. */
export function foreshortening(scale: number): number {
  return 1 / (NEAR_ASPECT * scale * scale);
}

/** Where a pixel lies on the water: across from the middle, and away from the bottom of the frame. */
export function toWater(view: View, x: number, y: number): [across: number, away: number] {
  const scale = scaleAt(view, y);
  return [(x - view.width / 2) / scale, view.nearDistance * (1 / scale - 1)];
}

export function toFrame(view: View, across: number, away: number): [x: number, y: number] {
  const scale = view.nearDistance / (view.nearDistance + away);
  return [view.width / 2 + across * scale, view.shore + view.depth * (scale * (1 + VANISHING_GAP) - VANISHING_GAP)];
}
