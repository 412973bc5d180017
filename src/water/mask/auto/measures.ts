// What the search for water measures in a picture: the colour and the texture of each cell of a coarse grid.

import { magnitude, smoothstep } from "../../../maths/scalar.js";
import { shrunkTo } from "../../../pictures/resample.js";
import { brightness, type Picture, type Size } from "../../../raster/bitmap.js";
import { boxBlurred } from "../../../raster/planes.js";

/** The longer side of the grid. Texture is measured at twice that, so that fine ripples count. */
const GRID_SIDE = 384;
/** When the direction of texture is measured, a step of this many levels has half the weight of the strongest edge. */
const HALF_STEP = 3;
/** A mean weight of steps below this is noise, and gives the texture no direction. */
const NOISE = 0.06;
const TEXTURE_RADIUS = 2;

export interface Measures extends Size {
  /** The picture, with one pixel for each cell. */
  readonly picture: Picture;
  /** In levels of a channel: brightness, red against blue, and green against both. */
  readonly light: Float32Array;
  readonly warm: Float32Array;
  readonly green: Float32Array;
  /** From 1 where the texture lies in level lines, as waves do, to -1 where it stands upright. */
  readonly level: Float32Array;
  /** The mean of the square roots of the steps in brightness, going across and going down. */
  readonly roughAcross: Float32Array;
  readonly roughDown: Float32Array;
  /** How much the colour changes going across, at a scale where ripples cancel. Boats, rocks and people have much. */
  readonly clutter: Float32Array;
}

function textureOf(fine: Picture, grid: Size): Pick<Measures, "level" | "roughAcross" | "roughDown"> {
  const { width, height, bytes } = brightness(fine);
  const [counts, weights, levels, across, down] = [0, 1, 2, 3, 4].map(() => new Float32Array(grid.width * grid.height));
  for (let y = 0; y < height - 1; y++) {
    const row = Math.floor(((y + 1) * grid.height) / height) * grid.width;
    for (let x = 0, at = y * width; x < width - 1; x++, at++) {
      const stepX = (bytes[at + 1] - bytes[at] + bytes[at + width + 1] - bytes[at + width]) / 2;
      const stepY = (bytes[at + width] - bytes[at] + bytes[at + width + 1] - bytes[at + 1]) / 2;
      const step = magnitude(stepX, stepY, 0.01);
      const weight = step / (step + HALF_STEP);
      const cell = row + Math.floor(((x + 1) * grid.width) / width);
      counts[cell]++;
      weights[cell] += weight;
      levels[cell] += (weight * (stepY * stepY - stepX * stepX)) / (step * step);
      across[cell] += Math.sqrt(Math.abs(stepX));
      down[cell] += Math.sqrt(Math.abs(stepY));
    }
  }
  const blurred = (sums: Float32Array) => boxBlurred(boxBlurred(sums, grid, TEXTURE_RADIUS), grid, 1);
  const [count, weight] = [blurred(counts), blurred(weights)];
  return {
    level: blurred(levels).map((sum, cell) => sum / (weight[cell] + NOISE * count[cell] + 1e-6)),
    roughAcross: blurred(across).map((sum, cell) => sum / (count[cell] + 1e-6)),
    roughDown: blurred(down).map((sum, cell) => sum / (count[cell] + 1e-6)),
  };
}

/** The difference between the cells `reach` after and before each, along a row or down a column. */
export function stepsOf(
  values: Float32Array,
  { width, height }: Size,
  axis: "across" | "down",
  reach: number,
): Float32Array {
  const steps = new Float32Array(values.length);
  for (let y = 0, cell = 0; y < height; y++) {
    const [above, below] = [Math.max(0, y - reach) * width, Math.min(height - 1, y + reach) * width];
    for (let x = 0; x < width; x++, cell++) {
      steps[cell] =
        axis === "down"
          ? values[below + x] - values[above + x]
          : values[y * width + Math.min(width - 2, x + reach)] - values[y * width + Math.max(1, x - reach)] || 0;
    }
  }
  return steps;
}

/** The size of the step in colour at each cell, once the picture is blurred this far across and down. */
export function colourSteps(
  measures: Pick<Measures, "width" | "height" | "light" | "warm" | "green">,
  axis: "across" | "down",
  across: number,
  down: number,
): Float32Array {
  const [light, warm, green] = [measures.light, measures.warm, measures.green].map((plane) =>
    stepsOf(boxBlurred(plane, measures, across, down), measures, axis, axis === "down" ? 1 : 2),
  );
  return light.map((step, cell) => magnitude(step, warm[cell], 1.5 * green[cell]));
}

/** A colour difference as a share of the brightness, so that shade does not change it. */
export function tintOf(difference: Float32Array, measures: Measures): Float32Array {
  return boxBlurred(
    difference.map((levels, cell) => levels / (measures.light[cell] + 40)),
    measures,
    2,
    1,
  );
}

/** Foam is bright, and no warmer than the light that falls on it. */
export function foaminess(light: number, warmth: number): number {
  return smoothstep(140, 200, light) * smoothstep(0.09, 0.02, warmth);
}

export function measuresOf(whole: Picture): Measures {
  const fine = shrunkTo(whole, 2 * GRID_SIDE);
  const picture = shrunkTo(fine, GRID_SIDE);
  const { width, height, data } = picture;
  const plane = (red: number, green: number, blue: number) =>
    new Float32Array(width * height).map(
      (_, cell) => red * data[4 * cell] + green * data[4 * cell + 1] + blue * data[4 * cell + 2],
    );
  const colours = { light: plane(0.25, 0.5, 0.25), warm: plane(1, 0, -1), green: plane(-0.5, 1, -0.5) };
  const clutter = boxBlurred(colourSteps({ width, height, ...colours }, "across", 1, 1).map(Math.sqrt), picture, 3, 2);
  return { width, height, picture, clutter, ...colours, ...textureOf(fine, picture) };
}
