// Runs one of the methods that find water. A search is plain data, so another thread can do it.

import type { NetworkOptions } from "../../network/index.js";
import type { Plane } from "../../raster/bitmap.js";
import type { FoundWater, Keeps } from "./auto/index.js";
import { paintBrushes } from "./brushes.js";
import type { PaintLabels } from "./likeness.js";
import type { ModelSearch } from "./model/index.js";
import type { Strokes } from "./params.js";

export interface WaterSearch extends ModelSearch {
  readonly method: NonNullable<SearchedMask["method"]>;
  readonly keeps: Keeps;
}

export type Found = Plane & Partial<FoundWater>;

export async function searchWater(search: WaterSearch, options?: NetworkOptions): Promise<Found> {
  const { picture, brushes, method, keeps } = search;
  const paint: PaintLabels = (labels, water, land) =>
    paintBrushes(brushes, labels, { ...labels, x: 0, y: 0 }, water, land);
  if (method === "model") return (await import("./model/index.js")).waterByModel(search, options);
  if (method === "colours") return (await import("./colours/index.js")).waterByColour(picture, paint);
  if (method === "strokes") return (await import("./strokes/index.js")).segment(picture, paint);
  return (await import("./auto/index.js")).findWater(picture, paint, keeps);
}
