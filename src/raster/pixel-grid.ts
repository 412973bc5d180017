// Pixel art is often saved enlarged, and may then have been cropped.

import { magnitude } from "../maths/scalar.js";
import { sineOfTurns } from "../maths/sine-table.js";
import { type Picture, type Size, wordsOf } from "./bitmap.js";

/** A picture at the size at which it was drawn. Each of its pixels is a square of `factor` in the saved one. */
export interface PixelGrid {
  readonly width: number;
  readonly height: number;
  /** All that is transparent is 0. */
  readonly pixels: Uint32Array;
  readonly factor: number;
  /** How much of the first column and of the first row is cropped. */
  readonly left: number;
  readonly top: number;
}

/** Fewer changes than this could be evenly spaced by chance. */
const LEAST_CHANGES = 8;

const divisorOf = (a: number, b: number): number => (b === 0 ? a : divisorOf(b, a % b));

const visiblePixels = ({ data }: Picture) => wordsOf(data).map((pixel) => (pixel >>> 24 === 0 ? 0 : pixel));

/** For each column, and then for each row, how many of its pixels differ from the one before. */
function changesIn(saved: Uint32Array, { width, height }: Size): Uint32Array[] {
  const [columns, rows] = [new Uint32Array(width), new Uint32Array(height)];
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      if (x > 0 && saved[at] !== saved[at - 1]) columns[x]++;
      if (y > 0 && saved[at] !== saved[at - width]) rows[y]++;
    }
  }
  return [columns, rows];
}

const placesOf = (counts: Uint32Array) => [...counts.keys()].filter((place) => counts[place] > 0);

/** The largest side of a pixel that is looked for, and how closely the changes must keep to it, from 0 to 1. */
const LARGEST_FACTOR = 64;
const LEAST_COHERENCE = 0.7;

/**
 * The side of the large pixels that a picture seems to be made of, even if that is no whole number or some pixels stray.
 * It is the longest period at which the Fourier transform of the changes is nearly as large as their sum, both ways.
 */
export function roughFactorOf(picture: Picture): number | undefined {
  const axes = changesIn(visiblePixels(picture), picture).map((counts) => ({ counts, places: placesOf(counts) }));
  if (axes.some(({ places }) => places.length < LEAST_CHANGES)) return undefined;
  const coherenceAt = (frequency: number) =>
    Math.min(
      ...axes.map(({ counts, places }) => {
        const sum = (wave: (place: number) => number) =>
          places.reduce((so, place) => so + counts[place] * wave(place), 0);
        const part = (turn: number) => sum((place) => sineOfTurns(frequency * place + turn));
        return magnitude(part(0), part(0.25)) / sum(() => 1);
      }),
    );
  const step = 1 / (8 * Math.max(picture.width, picture.height));
  let frequency = Math.max(1 / LARGEST_FACTOR, LEAST_CHANGES / Math.min(picture.width, picture.height));
  while (frequency <= 0.5 + step && coherenceAt(frequency) < LEAST_COHERENCE) frequency += step;
  if (frequency > 0.5 + step) return undefined;
  while (coherenceAt(frequency + step) > coherenceAt(frequency)) frequency += step;
  return 1 / frequency;
}

export function pixelGridOf(picture: Picture): PixelGrid {
  const { width, height } = picture;
  const saved = visiblePixels(picture);
  const changes = changesIn(saved, picture).map(placesOf);
  const common = changes.flatMap((places) => places.map((place) => Math.abs(place - places[0]))).reduce(divisorOf, 0);
  const factor = changes.flat().length < LEAST_CHANGES ? 1 : Math.max(1, common);
  const [left, top] = changes.map(([first = 0]) => (factor - (first % factor)) % factor);
  const grid = { width: Math.ceil((width + left) / factor), height: Math.ceil((height + top) / factor) };
  const pixels = new Uint32Array(grid.width * grid.height).map((_, cell) => {
    const [x, y] = [(cell % grid.width) * factor - left, Math.floor(cell / grid.width) * factor - top];
    return saved[Math.max(0, y) * width + Math.max(0, x)];
  });
  return { ...grid, pixels, factor, left, top };
}

/** For each pixel of a picture that lies on a grid as the saved one does, its cell. */
export function cellsOf({ width, factor, left, top }: PixelGrid, size: { width: number; height: number }): Uint32Array {
  return new Uint32Array(size.width * size.height).map(
    (_, at) =>
      Math.floor((Math.floor(at / size.width) + top) / factor) * width +
      Math.floor(((at % size.width) + left) / factor),
  );
}
