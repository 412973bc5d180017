// Analyses the photo once, into everything that a frame of the sea is drawn from. It covers only the rows that have
// water.

import { cacheable } from "../../cache.js";
import { type LongWork, withPauses } from "../../long-work.js";
import { random } from "../../maths/noise.js";
import { clamp, smoothstep, square } from "../../maths/scalar.js";
import { bytesOf, type Picture, wordsOf } from "../../raster/bitmap.js";
import { boxBlurred, type CoarseGrid, coarseGrid } from "../../raster/planes.js";
import { fillOf, type MovingWater } from "../../water/mask/moving.js";
import type { Perspective } from "../../water/perspective.js";
import { RATES, sortIntoBands } from "./bands.js";
import { type HistogramMatch, matchHistograms } from "./histogram-matching.js";
import type { Params } from "./params.js";
import { type Split, splitWater } from "./split.js";
import {
  BAND_UNIT,
  COLOUR_PLANE,
  COLOUR_UNIT,
  PLANES,
  SLOPE_UNIT,
  SLOPES_PLANE,
  strideFor,
  wavePainter,
} from "./waves.js";

/** Cells along the picture's longer side. */
const GRID_SIDE = 400;
/** The swell resamples the picture bilinearly, which leaves this share of its squared sharpness. */
const SWELL_KEEPS = 0.7;
/** A row's gain stays within these, and is averaged over this share of the longer side. Both were chosen by eye. */
const GAIN_LIMITS = [0.85, 1.2] as const;
const GAIN_REACH = 0.03;
/**
 * Water counts as wavy where its waves have the first standard deviation, in levels, and as calm where they have the
 * second.
 */
const CALM_CONTRAST = [5, 1] as const;

/** The large arrays are in shared memory. */
export interface Analysis {
  /** The first row with water, and their number. Everything below starts at that row. */
  readonly top: number;
  readonly height: number;
  /** The photo without its waves and its foam detail. */
  readonly rest: Uint8Array;
  /** As `wavePainter` takes them. */
  readonly waves: Uint8Array;
  /** For each row, what its waves are multiplied by. */
  readonly gains: Float32Array;
  /** In RGBA, where 128 is no change. */
  readonly foamDetail: Uint8Array;
  /** For each cell of `gridFor`, from 0 to 1: how much foam it has, how calm it is, and how far it is from land. */
  readonly foam: Float32Array;
  readonly calm: Float32Array;
  readonly openness: Float32Array;
}

const shared = (length: number) => new Uint8Array(new SharedArrayBuffer(length));

export function gridFor(width: number, height: number, { side }: Perspective): CoarseGrid {
  return coarseGrid({ width, height }, Math.max(1, Math.round(side / GRID_SIDE)));
}

/** Stores a row's bands, scaled so that their sum has a deviation of 1. Waves come in groups, so that holds only on average. */
function storeBands(parts: Float32Array, width: number, reach: number, planes: Uint8Array): void {
  const stride = strideFor(width);
  const energy = new Float32Array(width);
  for (let start = 0; start < parts.length; start += width)
    for (let x = 0; x < width; x++) energy[x] += (parts[start + x] * parts[start + x]) / 2;
  const mean = boxBlurred(energy, { width, height: 1 }, reach, 0);
  const gains = mean.map((meanEnergy, x) => BAND_UNIT / Math.sqrt(Math.max(1e-4, (meanEnergy + energy[x]) / 2)));
  for (let plane = 0; plane < 2 * RATES.length; plane++) {
    for (let x = 0; x < width; x++)
      planes[plane * stride + x] = ((parts[plane * width + x] * gains[x] + 128.5) | 0) - 128;
  }
}

/** Stores a row's histogram match, and takes its waves and its foam detail out of `rest`. */
function storeMatch(
  y: number,
  { slopes }: HistogramMatch,
  grid: CoarseGrid,
  feather: Uint8Array,
  split: Split,
  into: Analysis,
): void {
  const width = feather.length / into.height;
  const stride = strideFor(width);
  const [red, blue] = split.tints;
  const [reds, blues, ...rows] = [red.gains, blue.gains, ...slopes].map((cells) =>
    grid.enlargeRow(cells, y, new Float32Array(width)),
  );
  const planes = into.waves.subarray(y * PLANES * stride);
  const [rest, foamDetail] = [into.rest, into.foamDetail].map(({ buffer }) => new Uint8ClampedArray(buffer));
  for (let x = 0, pixel = y * width; x < width; x++, pixel++) {
    const weight = feather[pixel] / 255;
    const foamLevel = split.foamDetail[pixel];
    foamDetail[4 * pixel] = 128 + reds[x] * foamLevel;
    foamDetail[4 * pixel + 1] = 128 + foamLevel;
    foamDetail[4 * pixel + 2] = 128 + blues[x] * foamLevel;
    if (weight === 0) continue;
    // What stays and what moves have the photo's contrast together.
    const moving = Math.sqrt(weight * (2 - weight));
    for (let part = 0; part < rows.length; part++)
      planes[(SLOPES_PLANE + part) * stride + x] = Math.min(255, moving * SLOPE_UNIT * rows[part][x] + 0.5);
    planes[COLOUR_PLANE * stride + x] = COLOUR_UNIT * reds[x] + 0.5;
    planes[(COLOUR_PLANE + 1) * stride + x] = COLOUR_UNIT * blues[x] + 0.5;
    const taken = weight * split.taken[pixel];
    rest[4 * pixel] -= taken + weight * red.taken[pixel];
    rest[4 * pixel + 1] -= taken;
    rest[4 * pixel + 2] -= taken + weight * blue.taken[pixel];
  }
}

