import { clamp } from "../../maths/scalar.js";
import { cos, DEGREE, sin } from "../../maths/trig.js";
import type { Size } from "../../raster/bitmap.js";
import { dim, mix, type Rgb } from "../../raster/colour.js";
import { BAYER } from "../../raster/dither.js";
import type { Mask } from "../../water/mask/index.js";
import { kernelNamed } from "../../webassembly.js";
import type { Lighting, LightTable } from "./light-table.js";
import type { RippleParams } from "./params.js";

/** Levels of shade, and as many of highlight. */
export const STEPS = 32;
/** The Sobel kernel's sum for a slope of one unit a cell. */
const SOBEL_GAIN = 8;
/** Slopes below this, in units a cell, are mostly the rounding noise of whole-number heights, and count as calm. */
const CALM_SLOPE = 1.25;
export const CALM_SUM = CALM_SLOPE * SOBEL_GAIN;
/** Slopes are compressed toward this limit, so that the steep centre of a splash does not tear the picture. */
const STEEPEST = 44;
/** The slope that gets the full highlight at a strength of 1. */
const BRIGHTEST_SLOPE = 31;
/** Scales the shift, so that the default refraction of 8 suits round drops. */
export const BEND = 0.75;

/** How far a light from -1 to 1 darkens a colour, and how far it turns it toward the highlight. */
export const shadeOf = (light: number) => -0.5 * Math.min(0, light);
export const highlightOf = (light: number) => (light <= 0 ? 0 : light * (0.48 + 0.3 * light));

/** What turns a Sobel sum of this length into a slope: calm water counts as flat, and steep water is compressed. */
export function slopeScale(steepness: number): number {
  const excess = steepness - CALM_SUM;
  return (excess * STEEPEST) / (steepness * (excess + STEEPEST * SOBEL_GAIN));
}

/** The levels of light for each unit of slope across and down. A surface faces the light where it falls toward it. */
export function lightVector({ strength, direction }: RippleParams["light"]): [number, number] {
  const gain = (strength * STEPS) / BRIGHTEST_SLOPE;
  return [-sin(direction * DEGREE) * gain, cos(direction * DEGREE) * gain];
}

export function naturalLighting(highlight: Rgb): Lighting {
  return {
    levels: 2 * STEPS + 1,
    rest: STEPS,
    shade(colour, level) {
      const light = (level - STEPS) / STEPS;
      return light <= 0 ? dim(colour, 1 - shadeOf(light)) : mix(colour, highlight, highlightOf(light));
    },
    fitted: [-26, -19, -13, -8, -5, -2, 2, 5, 8, 12, 16, 21, 26, 31].map((step) => [
      STEPS + step,
      0.5 / (8 + Math.abs(step)),
    ]),
  };
}

const ditherAt = (place: number) => 0.265625 + BAYER[place] / 32;

function paintNatural(
  heights: Int16Array,
  { refractionX, refractionY, light }: RippleParams,
  { picture, table }: LightTable,
  mask: Mask | undefined,
  { width, height }: Size,
  target: Uint8Array,
): void {
  const [lightX, lightY] = lightVector(light);
  const bendX = BEND / refractionX;
  const bendY = BEND / refractionY;
  const calm = CALM_SUM;
  const feather = mask?.feather;
  const wet = mask?.wet;

  for (let y = 0; y < height; y++) {
    // The outer ring is zero, so a row or column repeated at the edge reads as the zero beyond it.
    const row = y * width;
    const above = y > 0 ? row - width : row;
    const below = y < height - 1 ? row + width : row;
    // Sobel's kernel, a column at a time. It ignores the checkerboard noise of the simulation.
    let sumWest = 0;
    let sumHere = 0;
    let riseWest = 0;
    let riseHere = 0;
    for (let x = 0; x < width; x++) {
      const east = x < width - 1 ? x + 1 : x;
      const sumEast = heights[above + east] + 2 * heights[row + east] + heights[below + east];
      const riseEast = heights[below + east] - heights[above + east];
      const slopeX = sumEast - sumWest;
      const slopeY = riseWest + 2 * riseHere + riseEast;
      sumWest = sumHere;
      sumHere = sumEast;
      riseWest = riseHere;
      riseHere = riseEast;

      const cell = row + x;
      const squared = slopeX * slopeX + slopeY * slopeY;
      if (squared <= calm * calm) {
        target[cell] = table[(STEPS << 8) | picture[cell]];
        continue;
      }
      let scale = slopeScale(Math.sqrt(squared));
      if (feather) scale *= feather[cell] / 255;
      const tiltX = slopeX * scale;
      const tiltY = slopeY * scale;
      const u = clamp(Math.floor(x + tiltX * bendX + 0.5) | 0, 0, width - 1);
      const v = clamp(Math.floor(y + tiltY * bendY + 0.5) | 0, 0, height - 1);
      const from = wet && !wet[v * width + u] ? cell : v * width + u;
      const dither = ditherAt(((y & 3) << 2) | (x & 3));
      const level = clamp((STEPS + tiltX * lightX + tiltY * lightY + dither) | 0, 0, 2 * STEPS);
      target[cell] = table[(level << 8) | picture[from]];
    }
  }
}

const startKernel = kernelNamed<{
  paintRow(y: number): void;
}>("natural");

/** Paints one pixel for each cell, over palette indices. */
export function naturalPainter(
  lights: LightTable,
  mask: Mask | undefined,
  size: Size,
): (heights: Int16Array, params: RippleParams, target: Uint8Array) => void {
  const { width, height } = size;
  const pixels = width * height;
  const kernel = mask
    ? undefined
    : startKernel({
        grid: [Int16Array, pixels + 2 * width],
        picture: [Uint8Array, pixels],
        table: [Uint8Array, lights.table.length],
        dither: [Float64Array, 16],
        target: [Uint8Array, width],
      });
  if (!kernel) return (heights, params, target) => paintNatural(heights, params, lights, mask, size, target);

  const { run, grid, picture, table, dither, target: row } = kernel;
  picture.set(lights.picture);
  table.set(lights.table);
  dither.set(Array.from(BAYER, (_, place) => ditherAt(place)));
  kernel.set({ heights: grid.byteOffset + 2 * width, width, height });
  return (heights, params, target) => {
    grid.set(heights, width);
    const [lightX, lightY] = lightVector(params.light);
    kernel.set({ bendX: BEND / params.refractionX, bendY: BEND / params.refractionY, lightX, lightY });
    for (let y = 0; y < height; y++) {
      run.paintRow(y);
      target.set(row, y * width);
    }
  };
}

/** Whether the light needs more than `paintNatural` does. */
export function hasFineLight({ light: { shade, highlight, gloss, caustics } }: RippleParams): boolean {
  return shade !== 1 || highlight !== 1 || gloss !== 0 || caustics !== 0;
}
