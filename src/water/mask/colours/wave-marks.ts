// Finds water that a bridge or a causeway cuts off from the rest. By its place it would be sky, but it has the same wave marks.

import type { PixelGrid } from "../../../raster/pixel-grid.js";
import { floodFill } from "../flood-fill.js";

type Art = Pick<PixelGrid, "width" | "height" | "pixels">;

/** A wave mark is a level dash. A star is narrower, and a cloud is larger. */
const MARK = { leastWidth: 2, mostWidth: 12, mostHeight: 2 };
const LEAST_MARKS = 5;

/** The background colour of an area, and the colours that draw many wave marks on it. */
function patternOf(patch: readonly number[], art: Art): { ground: number; marks: number[] } {
  const byColour = new Map<number, number[]>();
  for (const at of patch) {
    if (!byColour.has(art.pixels[at])) byColour.set(art.pixels[at], []);
    byColour.get(art.pixels[at])?.push(at);
  }
  const [ground, ...others] = [...byColour].sort(([, a], [, b]) => b.length - a.length);
  const region = new Uint8Array(art.pixels.length);
  const isMark = (shape: readonly number[]) => {
    const [columns, rows] = [shape.map((at) => at % art.width), shape.map((at) => Math.floor(at / art.width))];
    const [width, height] = [new Set(columns).size, new Set(rows).size];
    return width >= Math.max(MARK.leastWidth, height + 1) && width <= MARK.mostWidth && height <= MARK.mostHeight;
  };
  const marks = others.filter(([, pixels]) => {
    for (const at of pixels) region[at] = 1;
    const shapes = pixels.flatMap((at) => (region[at] ? [floodFill(region, art, [at], 8)] : []));
    return shapes.filter(isMark).length >= Math.max(LEAST_MARKS, shapes.length / 2);
  });
  return { ground: ground?.[0], marks: marks.map(([colour]) => colour) };
}

/** Adds to `wet` each blue area that has the same background and wave marks as the water that is already in `wet`. */
export function addMatchingWater(art: Art, blue: Uint8Array, wet: Uint8Array): void {
  const water = patternOf(
    [...wet.keys()].filter((at) => wet[at]),
    art,
  );
  if (water.marks.length === 0) return;
  const rest = blue.map((isBlue, at) => isBlue & ~wet[at]);
  for (let start = rest.indexOf(1); start >= 0; start = rest.indexOf(1, start)) {
    const patch = floodFill(rest, art, [start], 4);
    if (patch.length < LEAST_MARKS * MARK.mostWidth) continue;
    const { ground, marks } = patternOf(patch, art);
    if (ground === water.ground && marks.some((colour) => water.marks.includes(colour)))
      for (const at of patch) wet[at] = 1;
  }
}
