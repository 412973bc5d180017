// Finds the edge within a patch. Each pixel is asked whether its colour is more like that of the water near it, or of the land.

import { exponential, logarithm } from "../../../maths/power.js";
import { clamp, lerp, square } from "../../../maths/scalar.js";
import type { Plane, Size } from "../../../raster/bitmap.js";
import { CLUSTERS } from "./clusters.js";

/** The standard deviation of "near", in patches. */
const REACH = 1.3;
/**
 * A prior for patches with few samples nearby: the likeness that any colour is assumed to have, and the weight of that
 * assumption as a share of a patch's pixels.
 */
const PRIOR_LIKENESS = 0.06;
const PRIOR_WEIGHT = 0.02;
const STRONGEST_VOTE = 3;

/** A row of the table holds one sum for each cluster, and then the total weight. */
const STRIDE = CLUSTERS + 1;

function gaussianBlurred(table: Float32Array, { width, height }: Size): Float32Array {
  const radius = Math.ceil(2 * REACH);
  const pass = (source: Float32Array, step: number, length: number) => {
    const target = new Float32Array(source.length);
    for (let offset = -radius; offset <= radius; offset++) {
      const weight = exponential(-square(offset / REACH) / 2) / (REACH * Math.sqrt(2 * Math.PI));
      for (let patch = 0; patch < width * height; patch++) {
        const along = (Math.floor(patch / step) % length) + offset;
        if (along < 0 || along >= length) continue;
        const shift = offset * step * STRIDE;
        for (let at = patch * STRIDE, end = at + STRIDE; at < end; at++) target[at] += weight * source[at + shift];
      }
    }
    return target;
  };
  return pass(pass(table, 1, width), width, height);
}

/** For each patch and each colour cluster, the weighted mean likeness of nearby pixels to that cluster. */
export function localLikeness(
  clusters: Plane,
  weights: Float32Array,
  likeness: Float32Array,
  patches: Size,
): Float32Array {
  const { width, height, bytes } = clusters;
  const counts = new Float32Array(patches.width * patches.height * CLUSTERS);
  const perPixel = (patches.width * patches.height) / bytes.length;
  for (let y = 0, pixel = 0; y < height; y++) {
    const row = Math.floor(((y + 0.5) * patches.height) / height) * patches.width;
    for (let x = 0; x < width; x++, pixel++)
      counts[(row + Math.floor(((x + 0.5) * patches.width) / width)) * CLUSTERS + bytes[pixel]] +=
        perPixel * weights[pixel];
  }
  const sums = new Float32Array(patches.width * patches.height * STRIDE);
  for (let at = 0; at < counts.length; at++) {
    const count = counts[at];
    if (count === 0) continue;
    const start = Math.floor(at / CLUSTERS) * STRIDE;
    for (let other = 0, from = (at % CLUSTERS) * CLUSTERS; other < CLUSTERS; other++)
      sums[start + other] += count * likeness[from + other];
    sums[start + CLUSTERS] += count;
  }
  const near = gaussianBlurred(sums, patches);
  return counts.map((_, at) => {
    const start = Math.floor(at / CLUSTERS) * STRIDE;
    return (near[start + (at % CLUSTERS)] + PRIOR_WEIGHT * PRIOR_LIKENESS) / (near[start + CLUSTERS] + PRIOR_WEIGHT);
  });
}

/**
 * For each patch and cluster, the log of the ratio between its likeness to water and to land. Without `land`, the prior
 * stands in for it.
 */
export function votesOf(water: Float32Array, land?: Float32Array): Float32Array {
  return water.map((likeness, at) =>
    clamp(logarithm(likeness / (land?.[at] ?? PRIOR_LIKENESS)), -STRONGEST_VOTE, STRONGEST_VOTE),
  );
}

/** Reads a table of [patch][cluster] for each pixel, interpolating bilinearly between patches. */
export function lookUp(table: Float32Array, patches: Size, { width, height, bytes }: Plane): Float32Array {
  const values = new Float32Array(bytes.length);
  const columns = new Float64Array(width).map((_, x) =>
    clamp(((x + 0.5) * patches.width) / width - 0.5, 0, patches.width - 1),
  );
  for (let y = 0, pixel = 0; y < height; y++) {
    const down = clamp(((y + 0.5) * patches.height) / height - 0.5, 0, patches.height - 1);
    const below = (Math.ceil(down) - Math.floor(down)) * patches.width * CLUSTERS;
    for (let x = 0; x < width; x++, pixel++) {
      const across = columns[x];
      const at = ((down | 0) * patches.width + (across | 0)) * CLUSTERS + bytes[pixel];
      const right = across < patches.width - 1 ? CLUSTERS : 0;
      const share = across - (across | 0);
      const upper = lerp(table[at], table[at + right], share);
      values[pixel] = lerp(upper, lerp(table[at + below], table[at + below + right], share), down - (down | 0));
    }
  }
  return values;
}
