// Water that a long exposure has blurred has nothing to advect, so it gets faint streaks of its own. They are noise
// that is smeared along the paths, and are as strong as the picture's own detail is weak.

import { noise } from "../../maths/noise.js";
import { clamp, lerp, smoothstep } from "../../maths/scalar.js";
import type { Size } from "../../raster/bitmap.js";
import { boxBlurred, valueAt } from "../../raster/planes.js";
import type { CellPaths } from "../../water/advection/paths.js";

/** Half the length of a streak, in cycles, and the samples taken along each half. */
const STREAK_TIME = 0.4;
const SAMPLES = 9;
/** Turns smeared noise into levels of brightness, in white water. */
const STRENGTH = 115;
/** Water whose brightness changes by this many levels along its path needs no streaks. */
const ENOUGH_DETAIL = 5;
const DETAIL_RADIUS = 4;

function smeared(
  values: Float32Array,
  paths: CellPaths,
  wet: Uint8Array,
  grid: Size,
  halfLength: number,
): Float32Array {
  return values.map((value, cell) => {
    if (!wet[cell]) return value;
    const column = cell % grid.width;
    const row = (cell - column) / grid.width;
    let sum = 0;
    for (let sample = 1 - SAMPLES; sample < SAMPLES; sample++) {
      const time = (halfLength * sample) / SAMPLES;
      const x = column + (paths[0][cell] + paths[2][cell] * time) * time;
      const y = row + (paths[1][cell] + paths[3][cell] * time) * time;
      sum += (SAMPLES - Math.abs(sample)) * valueAt(values, grid, x, y);
    }
    return sum / (SAMPLES * SAMPLES);
  });
}

/** The levels of brightness to add to each cell. `light` is the picture's own, and `along` is that blurred along the flow. */
export function streaksOf(
  light: Float32Array,
  paths: CellPaths,
  wet: Uint8Array,
  grid: Size,
  seed: number,
  along = smeared(light, paths, wet, grid, STREAK_TIME / 3),
): Float32Array {
  const grain = light.map((_, cell) => {
    const x = cell % grid.width;
    const y = (cell - x) / grid.width;
    return noise(seed + 1, x / 1.3, y / 1.3) + 0.4 * noise(seed + 2, x / 3.7, y / 3.7) - 0.7;
  });
  const streaks = smeared(grain, paths, wet, grid, STREAK_TIME);
  const steps = along.map((mean, cell) => Math.abs(light[cell] - mean));
  const detail = boxBlurred(steps, grid, DETAIL_RADIUS);
  return streaks.map((streak, cell) => {
    const need = smoothstep(ENOUGH_DETAIL, 0, detail[cell]);
    return clamp((STRENGTH * streak * need * light[cell]) / 255, -127, 127);
  });
}

/** The height of the ripples that smooth water gets, in levels. */
const RIPPLE_STRENGTH = 16;

/** Streaks only where the picture is itself streaked along the flow, as a fall is. On smooth water they would look like rain. */
export function streaksOrRipplesOf(
  light: Float32Array,
  paths: CellPaths,
  wet: Uint8Array,
  grid: Size,
  seed: number,
): Float32Array {
  const along = smeared(light, paths, wet, grid, STREAK_TIME / 3);
  const round = boxBlurred(along, grid, 3);
  const [change, streakiness] = [
    [light, along],
    [along, round],
  ].map(([sharp, soft]) =>
    boxBlurred(
      sharp.map((level, cell) => Math.min(ENOUGH_DETAIL + 1, Math.abs(level - soft[cell]))),
      grid,
      4 * DETAIL_RADIUS,
    ),
  );
  return streaksOf(light, paths, wet, grid, seed, along).map((streak, cell) => {
    const isFall = smoothstep(0.25, 0.7, streakiness[cell] - change[cell]) * smoothstep(90, 150, light[cell]);
    const [x, y] = [cell % grid.width, Math.floor(cell / grid.width)];
    const ripple = noise(seed + 3, x / 8 + noise(seed + 4, x / 20, y / 6), y / 1.7) - 0.5;
    const need = smoothstep(ENOUGH_DETAIL / 2, 0, change[cell]) * (0.4 + light[cell] / 255);
    return lerp(RIPPLE_STRENGTH * ripple * need, streak, isFall);
  });
}
