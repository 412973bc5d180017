// The lace of foam and the spray of breakers roll forward over shapes that stay. The carrier draws them.

import { lerp } from "../../maths/scalar.js";
import { cos, DEGREE, sin } from "../../maths/trig.js";
import type { CoarseGrid } from "../../raster/planes.js";
import { createCarrier } from "../../water/carry/carrier.js";
import { carryClock } from "../../water/carry/clock.js";
import { pixelRecords, tracePaths } from "../../water/carry/paths.js";
import type { Motion } from "../../water/motion.js";
import type { Perspective } from "../../water/perspective.js";
import type { Stage } from "../../water/stage.js";
import type { Analysis } from "./analysis.js";
import type { Params } from "./params.js";

/** How far the nearest foam goes in a second, as a share of the picture's longer side. */
const SPEED = 0.02;

/** Returns what adds the lace to the rows of the water, if there is any. */
export function foamPainter(
  motion: Motion<Params>,
  stage: Stage,
  view: Perspective,
  { top, height, lace }: Analysis,
  weights: Uint8Array,
  coarse: CoarseGrid,
) {
  const { width, seed, smooth } = stage;
  const rows = [...Array(height).keys()].filter((y) => {
    let x = y * width;
    while (x < (y + 1) * width && (lace[4 * x + 1] === 128 || weights[x] === 0)) x++;
    return x < (y + 1) * width;
  });
  if (rows.length === 0) return undefined;
  const [first] = rows;
  const size = { width, height: rows[rows.length - 1] + 1 - first };
  const [start, end] = [first * width, (first + size.height) * width];
  const grid = { width: Math.ceil(coarse.width / 2), height: Math.ceil(size.height / coarse.step / 2) };

  const angle = motion.params.wind.direction * DEGREE;
  const speeds = new Float32Array(grid.width * grid.height).map((_, cell) => {
    const y = top + first + ((Math.floor(cell / grid.width) + 0.5) * size.height) / grid.height;
    return lerp(0.5, 1, view.scaleAt(y));
  });
  const steepness = view.horizon === undefined ? 1 : 0.7;
  const currents = {
    ...grid,
    across: speeds.map((speed) => -speed * sin(angle)),
    down: speeds.map((speed) => steepness * speed * cos(angle)),
  };
  const { seconds, momentAt } = carryClock(motion, stage);
  const travel = (SPEED * seconds * view.side * grid.width) / width;
  const paths = tracePaths(currents, new Uint8Array(speeds.length), travel);
  const records = pixelRecords(paths, weights.subarray(start, end), size, grid, 3 * travel, seed);
  const carrier = createCarrier({ records }, size, smooth, "detail");
  carrier.prepare(lace.subarray(4 * start, 4 * end));

  return (time: number, share: number, water: Uint8Array): void => {
    const pixels = water.subarray(4 * start, 4 * end);
    carrier.draw(momentAt(time), pixels, pixels, share);
  };
}
