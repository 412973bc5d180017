// How much each pixel looks like the water strokes that are near it, as against the land strokes.

import { clamp, square } from "../../maths/scalar.js";
import type { Picture, Size } from "../../raster/bitmap.js";
import { boxBlurred } from "../../raster/planes.js";
import { type Brush, paintBrushes } from "./brushes.js";

export const WATER = 1;
export const LAND = 2;

/** Brightness, two axes of colour, and roughness. A unit is about a level of a channel. */
export const APPEARANCE_AXES = 4;
/** Shade and reflections change brightness more than colour, so colour counts for more. */
const COLOUR_WEIGHT = 1.6;
const ROUGHNESS_WEIGHT = 5;
/**
 * Distance in the picture counts as a difference in looks: its longer side equals this many levels. Vertical distance
 * counts for more, since a view changes faster that way.
 */
const ACROSS_COST = 45;
const DOWN_COST = 110;
/** What differs this much from every water stroke is land, such as a boat that no stroke touches. */
const OUTLIER_DISTANCE = 34;
/** Stroke pixels that differ by less than this in looks and place are merged into one sample. */
const SAMPLE_STEP = 5;
const SAMPLE_SQUARE = 40;
const MOST_SAMPLES = 500;
/** The pixels of a square this wide are taken to lie at its centre. */
const TILE = 8;
/** A search for the nearest sample gives up here. */
const FARTHEST = 90;
/** Distances below this are only noise. */
const NOISE = 5;

/** A grid over the whole picture, with WATER or LAND under each stroke and 0 elsewhere. */
export function labelsOn({ width, height }: Size, brushes: readonly Brush[]): Uint8Array {
  const bytes = new Uint8Array(width * height);
  paintBrushes(brushes, { width, height, bytes }, { x: 0, y: 0, width, height }, WATER, LAND);
  return bytes;
}

/** Writes a pixel's brightness and its two axes of colour to `target`, from `start` on. */
export function colourAxes(rgba: Uint8Array, at: number, target: Float32Array, start: number): Float32Array {
  target[start] = (rgba[at] + 2 * rgba[at + 1] + rgba[at + 2]) / 4;
  target[start + 1] = (COLOUR_WEIGHT * (rgba[at] - rgba[at + 2])) / 2;
  target[start + 2] = (COLOUR_WEIGHT * (2 * rgba[at + 1] - rgba[at] - rgba[at + 2])) / 3;
  return target;
}

export function appearanceOf(picture: Picture): Float32Array {
  const { width, height, data } = picture;
  const appearance = new Float32Array(APPEARANCE_AXES * width * height);
  for (let at = 0; at < appearance.length; at += APPEARANCE_AXES) colourAxes(data, at, appearance, at);
  // Roughness is the smaller of the steps to the left and to the right, so a clean edge does not count. Nor do waves,
  // which lie level.
  const steps = new Float32Array(width * height).map((_, pixel) => {
    const [lightness, x] = [appearance[APPEARANCE_AXES * pixel], pixel % width];
    if (x === 0 || x === width - 1) return 0;
    return Math.min(
      Math.abs(lightness - appearance[APPEARANCE_AXES * (pixel - 1)]),
      Math.abs(lightness - appearance[APPEARANCE_AXES * (pixel + 1)]),
    );
  });
  const roughness = boxBlurred(steps.map(Math.sqrt), picture, 2);
  for (let pixel = 0; pixel < steps.length; pixel++)
    appearance[APPEARANCE_AXES * pixel + 3] = ROUGHNESS_WEIGHT * roughness[pixel];
  return appearance;
}

function samplesOf(appearance: Float32Array, labels: Uint8Array, kind: number, width: number): number[] {
  const distinct = new Map<number, number>();
  for (let pixel = 0; pixel < labels.length; pixel++) {
    if (labels[pixel] !== kind) continue;
    let key = Math.floor((pixel % width) / SAMPLE_SQUARE) * 32 + Math.floor(pixel / width / SAMPLE_SQUARE);
    for (let at = APPEARANCE_AXES * pixel; at < APPEARANCE_AXES * (pixel + 1); at++)
      key = key * 256 + Math.round(appearance[at] / SAMPLE_STEP);
    distinct.set(key, pixel);
  }
  const stride = Math.ceil(distinct.size / MOST_SAMPLES);
  const samples = [...distinct.values()].filter((_, index) => index % stride === 0);
  return samples.sort((a, b) => appearance[APPEARANCE_AXES * a] - appearance[APPEARANCE_AXES * b]);
}

