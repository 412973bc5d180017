// The method "colours", for pixel art. Each colour is water or is not, so the edge is exact to the pixel.

import { magnitude } from "../../maths/scalar.js";
import type { Picture } from "../../raster/bitmap.js";
import { cellsOf, type PixelGrid, pixelGridOf } from "../../raster/pixel-grid.js";
import { connected } from "./cut.js";
import type { FoundWater } from "./find/index.js";
import { LAND, type PaintSeeds, seedsOn, WATER } from "./likeness.js";

/** The share of the picture below which a patch of blue is no water. */
const LEAST_AREA = 0.01;
/** A horizon is a straight step of at least so many levels, over at least this share of the width. */
const LEAST_STEP = 18;
const LEAST_LENGTH = 0.25;

const channelsOf = (pixel: number) => [pixel & 255, (pixel >> 8) & 255, (pixel >> 16) & 255];

/** Blue or turquoise, and not so pale as to be foam or cloud. */
function isBlue(pixel: number): boolean {
  const [red, green, blue] = channelsOf(pixel);
  return pixel >>> 24 > 127 && blue > red + 20 && blue > 0.8 * green && green > 0.8 * red && red < 200;
}

/** The row at which a blue sea meets a blue sky, if it does. */
function horizonOf({ width, height, pixels }: PixelGrid, blue: Uint8Array): number {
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

/** The colours of which most pixels touch something that is not blue. */
function outlinesOf({ width, pixels }: PixelGrid, blue: Uint8Array, wet: Uint8Array): Set<number> {
  const excess = new Map<number, number>();
  for (let at = 0; at < pixels.length; at++) {
    if (!wet[at]) continue;
    const sides = [at - width, at + width, at % width > 0 ? at - 1 : at, at % width < width - 1 ? at + 1 : at];
    excess.set(pixels[at], (excess.get(pixels[at]) ?? 0) + (sides.some((side) => blue[side] === 0) ? 1 : -1));
  }
  return new Set([...excess].flatMap(([colour, count]) => (count > 0 ? [colour] : [])));
}

function guess(grid: PixelGrid): Uint8Array {
  const { width, pixels } = grid;
  const blue = Uint8Array.from(pixels, (pixel) => Number(isBlue(pixel)));
  const hasBlueSky = blue.subarray(0, width).reduce((sum, own) => sum + own) > width / 3;
  const horizon = hasBlueSky ? horizonOf(grid, blue) : 0;
  const left = blue.slice().fill(0, 0, horizon * width);
  const wet = new Uint8Array(pixels.length);
  for (let start = left.indexOf(1); start >= 0; start = left.indexOf(1, start)) {
    const patch = [start];
    left[start] = 0;
    for (const at of patch) {
      for (const side of [at - width, at + width, at % width > 0 ? at - 1 : at, at % width < width - 1 ? at + 1 : at]) {
        if (left[side]) patch.push(side);
        left[side] = 0;
      }
    }
    // What touches the top is sky, unless it reaches the bottom too, as the sea of a map does.
    const isSky = start < width && !patch.some((at) => at >= pixels.length - width);
    if (!isSky && patch.length >= LEAST_AREA * pixels.length) for (const at of patch) wet[at] = 1;
  }
  const outlines = outlinesOf(grid, blue, wet);
  return wet.map((own, at) => Number(own && !outlines.has(pixels[at])));
}

export function waterByColour(picture: Picture, paintSeeds: PaintSeeds): FoundWater {
  const grid = pixelGridOf(picture);
  const { pixels } = grid;
  const seeds = seedsOn(grid, paintSeeds);
  /** The patches that one kind of stroke touches, in the colours that it crosses. */
  const marked = (kind: number) => {
    const colours = new Set(pixels.filter((pixel, at) => seeds[at] === kind && pixel !== 0));
    const region = Uint8Array.from(pixels, (pixel) => Number(colours.has(pixel)));
    return connected(region, grid, (at) => seeds[at] === kind);
  };
  const [guessed, water, land] = [guess(grid), marked(WATER), marked(LAND)];
  const wet = guessed.map((own, at) => water[at] | (own & ~land[at]));
  const bytes = Uint8Array.from(cellsOf(grid, picture), (cell) => 255 * wet[cell]);
  return { width: picture.width, height: picture.height, bytes, certainty: wet.includes(1) ? "sure" : "none" };
}
