import { clamp } from "../maths/scalar.js";
import { bSpline, type Cubic, catmullRom } from "../maths/spline.js";
import {
  bytesOf,
  hasTransparency,
  largestWithin,
  type Picture,
  type Size,
  withWrappedMargin,
  wordsOf,
} from "../raster/bitmap.js";
import { crop, type Rect } from "../raster/rect.js";

/** Whole-number weights of the source pixels from `first` on. Whole numbers sum alike on every processor. */
interface Taps {
  readonly first: number;
  readonly weights: readonly number[];
  readonly total: number;
}

/** Each source pixel counts by how much of the target pixel it covers. */
function areaTaps(index: number, from: number, to: number): Taps {
  const start = index * from;
  const first = Math.floor(start / to);
  const weights: number[] = [];
  for (let pixel = first; pixel * to < start + from; pixel++) {
    weights.push(Math.min((pixel + 1) * to, start + from) - Math.max(pixel * to, start));
  }
  return { first, weights, total: from };
}

function linearTaps(index: number, from: number, to: number): Taps {
  const total = 2 * to;
  const position = clamp((2 * index + 1) * from - to, 0, (from - 1) * total);
  const past = position % total;
  return { first: Math.floor(position / total), weights: past === 0 ? [total] : [total - past, past], total };
}

function cubicTaps(cubic: Cubic): typeof linearTaps {
  return (index, from, to) => {
    const position = ((index + 0.5) * from) / to - 0.5;
    const floor = Math.floor(position);
    const first = Math.max(0, floor - 1);
    const weights = Array<number>(Math.min(from - 1, floor + 2) - first + 1).fill(0);
    for (const [tap, weight] of cubic(position - floor).entries()) {
      weights[clamp(floor - 1 + tap, 0, from - 1) - first] += Math.round(weight * 4096);
    }
    return { first, weights, total: weights.reduce((sum, weight) => sum + weight) };
  };
}

/** How a picture is enlarged. Shrinking always averages areas. */
const FILTERS = { blocks: areaTaps, linear: linearTaps, sharp: cubicTaps(catmullRom), soft: cubicTaps(bSpline) };
export type Filter = keyof typeof FILTERS;

function tapsFor(from: number, to: number, filter: Filter): Taps[] {
  const taps = to > from ? FILTERS[filter] : areaTaps;
  return Array.from({ length: to }, (_, index) => taps(index, from, to));
}

function addRow(sums: Float64Array, data: Uint8Array, start: number, weight: number): void {
  for (let i = 0; i < sums.length; i++) sums[i] += data[start + i] * weight;
}

/** As `addRow`, with each colour times its alpha. */
function addWeightedRow(sums: Float64Array, data: Uint8Array, start: number, weight: number): void {
  for (let i = 0; i < sums.length; i += 4) {
    const alpha = data[start + i + 3] * weight;
    for (let channel = 0; channel < 3; channel++) sums[i + channel] += data[start + i + channel] * alpha;
    sums[i + 3] += alpha;
  }
}

/** Resamples part of a picture. Colours count by their alpha, so that those of transparent pixels leave no fringe. */
export function resample(source: Picture, part: Rect, { width, height }: Size, filter: Filter): Picture {
  const columns = tapsFor(part.width, width, filter);
  const transparent = hasTransparency(source);
  const data = new Uint8Array(width * height * 4);
  const sums = new Float64Array(part.width * 4);
  const level = (sum: number, total: number) => clamp(Math.floor(sum / total + 0.5), 0, 255);
  let at = 0;
  for (const row of tapsFor(part.height, height, filter)) {
    sums.fill(0);
    row.weights.forEach((weight, tap) => {
      const start = ((part.y + row.first + tap) * source.width + part.x) * 4;
      (transparent ? addWeightedRow : addRow)(sums, source.data, start, weight);
    });
    for (let x = 0; x < width; x++, at += 4) {
      const { first, weights, total } = columns[x];
      let red = 0;
      let green = 0;
      let blue = 0;
      let alpha = 0;
      for (let tap = 0, from = first * 4; tap < weights.length; tap++, from += 4) {
        red += sums[from] * weights[tap];
        green += sums[from + 1] * weights[tap];
        blue += sums[from + 2] * weights[tap];
        alpha += sums[from + 3] * weights[tap];
      }
      data[at + 3] = level(alpha, total * row.total);
      if (data[at + 3] === 0) continue;
      const divisor = transparent ? alpha : total * row.total;
      data[at] = level(red, divisor);
      data[at + 1] = level(green, divisor);
      data[at + 2] = level(blue, divisor);
    }
  }
  return { width, height, data };
}

/** A whole picture at another size, by area. */
export function averaged(picture: Picture, size: Size): Picture {
  return resample(picture, { x: 0, y: 0, width: picture.width, height: picture.height }, size, "blocks");
}

/** The picture itself if its longer side is no more than `side`, and otherwise a smaller copy. */
export function shrunkTo(picture: Picture, side: number): Picture {
  if (Math.max(picture.width, picture.height) <= side) return picture;
  return averaged(picture, largestWithin(picture, { width: side, height: side }));
}

/** A picture that tiles, enlarged by a whole number with no blocks and no seam. */
export function enlargedTile({ width, height, data }: Picture, factor: number, filter: Filter = "soft"): Picture {
  const MARGIN = 2;
  const padded = { x: 0, y: 0, width: width + 2 * MARGIN, height: height + 2 * MARGIN };
  const wrapped = withWrappedMargin(
    wordsOf(data),
    { width, height },
    MARGIN,
    new Uint32Array(padded.width * padded.height),
  );
  const large = resample(
    { ...padded, data: bytesOf(wrapped) },
    padded,
    { width: padded.width * factor, height: padded.height * factor },
    filter,
  );
  const inner = { x: MARGIN * factor, y: MARGIN * factor, width: width * factor, height: height * factor };
  return { width: inner.width, height: inner.height, data: bytesOf(crop(wordsOf(large.data), large.width, inner)) };
}

/** The picture, and then ever smaller averages of it down to one pixel. */
export function mipmapsOf(picture: Picture): Picture[] {
  const levels = [picture];
  for (let last = picture; last.width > 1 || last.height > 1; levels.push(last)) {
    last = averaged(last, { width: Math.ceil(last.width / 2), height: Math.ceil(last.height / 2) });
  }
  return levels;
}
