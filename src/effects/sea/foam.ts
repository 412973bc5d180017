// The detail of foam and the spray of breakers roll forward over shapes that stay. The advector draws them.

import { cacheable } from "../../cache.js";
import { lerp } from "../../maths/scalar.js";
import { cos, DEGREE, sin } from "../../maths/trig.js";
import { coarseGrid } from "../../raster/planes.js";
import { createAdvector } from "../../water/advection/advector.js";
import { advectionClock } from "../../water/advection/clock.js";
import { pixelRecords, tracePaths } from "../../water/advection/paths.js";
import type { RenderContext } from "../../water/context.js";
import type { Mask } from "../../water/mask/index.js";
import type { Motion } from "../../water/motion.js";
import type { Perspective } from "../../water/perspective.js";
import type { Analysis } from "./analysis.js";
import type { Params } from "./params.js";

/** How far the nearest foam goes in a second, as a share of the picture's longer side. */
const SPEED = 0.02;
/** The cells along that side at which its paths are found. */
const GRID_SIDE = 200;

interface FoamInputs extends Pick<Analysis, "top" | "height" | "foamDetail">, Pick<RenderContext, "width" | "seed"> {
  readonly mask: Mask;
  readonly view: Perspective;
  /** Of the wind. */
  readonly direction: number;
  /** How long one advected copy of the detail lasts before it fades. */
  readonly seconds: number;
}

/** The rows of the water that have foam detail, and the path of each of their pixels. */
const flowMapOf = cacheable(
  "foam",
  ({ top, height, foamDetail, mask, view, direction, seconds, width, seed }: FoamInputs) => {
    const feather = mask.feather.subarray(top * width);
    const hasFoamDetail = (y: number) => {
      let pixel = y * width;
      while (pixel < (y + 1) * width && (foamDetail[4 * pixel + 1] === 128 || feather[pixel] === 0)) pixel++;
      return pixel < (y + 1) * width;
    };
    const rows = [...Array(height).keys()].filter(hasFoamDetail);
    if (rows.length === 0) return false;
    const [first] = rows;
    const size = { width, height: rows[rows.length - 1] + 1 - first };
    const grid = coarseGrid(size, Math.max(1, Math.round(view.side / GRID_SIDE)));
    const speeds = new Float32Array(grid.width * grid.height).map((_, cell) =>
      lerp(0.5, 1, view.scaleAt(top + first + Math.floor(cell / grid.width) * grid.step)),
    );
    const [across, down] = [-sin(direction * DEGREE), cos(direction * DEGREE) * (view.horizon === undefined ? 1 : 0.7)];
    const velocities = {
      ...grid,
      across: speeds.map((speed) => speed * across),
      down: speeds.map((speed) => speed * down),
    };
    const travel = (SPEED * seconds * view.side) / grid.step;
    const paths = tracePaths(velocities, new Uint8Array(speeds.length), travel);
    const weights = feather.subarray(first * width, (first + size.height) * width);
    return { first, size, records: pixelRecords(paths, weights, size, grid, 3 * travel, seed) };
  },
);

/** Returns a function that adds the foam detail to a frame, or undefined if there is none. */
export async function openFoam(
  motion: Motion<Params>,
  context: RenderContext,
  view: Perspective,
  analysis: Analysis,
  mask: Mask,
) {
  const { seconds, momentAt } = advectionClock(motion, context, "detail");
  const [{ top, height, foamDetail }, { width, seed }, { direction }] = [analysis, context, motion.params.wind];
  const flowMap = await flowMapOf(context.pictures.cache, {
    top,
    height,
    foamDetail,
    mask,
    view,
    direction,
    seconds,
    width,
    seed,
  });
  if (!flowMap) return undefined;
  const { first, size } = flowMap;
  const rowsOf = (pixels: Uint8Array, from: number) =>
    pixels.subarray(4 * from * width, 4 * (from + size.height) * width);
  const advector = createAdvector(flowMap, size, context.smooth, "detail");
  advector.prepare(rowsOf(foamDetail, first));
  return (time: number, target: Uint8Array): void => {
    const { strength } = motion.at(time);
    const pixels = rowsOf(target, top + first);
    if (strength > 0) advector.draw(momentAt(time), pixels, pixels, Math.min(1, strength));
  };
}
