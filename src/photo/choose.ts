// Chooses a preset for what a photo shows. It prefers a calm result that is right to a lively one that gives itself away.

import { lerp, smoothstep, square } from "../maths/scalar.js";
import type { Point } from "../raster/polygon.js";
import { ABOVE_THE_PICTURE, FORESHORTENING, firstRowOfWater, RIVER_GAP } from "../water/perspective.js";
import { windAlong } from "../water/wind/direction.js";
import { type Arrow, arrowsDown, arrowsIn, fallsIn } from "./arrows.js";
import { centreOf } from "./lines.js";
import { type Kind, kindOf, meanOf, meanOverWater, type Patch, type PatchGrid } from "./patch-grid.js";
import { shoreIn } from "./shore.js";

export interface Choice {
  readonly kind: Kind;
  /** In words, such as "waves, with surf on the sand". */
  readonly summary: string;
  /** As a file would hold it. */
  readonly preset: {
    readonly extends: string;
    readonly coordinates?: "picture";
    readonly params: object;
    readonly post?: readonly object[];
    readonly output?: string;
  };
}

const MASK = { method: "model" };
/** The units across the photo's longer side, in the presets that are extended. */
const DESIGN_SIDE = 800;
/** The usual wind, in degrees. It blows from the far shore, and a little from the left. */
const USUAL_WIND = 345;
const MOST_PASSES = 3;
/**
 * A pixel of at least `BURNT` is clipped to white. The sun is taken to shine on the water if the share `SUNLIT` of it
 * is clipped.
 */
const BURNT = 248;
const SUNLIT = 0.002;

/** Ripples change by this many levels from row to row, and have this many times the energy down that they have across. */
const RIPPLED = { slope: 5, levelness: 4 };

const rounded = (value: number) => Math.round(20 * value) / 20;

/** The top of some patches' water as a share of the photo's height, unless it reaches the top. */
function topOf(water: readonly Patch[], grid: PatchGrid): number | undefined {
  const { light, wet } = grid;
  const firstRow = Math.max(0, Math.min(...water.map(({ centre }) => centre[1])) - 1.5);
  const y = firstRowOfWater({ ...light, bytes: wet }, Math.floor((firstRow * light.height) / grid.height));
  return y === undefined ? undefined : grid.onPhoto([0, (y * grid.height) / light.height])[1];
}

/** From 0 for water beyond a foreground to 1 for water that comes up to the camera. */
function nearnessOf({ patches, width }: PatchGrid): number {
  return smoothstep(
    0.1,
    0.7,
    meanOf(patches.slice(-2 * width), ({ water }) => water),
  );
}

/** Glints belong under a sun, whose reflection is a narrow path of burnt-out water. */
function sunOn({ light, wet, width, onPhoto }: PatchGrid) {
  const columns = [...wet.keys()]
    .filter((at) => wet[at] && light.bytes[at] >= BURNT)
    .map((at) => (at % light.width) / light.width);
  const middle = meanOf(columns, (x) => x);
  const isNarrow = meanOf(columns, (x) => Math.abs(x - middle)) < 0.05;
  return isNarrow && columns.length > SUNLIT * wet.reduce((sum, isWet) => sum + isWet, 0)
    ? { glints: 0.4, x: onPhoto([middle * width, 0])[0] }
    : { glints: 0 };
}

function written(arrows: readonly Arrow[], grid: PatchGrid) {
  return arrows.map(({ points, speed }) =>
    speed === 1 ? points.map(grid.onPhoto) : { points: points.map(grid.onPhoto), speed },
  );
}

function boxRound(fall: readonly Patch[]) {
  const [xs, ys] = [0, 1].map((axis) => fall.map(({ centre }) => centre[axis]));
  return {
    left: Math.min(...xs) - 1,
    right: Math.max(...xs) + 1,
    top: Math.min(...ys) - 1.5,
    bottom: Math.max(...ys) + 0.5,
  };
}

/** A `flow` pass for a waterfall, for photos whose main effect is a sea or a lake. */
function passFor(fall: readonly Patch[], grid: PatchGrid) {
  const { left, right, top, bottom } = boxRound(fall);
  const corners: Point[] = [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ];
  const mask = { ...MASK, within: corners.map(grid.onPhoto) };
  return {
    effect: "flow",
    params: {
      mask,
      maskFeather: 2,
      calmGreys: true,
      arrows: written(arrowsDown(fall, grid), grid),
      carry: "detail",
      speed: 0.5,
      streaks: 0.6,
    },
  };
}

/** An exact land stroke over a fall, which keeps the main effect's waves off it. */
function coverFor(fall: readonly Patch[], grid: PatchGrid) {
  const { left, right, top, bottom } = boxRound(fall);
  const radius = Math.min(right - left, bottom - top) / 2;
  const ends: Point[] = [
    [left + radius, top + radius],
    [right - radius, bottom - radius],
  ];
  return {
    points: ends.map(grid.onPhoto),
    width: Math.round((2 * radius * DESIGN_SIDE) / Math.max(grid.width, grid.height)),
    exact: true,
  };
}

