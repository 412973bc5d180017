// Natural ripples as a displacement map, with a cell for each height. The arithmetic is that of natural.ts, and adds caustics.

import { clamp } from "../../maths/scalar.js";
import { cos, DEGREE, sin } from "../../maths/trig.js";
import type { Rect } from "../../raster/rect.js";
import type { Viewport } from "../../raster/viewport.js";
import { VALUES } from "../../water/refraction/displacement.js";
import { kernelNamed } from "../../webassembly.js";
import type { StoreCell } from "./light-table.js";
import { BEND, CALM_SUM, lightVector, STEPS, slopeScale } from "./natural.js";
import type { RippleParams } from "./params.js";

/** Slanting light lands this many cells beyond the crest that focused it. */
const CAUSTIC_OFFSET = 2;
/** The brightening for each unit of curvature, at a strength of 1. */
const CAUSTIC_GAIN = 0.006;

/** Sobel slopes of the cells in `part`, compressed, into `slopes` as pairs. */
function findSlopes(heights: Int16Array, { width, height }: Viewport, part: Rect, slopes: Float32Array): void {
  for (let y = part.y; y < part.y + part.height; y++) {
    const above = y > 0 ? -width : 0;
    const below = y < height - 1 ? width : 0;
    for (let x = part.x, cell = y * width + x; x < part.x + part.width; x++, cell++) {
      const west = x > 0 ? cell - 1 : cell;
      const east = x < width - 1 ? cell + 1 : cell;
      const falling = heights[east + below] - heights[west + above];
      const rising = heights[east + above] - heights[west + below];
      const slopeX = falling + rising + 2 * (heights[east] - heights[west]);
      const slopeY = falling - rising + 2 * (heights[cell + below] - heights[cell + above]);
      const squared = slopeX * slopeX + slopeY * slopeY;
      const scale = squared > CALM_SUM * CALM_SUM ? slopeScale(Math.sqrt(squared)) : 0;
      slopes[2 * cell] = slopeX * scale;
      slopes[2 * cell + 1] = slopeY * scale;
    }
  }
}

function opticsOf({ light, refractionX, refractionY }: RippleParams, { width, height, zoom }: Viewport) {
  const [lightX, lightY] = lightVector(light).map((gain) => gain / STEPS);
  return {
    lightX,
    lightY,
    bendX: (BEND * zoom) / refractionX,
    bendY: (BEND * zoom) / refractionY,
    towardX: Math.round(CAUSTIC_OFFSET * sin(light.direction * DEGREE)),
    towardY: Math.round(-CAUSTIC_OFFSET * cos(light.direction * DEGREE)),
    focuses: light.caustics > 0 && width > 2 && height > 2,
  };
}

/** Returns a function that stores the cells in `part` that are not calm. */
export function naturalDisplacement(grid: Viewport, part: Rect, store: StoreCell) {
  const { width, height } = grid;
  const slopes = new Float32Array(2 * width * height);
  return (heights: Int16Array, params: RippleParams): void => {
    findSlopes(heights, grid, part, slopes);
    const { lightX, lightY, bendX, bendY, towardX, towardY, focuses } = opticsOf(params, grid);
    const { shade, highlight, gloss, caustics } = params.light;

    for (let y = part.y; y < part.y + part.height; y++) {
      const lensRow = clamp(y + towardY, 1, height - 2) * width;
      for (let x = part.x, cell = y * width + x; x < part.x + part.width; x++, cell++) {
        const slopeX = slopes[2 * cell];
        const slopeY = slopes[2 * cell + 1];
        // A crest is a lens, whose power is how fast the slope falls across it.
        const lens = 2 * (lensRow + clamp(x + towardX, 1, width - 2));
        const curvature = focuses
          ? slopes[lens - 2] - slopes[lens + 2] + slopes[lens - 2 * width + 1] - slopes[lens + 2 * width + 1]
          : 0;
        if (slopeX === 0 && slopeY === 0 && curvature === 0) continue;
        const power = curvature * caustics * CAUSTIC_GAIN;
        const facing = clamp(slopeX * lightX + slopeY * lightY, -1, 1);
        const level = facing < 0 ? facing * shade : facing * (1 - gloss + gloss * facing * facing) * highlight;
        // Light gathers into thin, bright lines, and is missed over a wide area.
        store(
          cell,
          slopeX * bendX,
          slopeY * bendY,
          clamp(level, -1, 1),
          power > 0 ? power + power * power : power / (2 - 4 * power),
        );
      }
    }
  };
}

const startKernel = kernelNamed<{
  findSlopes(y: number, left: number, right: number): void;
  storeRow(y: number, left: number, right: number, lensRow: number, towardX: number, row: number): void;
}>("natural-displacement");

/** The same straight into the `cells` of a displacement map for the sampler, if the kernel can run. */
export function kernelDisplacement(grid: Viewport, part: Rect, cells: Int32Array) {
  const { width, height } = grid;
  const kernel = startKernel({
    heights: [Int16Array, width * height],
    slopesX: [Float32Array, width * height],
    slopesY: [Float32Array, width * height],
    row: [Int32Array, VALUES * width],
  });
  if (!kernel) return undefined;
  const { run, row } = kernel;
  const right = part.x + part.width;
  kernel.set({ width, height });
  return (heights: Int16Array, params: RippleParams): void => {
    const { lightX, lightY, bendX, bendY, towardX, towardY, focuses } = opticsOf(params, grid);
    const { shade, highlight, gloss, caustics } = params.light;
    kernel.heights.set(heights);
    kernel.set({ lightX, lightY, bendX, bendY, shade, highlight, gloss, caustics });
    for (let y = part.y; y < part.y + part.height; y++) run.findSlopes(y, part.x, right);
    for (let y = part.y; y < part.y + part.height; y++) {
      run.storeRow(y, part.x, right, focuses ? clamp(y + towardY, 1, height - 2) * width : -1, towardX, row.byteOffset);
      cells.set(row.subarray(VALUES * part.x, VALUES * right), VALUES * (y * width + part.x));
    }
  };
}