/** Finds the sample that is nearest to a pixel in looks and place together. The samples are in order of brightness. */
function nearestAmong(samples: readonly number[], appearance: Float32Array, { width, height }: Size) {
  const side = Math.max(width, height);
  const sampled = Float32Array.from(
    samples.flatMap((pixel) => [...appearance.subarray(APPEARANCE_AXES * pixel, APPEARANCE_AXES * (pixel + 1))]),
  );
  const columns = Float32Array.from(samples, (pixel) => (ACROSS_COST * (pixel % width)) / side);
  const rows = Float32Array.from(samples, (pixel) => (DOWN_COST * pixel) / width / side);
  const firstAtLeast = new Int32Array(257).map(
    (_, level) => samples.filter((pixel) => appearance[APPEARANCE_AXES * pixel] < level).length,
  );
  /** For each sample, the part of its squared distance that comes from position alone. */
  const places = new Float32Array(samples.length);
  const distanceTo = (index: number, at: number) => {
    const from = APPEARANCE_AXES * index;
    const colour = square(sampled[from + 1] - appearance[at + 1]) + square(sampled[from + 2] - appearance[at + 2]);
    return (
      places[index] + square(sampled[from] - appearance[at]) + colour + square(sampled[from + 3] - appearance[at + 3])
    );
  };
  let last = 0;
  return {
    moveTo(x: number, y: number): void {
      for (let index = 0; index < samples.length; index++)
        places[index] =
          square(columns[index] - (ACROSS_COST * x) / side) + square(rows[index] - (DOWN_COST * y) / side);
    },
    /**
     * Lowers a pixel's squared distance to that of the nearest sample. `ofPlace` gets the part that comes from
     * position.
     */
    search(pixel: number, distances: Float32Array, ofPlace: Float32Array): void {
      const at = APPEARANCE_AXES * pixel;
      // The last pixel's sample is likely to be near, which lets the walk outward in brightness stop early.
      let best = Math.min(distances[pixel], samples.length > 0 ? distanceTo(last, at) : Infinity);
      for (let step = 1; step >= -1; step -= 2) {
        for (
          let index = firstAtLeast[Math.ceil(appearance[at])] + (step >> 1);
          index >= 0 && index < samples.length;
          index += step
        ) {
          const light = square(sampled[APPEARANCE_AXES * index] - appearance[at]);
          if (light >= best) break;
          if (light + places[index] >= best) continue;
          const distance = distanceTo(index, at);
          if (distance >= best) continue;
          best = distance;
          last = index;
        }
      }
      if (best < distances[pixel]) ofPlace[pixel] = places[last];
      distances[pixel] = best;
    },
  };
}

/**
 * On entry, `distances` holds an upper bound for each pixel, and on return the result. Returns the part of each that
 * comes from position.
 */
function findDistances(
  samples: readonly number[],
  appearance: Float32Array,
  size: Size,
  distances: Float32Array,
): Float32Array {
  const { width, height } = size;
  const { moveTo, search } = nearestAmong(samples, appearance, size);
  const ofPlace = new Float32Array(distances.length);
  for (let top = 0; top < height; top += TILE) {
    for (let left = 0; left < width; left += TILE) {
      moveTo(left + TILE / 2, top + TILE / 2);
      for (let y = top; y < Math.min(height, top + TILE); y++)
        for (let x = left; x < Math.min(width, left + TILE); x++) search(y * width + x, distances, ofPlace);
    }
  }
  return ofPlace;
}

/** How far each pixel's looks are from those of the nearest label of one kind, in levels. */
export function unlikeness(appearance: Float32Array, labels: Uint8Array, kind: number, size: Size): Float32Array {
  const distances = new Float32Array(labels.length).fill(square(FARTHEST));
  const ofPlace = findDistances(samplesOf(appearance, labels, kind, size.width), appearance, size, distances);
  return distances.map((squared, pixel) => Math.sqrt(Math.max(0, squared - ofPlace[pixel])));
}

/** For each pixel, from 1 if it looks just like the water strokes to -1 if it looks like the land strokes. */
export function likeness(appearance: Float32Array, labels: Uint8Array, size: Size): Float32Array {
  const sorted = (kind: number) => samplesOf(appearance, labels, kind, size.width);
  const water = new Float32Array(labels.length).fill(square(FARTHEST));
  const land = findDistances(sorted(WATER), appearance, size, water).map((place) => place + square(OUTLIER_DISTANCE));
  findDistances(sorted(LAND), appearance, size, land);
  return water.map((squared, pixel) => {
    const toWater = Math.sqrt(squared);
    const toLand = Math.sqrt(land[pixel]);
    return clamp((toLand - toWater) / (toLand + toWater + NOISE), -1, 1);
  });
}
