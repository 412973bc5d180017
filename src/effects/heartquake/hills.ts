// The projection with the heights interpolated, for frames that are smooth or are not at the design's size.

import { clamp } from "../../maths/scalar.js";
import { interpolate, splineTaps } from "../../maths/spline.js";
import { gradientAt, type Rgb } from "../../raster/colour.js";
import { designPosition } from "../../raster/viewport.js";
import type { RenderContext } from "../../water/context.js";
import { kernelNamed } from "../../webassembly.js";
import { gridFor } from "./projection.js";

/** A smooth frame averages this many columns in each pixel, which cleans the steep sides of hills. */
const SUBCOLUMNS = 3;
const RAMP_STEPS = 2048;

/** The water is cut into thin slices from the nearest row to the farthest. This finds how high each reaches. */
function crestFinder({ width, design }: RenderContext, subcolumns: number, relief: number) {
  const grid = gridFor(design);
  // With relief the colour changes up a steep face, which then needs thinner slices.
  const perRow = Math.max(2, Math.ceil(design.zoom)) * (relief === 0 ? 1 : 3);
  const slices = grid.height * perRow;
  const along = splineTaps(slices, (slice) => grid.height - 0.5 - (slice + 0.5) / perRow, grid.height);
  // A cell is two units wide.
  const cellAt = (column: number) =>
    (designPosition((column + 0.5) / subcolumns - 0.5, design.left, design.zoom) - 0.5) / 2;
  const across = splineTaps(width * subcolumns, cellAt, grid.width);
  const profiles = new Float64Array(grid.width * slices);
  const crests = new Float64Array(slices);
  return {
    slices,
    perRow,
    across,
    profiles,
    /** A slice's place on the ramp, from 0 at the nearest row to 1 at the horizon, given its crest. */
    rampPosition(slice: number, crest: number): number {
      const rise = design.height - (crest - design.top) / design.zoom - (slice + 1) / perRow;
      return clamp((slice + 0.5 + rise * relief * perRow) / slices, 0, 1 - 0.5 / slices);
    },
    update(heights: Int16Array, step: number): void {
      for (let column = 0, at = 0; column < grid.width; column++) {
        for (let slice = 0; slice < slices; slice++) {
          const rise = (slice + 1) / perRow + interpolate(along, slice, heights, column, grid.width) / step;
          profiles[at++] = design.top + (design.height - rise) * design.zoom;
        }
      }
    },
    /** For each slice, the y of its crest in one column. */
    crestsAt(column: number): Float64Array {
      const [a, b, c, d] = across.indices.slice(4 * column, 4 * column + 4).map((cell) => cell * slices);
      const [wa, wb, wc, wd] = across.weights.subarray(4 * column, 4 * column + 4);
      for (let slice = 0; slice < slices; slice++) {
        crests[slice] =
          wa * profiles[a + slice] + wb * profiles[b + slice] + wc * profiles[c + slice] + wd * profiles[d + slice];
      }
      return crests;
    },
  };
}

export type PaintHills = (heights: Int16Array, step: number, target: Uint8Array) => void;

/** In palette indices: `indices` has one for each grid row, from the farthest. */
export function indexedHills(context: RenderContext, indices: Uint8Array, relief: number): PaintHills {
  const { width, height } = context;
  const { slices, rampPosition, update, crestsAt } = crestFinder(context, 1, relief);
  return (heights, step, target) => {
    update(heights, step);
    for (let x = 0; x < width; x++) {
      const crests = crestsAt(x);
      for (let slice = 0, y = height - 1; slice < slices; slice++) {
        const index = indices[indices.length - 1 - Math.floor(rampPosition(slice, crests[slice]) * indices.length)];
        for (; y >= 0 && y + 0.5 >= crests[slice]; y--) target[y * width + x] = index;
      }
    }
  };
}

const startKernel = kernelNamed<{
  paint(indices: number, weights: number, frame: number, width: number, height: number): void;
}>("hills");

function kernelHills(
  { width, height, design }: RenderContext,
  finder: ReturnType<typeof crestFinder>,
  colours: Float64Array,
  relief: number,
): PaintHills | undefined {
  const { slices, perRow, across, update } = finder;
  const kernel = startKernel({
    profiles: [Float64Array, finder.profiles.length],
    crests: [Float64Array, slices],
    places: [Int32Array, slices],
    rises: [Float64Array, slices],
    colours: [Float64Array, colours.length],
    sums: [Float64Array, 4 * height],
    indices: [Int32Array, across.indices.length],
    weights: [Float64Array, across.weights.length],
    frame: [Uint8Array, 4 * width * height],
  });
  if (!kernel) return undefined;
  const { run, profiles, rises, indices, weights, frame } = kernel;
  kernel.colours.set(colours);
  indices.set(across.indices);
  weights.set(across.weights);
  rises.set(rises.map((_, slice) => (slice + 1) / perRow));
  kernel.set({ slices, designHeight: design.height, designTop: design.top, zoom: design.zoom, relief, perRow });
  return (heights, step, target) => {
    update(heights, step);
    profiles.set(finder.profiles);
    frame.set(target);
    run.paint(indices.byteOffset, weights.byteOffset, frame.byteOffset, width, height);
    target.set(frame);
  };
}

/** In RGBA, over what `target` holds. Each slice adds its colour to a pixel by how much of the pixel it covers. */
export function smoothHills(context: RenderContext, ramp: readonly Rgb[], relief: number): PaintHills {
  const { width, height } = context;
  const finder = crestFinder(context, SUBCOLUMNS, relief);
  const { slices, rampPosition, update, crestsAt } = finder;
  /** Red, green, blue and 1 for each step. */
  const colours = Float64Array.from(
    Array.from({ length: RAMP_STEPS }, (_, step) => [...gradientAt(ramp, 1 - (step + 0.5) / RAMP_STEPS), 1]).flat(),
  );
  const fast = kernelHills(context, finder, colours, relief);
  if (fast) return fast;
  /** For each pixel of a column: red, green and blue times coverage, and coverage. */
  const sums = new Float64Array(4 * height);

  const addColumn = (crests: Float64Array): number => {
    let top = height;
    for (let slice = 0; slice < slices; slice++) {
      if (crests[slice] >= top) continue;
      const colour = 4 * Math.floor(rampPosition(slice, crests[slice]) * RAMP_STEPS);
      for (const crest = clamp(crests[slice], 0, top); top > crest; ) {
        const y = Math.ceil(top) - 1;
        const share = (top - Math.max(crest, y)) / SUBCOLUMNS;
        sums[4 * y] += share * colours[colour];
        sums[4 * y + 1] += share * colours[colour + 1];
        sums[4 * y + 2] += share * colours[colour + 2];
        sums[4 * y + 3] += share;
        top = Math.max(crest, y);
      }
    }
    return Math.floor(top);
  };

  return (heights, step, target) => {
    update(heights, step);
    for (let x = 0; x < width; x++) {
      let top = height;
      for (let column = SUBCOLUMNS * x; column < SUBCOLUMNS * (x + 1); column++)
        top = Math.min(top, addColumn(crestsAt(column)));
      for (let y = top; y < height; y++) {
        const at = 4 * (y * width + x);
        const under = (target[at + 3] / 255) * Math.max(0, 1 - sums[4 * y + 3]);
        const alpha = sums[4 * y + 3] + under;
        for (let channel = 0; channel < 3; channel++) {
          target[at + channel] = (sums[4 * y + channel] + under * target[at + channel]) / alpha + 0.5;
        }
        target[at + 3] = 255 * alpha + 0.5;
      }
      sums.fill(0, 4 * top);
    }
  };
}