/** Waves go toward the sand, or seen from above toward any land. Otherwise they come toward the viewer. */
function windToward(land: readonly Patch[], water: readonly Patch[], isAbove: boolean): number {
  if (land.length === 0) return USUAL_WIND;
  const [to, from] = [land, water].map((patches) => centreOf(patches.map(({ centre }) => centre)));
  return windAlong([to[0] - from[0], (isAbove ? 1 : FORESHORTENING) * (to[1] - from[1])]).direction;
}

function running(grid: PatchGrid, water: readonly Patch[], isAbove: boolean): Omit<Choice, "kind"> {
  const top = topOf(water, grid) ?? 0;
  const falling = fallsIn(grid).flat().length / water.length;
  // A fall is upright, so it is as near at its top as at its foot.
  const horizon = isAbove || falling > 0.5 ? false : rounded(Math.max(-1, top - (RIVER_GAP + 3 * falling) * (1 - top)));
  const params = {
    mask: MASK,
    calmGreys: true,
    horizon,
    arrows: written(arrowsIn(grid, isAbove), grid),
    speed: 0.6,
    streaks: falling > 0.1 ? 0.6 : 0.5,
  };
  return {
    summary: falling > 0 ? "running water, with a fall" : "running water",
    preset: { extends: "builtin:river", params },
  };
}

function still(grid: PatchGrid, water: readonly Patch[]): Omit<Choice, "kind"> {
  const nearness = nearnessOf(grid);
  const wind = { strength: rounded(lerp(0.2, 0.25, nearness)) };
  const params = {
    mask: MASK,
    calmGreys: true,
    horizon: topOf(water, grid) ?? 0,
    wind,
    waveSize: rounded(lerp(0.35, 0.7, nearness)),
    sun: sunOn(grid),
  };
  return { summary: "still water", preset: { extends: "builtin:lake-photo", params } };
}

function waves(grid: PatchGrid, water: readonly Patch[], isAbove: boolean): Omit<Choice, "kind"> {
  const shore = shoreIn(grid).map((stroke) => stroke.map(grid.onPhoto));
  const land = grid.patches.filter((patch) => patch.water === 0 && (isAbove || (shore.length > 0 && patch.sand > 0)));
  const params = {
    mask: MASK,
    horizon: !isAbove && (topOf(water, grid) ?? ABOVE_THE_PICTURE),
    wind: { direction: windToward(land, water, isAbove) },
    // Water beyond a foreground is far off, so its waves are large and slow.
    waveSize: isAbove || shore.length > 0 ? 1.2 : rounded(lerp(2, 1.2, nearnessOf(grid))),
    strength: isAbove ? 0.65 : 0.8,
    faithful: true,
    calmGreys: true,
    ...(shore.length > 0 && { shore, surf: isAbove ? 0.45 : 0.7 }),
  };
  const summary = `waves${isAbove ? " seen from above" : ""}${shore.length > 0 ? ", with surf on the sand" : ""}`;
  return { summary, preset: { extends: "builtin:sea", params } };
}

/** A mirror shows edges of every direction, and mostly smooth sky. Ripples are fine, level lines nearly everywhere. */
function isRippled(water: readonly Patch[]): boolean {
  const open = water.filter((patch) => patch.water > 0.95);
  const rippled = open.filter(({ slopes: [xx, , yy] }) => yy > square(RIPPLED.slope) && yy > RIPPLED.levelness * xx);
  return 2 * rippled.length > open.length;
}

/** With `wanted`, the water is taken for that kind. */
export function choose(grid: PatchGrid, wanted?: Kind): Choice {
  const falls = fallsIn(grid);
  const water = grid.patches.filter((patch) => patch.water > 0);
  const level = water.filter((patch) => patch.water > 0.5 && !falls.some((fall) => fall.includes(patch)));
  const isAbove = meanOverWater(water, ({ above }) => above) > 0;
  const found = wanted ?? kindOf(falls.length > 0 && level.length > water.length / 3 ? level : water);
  if (found === "running") return { kind: found, ...running(grid, water, isAbove) };
  // A lake's waves lie in perspective, and cannot move a photo's own ripples. In both cases `sea` does better.
  const kind = wanted ?? (isAbove || isRippled(level) ? "waves" : found);
  const { summary, preset } = (kind === "still" ? still : waves)(
    grid,
    falls.length > 0 && level.length > 0 ? level : water,
    isAbove,
  );
  if (falls.length === 0) return { kind, summary, preset };
  const largest = falls.slice(0, MOST_PASSES);
  const params = { ...preset.params, mask: { ...MASK, land: largest.map((fall) => coverFor(fall, grid)) } };
  return {
    kind,
    summary: `${summary}, and a fall`,
    preset: { ...preset, params, post: largest.map((fall) => passFor(fall, grid)) },
  };
}

export function describeChoice({ summary, preset }: Choice): string {
  return `chose ${summary} (${preset.extends})`;
}
