import { clamp } from "../maths/scalar.js";
import type { Picture, Size } from "../raster/bitmap.js";
import type { Rect } from "../raster/rect.js";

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

function tapsFor(from: number, to: number, smooth: boolean): Taps[] {
  const taps = smooth && to > from ? linearTaps : areaTaps;
  return Array.from({ length: to }, (_, index) => taps(index, from, to));
}

function addRow(sums: Float64Array, data: Uint8Array, start: number, weight: number): void {
  for (let i = 0; i < sums.length; i++) sums[i] += data[start + i] * weight;
}

/**
 * Resamples part of a picture. Shrinking averages areas. Enlarging interpolates where `smooth` is set, and
 * otherwise keeps pixels as crisp blocks.
 */
export function resample(source: Picture, part: Rect, { width, height }: Size, smooth: boolean): Picture {
  const columns = tapsFor(part.width, width, smooth);
  const data = new Uint8Array(width * height * 4);
  const sums = new Float64Array(part.width * 4);
  let at = 0;
  for (const row of tapsFor(part.height, height, smooth)) {
    sums.fill(0);
    row.weights.forEach((weight, tap) => {
      addRow(sums, source.data, ((part.y + row.first + tap) * source.width + part.x) * 4, weight);
    });
    for (const { first, weights, total } of columns) {
      for (let channel = 0; channel < 4; channel++) {
        let sum = 0;
        for (let tap = 0; tap < weights.length; tap++) sum += sums[(first + tap) * 4 + channel] * weights[tap];
        data[at++] = Math.round(sum / (total * row.total));
      }
    }
  }
  return { width, height, data };
}

/** A whole picture at another size, by area. */
export function averaged(picture: Picture, size: Size): Picture {
  return resample(picture, { x: 0, y: 0, width: picture.width, height: picture.height }, size, false);
}
