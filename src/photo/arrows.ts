// Which way running water goes: down each fall, along the photo's own streaks, along the channel, and toward the viewer.

import { clamp, lerp, magnitude } from "../maths/scalar.js";
import type { Point } from "../raster/polygon.js";
import { FORESHORTENING } from "../water/perspective.js";
import { type Axis, centreLine, centreOf, majorAxis, principalAxis } from "./lines.js";
import { groupsOf, kindOf, meanOf, meanOverWater, type Patch, type PatchGrid } from "./patch-grid.js";

export interface Arrow {
  readonly points: readonly Point[];
  readonly speed: number;
}

const DOWN: Point = [0, 1];
/** A fall goes this many times as fast as the river below it. */
const FALL_SPEED = 2;
/** The fewest patches that get an arrow. */
const LEAST_PATCHES = 3;
/** A waterfall is a group of patches that each hold this share of water, of which one has these log-odds. */
const FALL = { leastWater: 0.03, leastPatches: 2, logOdds: 1 };
/** A river crosses the frame if its far bank spans this share of the width, and is nearly straight. */
const FAR_BANK = { leastSpan: 0.85, leastCoherence: 0.97 };
/** Streaks are looked for in squares of this many patches. */
const TILE = 7;
/**
 * The least coherence of the structure tensor for water to count as streaked, and of a stretch's shape for it to count
 * as a channel.
 */
const STREAKED = 0.35;
const ELONGATED = 0.5;
/** Ripples that are seen at a slant lie level. So a streak must go down by this share of its length. */
const LEAST_DESCENT = 0.3;

const centresOf = (patches: readonly Patch[]) => patches.map(({ centre }) => centre);

const unit = ([x, y]: Point): Point => [x / magnitude(x, y), y / magnitude(x, y)];

/** The direction of the streaks, which is perpendicular to the brightness gradient. */
function streaksIn(patches: readonly Patch[]): Axis {
  const [xx, xy, yy] = [0, 1, 2].map((part) => meanOverWater(patches, ({ slopes }) => slopes[part]));
  return majorAxis(yy, -xy, xx);
}

/** An arrow that lies mostly on land would tell the mask that there is water there. */
function liesOnWater(points: readonly Point[], grid: PatchGrid): boolean {
  const samples = points
    .slice(1)
    .flatMap(([x, y], from) =>
      Array.from(
        { length: 17 },
        (_, step): Point => [lerp(points[from][0], x, step / 16), lerp(points[from][1], y, step / 16)],
      ),
    );
  return meanOf(samples, grid.wetAt) > 0.8;
}

/** The longest short arrow that lies on water, as near the middle of some patches as there is one. */
function shortArrow(patches: readonly Patch[], [across, down]: Point, speed: number, grid: PatchGrid): Arrow[] {
  const [middleX, middleY] = centreOf(centresOf(patches));
  const offCentre = ([x, y]: Point) => magnitude(x - middleX, y - middleY);
  // A thin fall may miss the middle of every patch.
  const places = centresOf(patches).flatMap(([x, y]) =>
    [0, -0.2, 0.2, -0.4, 0.4].map((aside): Point => [x + aside, y]),
  );
  places.sort((a, b) => offCentre(a) - offCentre(b));
  const lines = [1.2, 0.4].flatMap((half) =>
    places.map(([x, y]) => [-half, half].map((length): Point => [x + length * across, y + length * down])),
  );
  const points = lines.find((line) => liesOnWater(line, grid));
  return points ? [{ points, speed }] : [];
}

/** Leaves out each arrow that only repeats the one nearest to it, so that the preset stays short. */
function thinned(arrows: readonly Arrow[]): Arrow[] {
  const wayOf = ({ points: [[x0, y0], [x1, y1]] }: Arrow) => unit([x1 - x0, y1 - y0]);
  const apart = (a: Point, b: Point) => magnitude(a[0] - b[0], a[1] - b[1]);
  const kept: Arrow[] = [];
  for (const arrow of arrows) {
    const distance = ({ points }: Arrow) => apart(points[0], arrow.points[0]);
    const [nearest] = kept.toSorted((a, b) => distance(a) - distance(b));
    if (!nearest || distance(nearest) >= 2 * TILE || apart(wayOf(nearest), wayOf(arrow)) >= 0.25) kept.push(arrow);
  }
  return kept;
}

function tilesOf(patches: readonly Patch[]): Patch[][] {
  const tileOf = ({ centre }: Patch) => centre.map((position) => Math.floor(position / TILE)).join();
  return [...new Set(patches.map(tileOf))].map((tile) => patches.filter((patch) => tileOf(patch) === tile));
}

/** The patches of each waterfall. */
export function fallsIn(grid: PatchGrid): Patch[][] {
  const likely = grid.patches.filter(({ water, fall }) => water > FALL.leastWater && fall > 0);
  return groupsOf(likely, grid).filter(
    (group) => group.length >= FALL.leastPatches && group.some(({ fall }) => fall > FALL.logOdds),
  );
}

