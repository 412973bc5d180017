import { clamp } from "../../maths/scalar.js";
import { cos, DEGREE, sin } from "../../maths/trig.js";
import type { Size } from "../../raster/bitmap.js";
import { dim, mix, type Rgb } from "../../raster/colour.js";
import { BAYER } from "../../raster/dither.js";
import type { Mask } from "../mask.js";
import type { Backdrop, Lighting } from "./backdrop.js";
import type { Params } from "./params.js";

/** Levels of shade, and as many of highlight. */
const STEPS = 32;
/** The Sobel kernel's sum for a slope of one unit a cell. */
const SOBEL_GAIN = 8;
/** Slopes below this, in units a cell, are mostly the rounding noise of whole-number heights, and count as calm. */
const CALM_SLOPE = 1.25;
/** Slopes are compressed toward this limit, so that the steep centre of a splash does not tear the picture. */
const STEEPEST = 44;
/** The slope that gets the full highlight at a strength of 1. */
const BRIGHTEST_SLOPE = 31;
/** Scales the shift, so that the default refraction of 8 suits round drops. */
const BEND = 0.75;

export function naturalLighting(highlight: Rgb): Lighting {
  return {
    levels: 2 * STEPS + 1,
    rest: STEPS,
    shade(colour, level) {
      const light = (level - STEPS) / STEPS;
      if (light <= 0) return dim(colour, 1 + 0.5 * light);
      return mix(colour, highlight, light * (0.48 + 0.3 * light));
    },
    fitted: [-26, -19, -13, -8, -5, -2, 2, 5, 8, 12, 16, 21, 26, 31].map((step) => [
      STEPS + step,
      0.5 / (8 + Math.abs(step)),
    ]),
  };
}

export function paintNatural(
  heights: Int16Array,
  { refractionX, refractionY, light }: Params,
  { picture, table }: Backdrop,
  mask: Mask | undefined,
  { width, height }: Size,
  target: Uint8Array,
): void {
  // A surface faces the light where it falls toward it.
  const gain = (light.strength * STEPS) / BRIGHTEST_SLOPE;
  const lightX = -sin(light.direction * DEGREE) * gain;
  const lightY = cos(light.direction * DEGREE) * gain;
  const bendX = BEND / refractionX;
  const bendY = BEND / refractionY;
  const calm = CALM_SLOPE * SOBEL_GAIN;
  const weights = mask?.weights;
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
      const steepness = Math.sqrt(squared);
      const excess = steepness - calm;
      let scale = (excess * STEEPEST) / (steepness * (excess + STEEPEST * SOBEL_GAIN));
      if (weights) scale *= weights[cell] / 255;
      const tiltX = slopeX * scale;
      const tiltY = slopeY * scale;
      const u = clamp(Math.floor(x + tiltX * bendX + 0.5) | 0, 0, width - 1);
      const v = clamp(Math.floor(y + tiltY * bendY + 0.5) | 0, 0, height - 1);
      const from = wet && !wet[v * width + u] ? cell : v * width + u;
      const dither = 0.265625 + BAYER[((y & 3) << 2) | (x & 3)] / 32;
      const level = clamp((STEPS + tiltX * lightX + tiltY * lightY + dither) | 0, 0, 2 * STEPS);
      target[cell] = table[(level << 8) | picture[from]];
    }
  }
}
