// The stretches of a waterline that have sand behind them, and nothing else near.

import { clamp, magnitude } from "../maths/scalar.js";
import type { Point } from "../raster/polygon.js";
import { centreLine, principalAxis } from "./lines.js";
import { groupsOf, meanOverWater, type Patch, type PatchGrid } from "./patch-grid.js";

/** Land is sand from the first log-odds up, and is surely something else below the second. */
const SAND = 0.5;
const NO_SAND = -1;
/** Surf reaches about this share of the longer side beyond the end of its stroke, so all else must be as far away. */
const CLEARANCE = 0.07;
/** A shorter stretch than this many patches is not worth surf. */
const SHORTEST = 6;
/** The waterline is doubtful if the water within `reach` patches of the sand gets less than this share of the motion. */
const SURE_WATERLINE = { reach: 2.5, confidence: 0.86 };
/** A stroke has a point every so many patches. */
const STEP = 4;

export function shoreIn(grid: PatchGrid): Point[][] {
  const land = grid.patches.filter(({ water }) => water < 0.5);
  const sand = land.filter((patch) => patch.sand > SAND);
  const others = land.filter((patch) => patch.sand < NO_SAND);
  const isNear = ({ centre: [x, y] }: Patch, some: readonly Patch[], reach: number) =>
    some.some(({ centre }) => magnitude(centre[0] - x, centre[1] - y) <= reach);
  // Surf moves the mask's edge up the sand. Where that edge is not the real waterline, it would be seen for what it is.
  const shallows = grid.patches.filter((patch) => patch.water > 0 && isNear(patch, sand, SURE_WATERLINE.reach));
  if (meanOverWater(shallows, ({ confidence }) => confidence) < SURE_WATERLINE.confidence) return [];
  const clearance = CLEARANCE * Math.max(grid.width, grid.height);
  const edge = grid.patches.filter(
    (patch) => patch.water >= 0.5 && isNear(patch, sand, 1.5) && !isNear(patch, others, clearance),
  );
  return groupsOf(edge, grid)
    .filter((stretch) => stretch.length >= SHORTEST)
    .map((stretch) => {
      const points = stretch.map(({ centre }) => centre);
      const { direction } = principalAxis(points);
      // The ends are added, since the middles of the slices stop short of them.
      const fine = centreLine(points, direction, points.length);
      return [
        fine[0],
        ...centreLine(points, direction, clamp(Math.round(fine.length / STEP), 1, 8)),
        fine[fine.length - 1],
      ];
    });
}
