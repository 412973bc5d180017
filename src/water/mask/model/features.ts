// What the network sees in a photo: a vector for each patch.

import { cacheable } from "../../../cache.js";
import { clamp } from "../../../maths/scalar.js";
import { readWeights } from "../../../model/file.js";
import { resample } from "../../../pictures/resample.js";
import type { Picture, Size } from "../../../raster/bitmap.js";
import type { Rect } from "../../../raster/rect.js";
import { type NetworkOptions, PATCH, runNetwork } from "../../../transformer/index.js";
import type { SearchTools } from "../method.js";
import { insideBars } from "./bars.js";

/** The photo is resized to about this many patches, in its own shape. The time grows a little faster than this does. */
const PATCHES = 1000;
/** Early blocks know where an edge is, and late ones what a thing is. */
const BLOCKS = [6, 8, 10, 11, 12];

/** The size is in patches. */
export interface PatchFeatures extends Size {
  /** The part of the picture that they cover. */
  readonly area: Rect;
  /** The numbers in each vector. */
  readonly depth: number;
  readonly vectors: Float32Array;
}

export async function runOn(
  picture: Picture,
  weights: SharedArrayBuffer,
  options?: NetworkOptions,
): Promise<PatchFeatures> {
  const area = insideBars(picture);
  const height = clamp(Math.round(Math.sqrt((PATCHES * area.height) / area.width)), 1, PATCHES);
  const width = clamp(Math.round((height * area.width) / area.height), 1, PATCHES);
  const input = resample(picture, area, { width: PATCH * width, height: PATCH * height }, "sharp");
  const tokens = await runNetwork(weights, input, BLOCKS, options);
  const depth = tokens.length / (1 + width * height);
  return { width, height, area, depth, vectors: tokens.subarray(depth) };
}

const seen = cacheable("features", async (picture: Picture, options: NetworkOptions) =>
  runOn(picture, await readWeights(), options),
);

export function patchFeaturesOf({ width, height, data }: Picture, tools: SearchTools): Promise<PatchFeatures> {
  return seen(tools.memo.about({ width, height, data }), { width, height, data }, tools);
}

export function vectorOf({ vectors, depth }: PatchFeatures, patch: number): Float32Array {
  return vectors.subarray(patch * depth, (patch + 1) * depth);
}

export function dot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

/**
 * Returns a function that gives the cosine similarity of one patch to every patch, by the last block's features. It
 * caches its results.
 */
export function similarities(features: PatchFeatures): (patch: number) => Float32Array {
  const vectors = Array.from({ length: features.width * features.height }, (_, patch) =>
    vectorOf(features, patch).subarray(-features.depth / BLOCKS.length),
  );
  const lengths = vectors.map((vector) => Math.sqrt(dot(vector, vector)));
  const rows: Float32Array[] = [];
  return (patch) => {
    rows[patch] ??= Float32Array.from(
      vectors,
      (other, index) => dot(vectors[patch], other) / (lengths[patch] * lengths[index]),
    );
    return rows[patch];
  };
}
