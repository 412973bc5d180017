// Spreads a few arrows into a velocity for every cell of a grid. Each cell starts with that of the arrow which is
// nearest through the water. That is smoothed, within the water alone, and then turned to run along the banks.

import { clamp, lerp, magnitude, smoothstep } from "../../maths/scalar.js";
import type { Size } from "../../raster/bitmap.js";
import { boxBlurred } from "../../raster/planes.js";
import type { Point } from "../../raster/polygon.js";
import type { VelocityField } from "../../water/advection/paths.js";
import { distanceToShore, STRAIGHT } from "../../water/mask/distance.js";

/** In cells of the grid. */
export interface Arrow {
  readonly points: readonly Point[];
  readonly speed: number;
}

/** The cost of a step through water, along an axis and a diagonal. One over land costs this many times as much. */
const STEP_COSTS = [5, 7];
const LAND_COST = 30;
const SMOOTHING_ROUNDS = 10;
/** As shares of the picture's longer side: the reach of one round of smoothing, and that of a bank. */
const SMOOTHING_REACH = 0.018;
const BANK_REACH = 0.02;
/** The share of its speed that water keeps right at a bank, where the mask's feather stills it. */
const BANK_SPEED = 0.4;

/** Across, down, and the speed, which is kept apart so that water does not slow where it turns. */
type Planes = [Float32Array, Float32Array, Float32Array];

/** Dijkstra's method, with a list of cells for each cost. An arrow outside the grid starts at the nearest edge. */
function fromNearestArrow(arrows: readonly Arrow[], wet: Uint8Array, { width, height }: Size): Planes {
  const planes = [0, 1, 2].map(() => new Float32Array(wet.length)) as Planes;
  const costs = new Int32Array(wet.length).fill(0x3fffffff);
  const waiting: number[][] = [];
  const offer = (cell: number, cost: number, across: number, down: number, speed: number) => {
    if (cost >= costs[cell]) return;
    costs[cell] = cost;
    planes[0][cell] = across;
    planes[1][cell] = down;
    planes[2][cell] = speed;
    waiting[cost] ??= [];
    waiting[cost].push(cell);
  };
  const longest = 4 * (width + height);
  for (const { points, speed } of arrows) {
    for (let index = 1; index < points.length; index++) {
      const [x0, y0] = points[index - 1];
      const [x1, y1] = points[index];
      const length = magnitude(x1 - x0, y1 - y0);
      const steps = Math.min(longest, Math.ceil(length));
      for (let step = 0; step <= steps && length > 0; step++) {
        const x = lerp(x0, x1, step / steps);
        const y = lerp(y0, y1, step / steps);
        const column = clamp(Math.floor(x), 0, width - 1);
        const row = clamp(Math.floor(y), 0, height - 1);
        const outside = Math.min(longest, Math.floor(magnitude(x - column - 0.5, y - row - 0.5)));
        offer(row * width + column, STEP_COSTS[0] * outside, (x1 - x0) / length, (y1 - y0) / length, speed);
      }
    }
  }
  for (let cost = 0; cost < waiting.length; cost++) {
    for (const cell of waiting[cost] ?? []) {
      if (costs[cell] !== cost) continue;
      const column = cell % width;
      const row = (cell - column) / width;
      for (let y = Math.max(0, row - 1); y <= Math.min(height - 1, row + 1); y++) {
        for (let x = Math.max(0, column - 1); x <= Math.min(width - 1, column + 1); x++) {
          const step = STEP_COSTS[Number(x !== column && y !== row)] * (wet[y * width + x] ? 1 : LAND_COST);
          offer(y * width + x, cost + step, planes[0][cell], planes[1][cell], planes[2][cell]);
        }
      }
    }
  }
  return planes;
}

/** Averages along each unbroken stretch of water in a row, and then in a column, so nothing crosses land. */
function smoothInWater(values: Float32Array, wet: Uint8Array, { width, height }: Size, radius: number): void {
  const sums = new Float64Array(Math.max(width, height) + 1);
  const pass = (lines: number, lineStep: number, length: number, step: number) => {
    for (let line = 0; line < lines; line++) {
      for (let start = 0, end = 0; start < length; end++, start = end) {
        const first = line * lineStep;
        for (; end < length && wet[first + step * end]; end++) sums[end + 1] = sums[end] + values[first + step * end];
        for (let at = start; at < end; at++) {
          const from = Math.max(start, at - radius);
          const to = Math.min(end, at + radius + 1);
          values[first + step * at] = (sums[to] - sums[from]) / (to - from);
        }
      }
    }
  };
  pass(height, width, width, 1);
  pass(width, 1, height, width);
}

/** `side` is the picture's longer side, in cells. */
export function spreadArrows(arrows: readonly Arrow[], wet: Uint8Array, grid: Size, side: number): VelocityField {
  const { width, height } = grid;
  const planes = fromNearestArrow(arrows, wet, grid);
  for (let round = 0; round < SMOOTHING_ROUNDS; round++)
    for (const plane of planes) smoothInWater(plane, wet, grid, Math.ceil(SMOOTHING_REACH * side));
  const [across, down, speeds] = planes;

  const reach = Math.max(1, BANK_REACH * side);
  const toShore = Float32Array.from(distanceToShore(wet, grid), (steps) => Math.min(2, steps / STRAIGHT / reach));
  const bank = boxBlurred(toShore, grid, Math.ceil(reach / 2));
  for (let cell = 0; cell < wet.length; cell++) {
    const x = cell % width;
    const slopeX = bank[x < width - 1 ? cell + 1 : cell] - bank[x > 0 ? cell - 1 : cell];
    const slopeY = (bank[cell + width] ?? bank[cell]) - (bank[cell - width] ?? bank[cell]);
    // Along the middle of a narrow stream the slope vanishes, and so does the turning.
    const steepness = magnitude(slopeX, slopeY, 0.3 / reach);
    const openness = smoothstep(0, 1, toShore[cell]);
    const intoBank = ((across[cell] * slopeX + down[cell] * slopeY) / (steepness * steepness)) * (1 - openness);
    // Where arrows oppose each other, the water between them is slack.
    const scale = (speeds[cell] * lerp(BANK_SPEED, 1, openness)) / Math.max(0.6, magnitude(across[cell], down[cell]));
    across[cell] = (across[cell] - intoBank * slopeX) * scale;
    down[cell] = (down[cell] - intoBank * slopeY) * scale;
  }
  return { width, height, across: boxBlurred(across, grid, 1), down: boxBlurred(down, grid, 1) };
}