export function arrowsDown(fall: readonly Patch[], grid: PatchGrid): Arrow[] {
  const large = tilesOf(fall).filter((tile) => tile.length >= LEAST_PATCHES);
  const arrows = (large.length > 0 ? large : [fall]).flatMap((tile) => {
    const { direction, coherence } = streaksIn(tile);
    return shortArrow(
      tile,
      coherence > STREAKED / 2 && direction[1] > 2 * LEAST_DESCENT ? direction : DOWN,
      FALL_SPEED,
      grid,
    );
  });
  return thinned(arrows);
}

/** The direction of the far bank, if the river crosses the frame. One that comes toward the viewer has a V there instead. */
function farBankOf(stretch: readonly Patch[], grid: PatchGrid): Point | undefined {
  const highest = new Map<number, Point>();
  for (const { centre } of stretch) if (!highest.has(centre[0])) highest.set(centre[0], centre);
  const bank = [...highest.values()].filter(([, y]) => y > 1);
  const { direction, coherence } = principalAxis(bank);
  return bank.length >= FAR_BANK.leastSpan * grid.width && coherence >= FAR_BANK.leastCoherence ? direction : undefined;
}

/** The way that a stretch of water goes as a whole. */
function channelOf(stretch: readonly Patch[], isAbove: boolean): Point {
  const depth = isAbove ? 1 : FORESHORTENING;
  const { direction, coherence } = principalAxis(centresOf(stretch).map(([x, y]) => [x, depth * y]));
  return coherence < ELONGATED ? DOWN : unit([direction[0], direction[1] / depth]);
}

/** Water spreads from the foot of a fall, and what lies above that runs toward it. */
function arrowsAround(stretch: readonly Patch[], feet: readonly Point[], grid: PatchGrid): Arrow[] {
  const tiles = tilesOf(stretch).filter((tile) => tile.length >= TILE);
  return tiles.flatMap((tile) => {
    const [x, y] = centreOf(centresOf(tile));
    const ways = feet
      .map(([fromX, fromY]): Point => [x - fromX, y - fromY])
      .sort((a, b) => magnitude(...a) - magnitude(...b));
    const [across, down] = centreOf(ways.slice(0, TILE));
    const isUpstream = -down > Math.abs(across) / 2;
    return shortArrow(tile, unit(isUpstream ? [-across, -down] : [across, Math.max(down, 0) + 0.5]), 1, grid);
  });
}

function arrowsAlong(stretch: readonly Patch[], isAbove: boolean, grid: PatchGrid): Arrow[] {
  const farBank = isAbove ? undefined : farBankOf(stretch, grid);
  if (farBank) return shortArrow(stretch, farBank, 1, grid);
  const channel = channelOf(stretch, isAbove);
  const streaked = tilesOf(stretch).flatMap((tile) => {
    const { direction, coherence } = streaksIn(tile);
    const isStreaked = !isAbove && tile.length > 2 * TILE && coherence > STREAKED && direction[1] > LEAST_DESCENT;
    return isStreaked ? shortArrow(tile, direction, 1, grid) : [];
  });
  const line = centreLine(centresOf(stretch), channel, clamp(Math.round(Math.sqrt(stretch.length) / 3), 2, 5));
  const [first, last] = [line[0], line[line.length - 1]];
  // The middles of the slices wander where a bank does, so they count by half against a straight line.
  const points = line.map((point, at): Point => {
    const [x, y] = [0, 1].map((axis) => (point[axis] + lerp(first[axis], last[axis], at / (line.length - 1))) / 2);
    return [x, y];
  });
  const isLong = magnitude(last[0] - first[0], last[1] - first[1]) > 2;
  if (isLong && liesOnWater(points, grid)) return [{ points, speed: 1 }, ...streaked];
  return [...shortArrow(stretch, channel, 1, grid), ...streaked];
}

/** A stretch of water that is apart from the rest and does not run, such as a far bay, gets no arrow and stays still. */
export function arrowsIn(grid: PatchGrid, isAbove: boolean): Arrow[] {
  const falls = fallsIn(grid);
  const falling = falls.flat();
  const level = grid.patches.filter((patch) => patch.water > 0.3 && !falling.includes(patch));
  const stretches = groupsOf(level, grid).filter(
    (stretch, rank) =>
      (rank === 0 && falls.length === 0) ||
      (stretch.length >= 2 * LEAST_PATCHES && (rank === 0 || kindOf(stretch) === "running")),
  );
  const feet = centresOf(falling.filter(({ index }) => !falling.includes(grid.patches[index + grid.width])));
  const arrowsOn = (stretch: readonly Patch[]) => {
    const isBelowFall = stretch.some(({ centre: [x, y] }) =>
      feet.some((foot) => magnitude(foot[0] - x, foot[1] - y) < 2),
    );
    const around = isBelowFall ? arrowsAround(stretch, feet, grid) : [];
    return around.length > 0 ? around : arrowsAlong(stretch, isAbove, grid);
  };
  return [
    ...falls.flatMap((fall) => arrowsDown(fall, grid)),
    ...stretches.flatMap((stretch) => thinned(arrowsOn(stretch))),
  ];
}