/** Draws one trial frame, and finds for each row the gain at which it would be as sharp as the photo. */
function matchSharpness(
  { height, rest, waves, foamDetail }: Analysis,
  photo: Uint8Array,
  feather: Uint8Array,
  reach: number,
): Float32Array {
  const width = feather.length / height;
  const trial = rest.slice();
  const addWaves = wavePainter(waves, width);
  const phases = Float64Array.from(RATES, (_, band) => random(0, band));
  for (let y = 0; y < height; y++) addWaves(y, phases, 1, trial.subarray(4 * y * width, 4 * (y + 1) * width));
  const [ofPhoto, ofRest, ofTrial] = [photo, rest, trial].map((rgba) => {
    const steps = new Float32Array(height);
    for (let pixel = 0; pixel < feather.length - width; pixel += 2) {
      const at = 4 * pixel + 1;
      if (feather[pixel] === 255 && foamDetail[at] === 128)
        steps[Math.floor(pixel / width)] += Math.abs(rgba[at + 4 * width] - rgba[at]);
    }
    return boxBlurred(steps, { width: 1, height }, 0, reach).map(square);
  });
  return ofPhoto.map((sharpness, y) =>
    clamp(
      Math.sqrt(Math.max(0, sharpness - SWELL_KEEPS * ofRest[y] + 1) / Math.max(1, ofTrial[y] - ofRest[y] + 1)),
      ...GAIN_LIMITS,
    ),
  );
}

interface AnalysisInputs extends Pick<Params, "faithful"> {
  readonly photo: Picture;
  readonly mask: MovingWater;
  readonly view: Perspective;
  /** Of the wind. */
  readonly direction: number;
  readonly seed: number;
}

function* analyse({ photo, mask, view, direction, faithful, seed }: AnalysisInputs): LongWork<Analysis> {
  const { width } = photo;
  const top = Math.floor(mask.wet.indexOf(1) / width);
  const height = Math.floor(mask.wet.lastIndexOf(1) / width) + 1 - top;
  const [wet, feather, purity] = [mask.wet, mask.feather, mask.purity].map((plane) =>
    plane.subarray(top * width, (top + height) * width),
  );
  const pixels = wordsOf(photo.data).subarray(top * width, (top + height) * width);
  const water = {
    width,
    height,
    data: bytesOf(fillOf(purity, { width, height }).map((pixel) => pixels[pixel])),
  };
  const grid = gridFor(width, height, view);
  yield;
  const split = splitWater(water, grid.means(wet), top, view, grid, faithful);
  yield;
  const match = matchHistograms(water, split.waves, grid);
  const rowLength = PLANES * strideFor(width);
  const analysis = {
    ...{ top, height, foam: split.foam, openness: split.openness },
    rest: shared(4 * pixels.length),
    waves: shared(height * rowLength),
    gains: new Float32Array(height),
    foamDetail: shared(4 * pixels.length),
    calm: boxBlurred(match.contrast, grid, 12, 6).map((contrast) => smoothstep(...CALM_CONTRAST, contrast)),
  };
  analysis.rest.set(bytesOf(pixels));
  yield* sortIntoBands(split.waves, water, { view, top, direction, seed }, (y, parts) => {
    storeBands(parts, width, 4 * grid.step, analysis.waves.subarray(y * rowLength));
    storeMatch(y, match, grid, feather, split, analysis);
  });
  return { ...analysis, gains: matchSharpness(analysis, bytesOf(pixels), feather, Math.ceil(GAIN_REACH * view.side)) };
}

export const analysisOf = cacheable("sea", (inputs: AnalysisInputs, signal: AbortSignal | undefined) =>
  withPauses(analyse(inputs), signal),
);
