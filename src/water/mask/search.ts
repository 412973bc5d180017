// Runs one of the methods that find water. A search is plain data, so another thread can do it.

import type { Picture, Plane } from "../../raster/bitmap.js";
import { type Brush, paintBrushes } from "./brushes.js";
import type { FoundWater, Keeps } from "./find/index.js";
import type { PaintSeeds } from "./likeness.js";
import type { Strokes } from "./params.js";

export interface WaterSearch {
  readonly picture: Picture;
  readonly brushes: readonly Brush[];
  readonly method: NonNullable<Strokes["method"]>;
  readonly keeps: Keeps;
}

export type Found = Plane & Partial<FoundWater>;

export async function searchWater({ picture, brushes, method, keeps }: WaterSearch): Promise<Found> {
  const paint: PaintSeeds = (seeds, water, land) => paintBrushes(brushes, seeds, { ...seeds, x: 0, y: 0 }, water, land);
  if (method === "colours") return (await import("./colours/index.js")).waterByColour(picture, paint);
  if (method === "strokes") return (await import("./segment.js")).segment(picture, paint);
  return (await import("./find/index.js")).findWater(picture, paint, keeps);
}
