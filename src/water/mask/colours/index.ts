// The method "colours", for pixel art. Each colour is water or is not, so the edge is exact to the pixel.

import { magnitude } from "../../../maths/scalar.js";
import { cellsOf, type PixelGrid, pixelGridOf } from "../../../raster/pixel-grid.js";
import { crop } from "../../../raster/rect.js";
import { connected, floodFill } from "../flood-fill.js";
import { LAND, labelsOn, WATER } from "../likeness.js";
import type { FoundWater, MaskMethod, WaterSearch } from "../method.js";
import { channelsOf, isBlue } from "./blue.js";
import { insideMargins } from "./margins.js";
import { addMatchingWater } from "./wave-marks.js";

/** The share of the picture below which a patch of blue is no water. */
const LEAST_AREA = 0.01;
/** A horizon is a straight step of at least so many levels, over at least this share of the width. */
const LEAST_STEP = 18;
const LEAST_LENGTH = 0.25;
const LEAST_DASHES = 5;

type Art = Pick<PixelGrid, "width" | "height" | "pixels">;

const sidesOf = (at: number, width: number) => [
  at - width,
  at + width,
  at % width > 0 ? at - 1 : at,
  at % width < width - 1 ? at + 1 : at,
];

/** The row at which a blue sea meets a blue sky, if it does. */
function horizonOf({ width, height, pixels }: Art, blue: Uint8Array): number {
  let best = { row: 0, score: 0 };
  for (let row = 1; row < height - 2; row++) {
    let [length, score] = [0, 0];
    for (let at = row * width; at < (row + 1) * width; at++) {
      if (!blue[at] || pixels[at] === pixels[at - width]) continue;
      const [above, below] = [channelsOf(pixels[at - width]), channelsOf(pixels[at])];
      const step = magnitude(above[0] - below[0], above[1] - below[1], above[2] - below[2]);
      length += Number(step >= LEAST_STEP);
      // A sea is nearly always darker than the sky that it meets.
      score += Math.min(120, step) * (above[1] > below[1] ? 1 : 0.4);
    }
    if (length >= LEAST_LENGTH * width && score > best.score) best = { row, score };
  }
  return best.row;
}

/** The outline colours: those whose pixels mostly lie next to something that is not blue. */
function outlinesOf({ width, pixels }: Art, blue: Uint8Array, wet: Uint8Array): Set<number> {
  const excess = new Map<number, number>();
  for (let at = 0; at < pixels.length; at++) {
    if (!wet[at]) continue;
    excess.set(
      pixels[at],
      (excess.get(pixels[at]) ?? 0) + (sidesOf(at, width).some((side) => blue[side] === 0) ? 1 : -1),
    );
  }
  return new Set([...excess].flatMap(([colour, count]) => (count > 0 ? [colour] : [])));
}

/**
 * True if the same blues lie above and below a row, and join across it. The row is then inside a map's sea, and is no
 * horizon.
 */
function isOneSea({ width, pixels }: Art, blue: Uint8Array, row: number): boolean {
  const [above, below] = [
    [0, row * width],
    [row * width, pixels.length],
  ].map(([from, to]) => {
    const bluePixels = pixels.subarray(from, to).filter((_, at) => blue[from + at]);
    const shares = new Map<number, number>();
    for (const pixel of bluePixels) shares.set(pixel, (shares.get(pixel) ?? 0) + 1 / bluePixels.length);
    return shares;
  });
  const common = [...above].reduce((sum, [pixel, share]) => sum + Math.min(share, below.get(pixel) ?? 0), 0);
  const joined = blue
    .subarray(row * width, (row + 1) * width)
    .filter((isBlue, x) => isBlue && pixels[row * width + x] === pixels[(row - 1) * width + x]);
  return common > 0.5 && joined.length > 0.1 * width;
}

/** Counts the runs in a row whose blue differs from the blue just above. A cloud makes one or two, and waves make many. */
function dashesIn({ width, pixels }: Art, blue: Uint8Array, row: number): number {
  const isDash = (at: number) => blue[at] && blue[at - width] && pixels[at] !== pixels[at - width];
  return blue
    .subarray(row * width, (row + 1) * width)
    .filter((_, x) => isDash(row * width + x) && !isDash(row * width + x - 1)).length;
}

/** 1 for water, and the row of the horizon, which is 0 if there is none. */
function guess(art: Art): { wet: Uint8Array; horizon: number } {
  const { width, pixels } = art;
  const blue = Uint8Array.from(pixels, (pixel) => Number(isBlue(pixel)));
  const hasBlueSky = blue.subarray(0, width).reduce((sum, isBlue) => sum + isBlue) > width / 3;
  const step = hasBlueSky ? horizonOf(art, blue) : 0;
  const isMap = step > 0 && isOneSea(art, blue, step);
  const horizon = isMap ? 0 : step;
  const hasWaves = isMap && dashesIn(art, blue, step) >= LEAST_DASHES;
  const left = blue.slice().fill(0, 0, horizon * width);
  const wet = new Uint8Array(pixels.length);
  for (let start = left.indexOf(1); start >= 0; start = left.indexOf(1, start)) {
    const patch = floodFill(left, art, [start], 4);
    // What touches the top is sky, unless it has waves or reaches the bottom too, as the sea of a map does.
    const isSky = start < width && !hasWaves && !patch.some((at) => at >= pixels.length - width);
    if (!isSky && patch.length >= LEAST_AREA * pixels.length) for (const at of patch) wet[at] = 1;
  }
  addMatchingWater(art, blue, wet);
  const outlines = outlinesOf(art, blue, wet);
  return { wet: wet.map((isWet, at) => Number(isWet && !outlines.has(pixels[at]))), horizon };
}

/** Guesses the water after cropping away any frame or status bar, and puts the result back on the whole grid. */
function guessInsideMargins(grid: PixelGrid): Uint8Array {
  const inside = insideMargins(grid);
  if (!inside) return guess(grid).wet;
  const { wet, horizon } = guess({ ...inside, pixels: crop(grid.pixels, grid.width, inside) });
  if (!inside.isSure && horizon <= inside.y) return guess(grid).wet;
  const whole = new Uint8Array(grid.pixels.length);
  for (let y = 0; y < inside.height; y++)
    whole.set(wet.subarray(y * inside.width, (y + 1) * inside.width), (inside.y + y) * grid.width + inside.x);
  return whole;
}

function search({ picture, brushes }: WaterSearch): FoundWater {
  const grid = pixelGridOf(picture);
  const { pixels } = grid;
  const labels = labelsOn(grid, brushes);
  /** The connected areas that one kind of stroke touches. They spread only through colours that those strokes cross. */
  const marked = (kind: number) => {
    const colours = new Set(pixels.filter((pixel, at) => labels[at] === kind && pixel !== 0));
    const region = Uint8Array.from(pixels, (pixel) => Number(colours.has(pixel)));
    return connected(region, grid, (at) => labels[at] === kind);
  };
  const [guessed, water, land] = [guessInsideMargins(grid), marked(WATER), marked(LAND)];
  const wet = guessed.map((isWet, at) => water[at] | (isWet & ~land[at]));
  const bytes = Uint8Array.from(cellsOf(grid, picture), (cell) => 255 * wet[cell]);
  return { width: picture.width, height: picture.height, bytes, certainty: wet.includes(1) ? "sure" : "none" };
}

export const method: MaskMethod = { search, keepsPixels: true };
