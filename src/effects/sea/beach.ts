// Works out, once, how a beach lies: what is sand and what stands on it, and which way the water runs up. The numbers
// were chosen by eye, on photos of beaches.

import { cacheable } from "../../cache.js";
import { magnitude, smoothstep } from "../../maths/scalar.js";
import type { Picture } from "../../raster/bitmap.js";
import { alongLine } from "../../raster/lines.js";
import { boxBlurred, type CoarseGrid, coarseGrid } from "../../raster/planes.js";
import type { Point } from "../../raster/polygon.js";
import { nearestWater } from "../../water/mask/distance.js";
import { fillOf } from "../../water/mask/moving.js";
import type { Perspective } from "../../water/perspective.js";

/** The lengths below are in units, of which the picture's longer side has this many. A cell is one unit, rounded to whole pixels. */
const GRID_SIDE = 200;
/** A stroke may lie this far from the water's edge. */
const SLACK = 14;
/** How far the nearest water runs up at a `surf` of 1, and how far out to sea it is drawn along. */
const RUN = 14;
const DRAWN_ALONG = 70;
/**
 * A pixel that differs from the sand by this many levels is an obstacle. Within `MARKED_REACH` of a land stroke, a
 * smaller difference is enough.
 */
const UNLIKE_SAND = 34;
const MARKED_REACH = 12;
/** The most candidates that are tried for the sand's colour. */
const MOST_TRIALS = 100;
/** Near an obstacle, the water's shift is limited to this share of the distance to it. */
const ROOM_USED = 0.6;
/** A shore counts as rocky if its commonest colour covers this many times as much as its median colour does. */
const ROCKY = 1.5;
/** A pixel is part of an obstacle only if this share of its neighbours are unlike sand too. */
const SOLID = 0.65;
/** The waterline is blurred this far before its direction is taken. */
const NORMAL_REACH = 12;
/** The height of a circle on the sand relative to its width, as it is drawn: `least` plus `gain` times the true aspect. */
const GROUND_ASPECT = { least: 0.32, gain: 0.8 };
/** Added to the perspective's scale, so that some water is drawn along at the horizon too. */
const FAR_SCALE = 0.15;

export interface Beach {
  /** For each cell: how far its water goes at the top of a full wave, in pixels. */
  readonly across: Float32Array;
  readonly down: Float32Array;
  /** For each pixel: how much of it moves with the water, from 0 on sand to 255. The edge is soft, and lies on the sand. */
  readonly cover: Uint8Array;
  /** 1 for each pixel that the water passes behind. */
  readonly obstacles: Uint8Array;
  /** Pairs of a pixel on or beside an obstacle, which must not be drawn along, and the one that stands in for it. */
  readonly standIns: Uint32Array;
}

export interface BeachGrid extends CoarseGrid {
  /** The side of a cell, in units. Lengths are measured by it, so that the surf is the same at every size. */
  readonly cellSide: number;
}

export function beachGrid(photo: Picture, { side }: Perspective): BeachGrid {
  const step = Math.max(1, Math.round(side / GRID_SIDE));
  return { ...coarseGrid(photo, step), cellSide: (step * GRID_SIDE) / side };
}

/** For each cell, the nearest one that is not 0, and the distance to it. */
function nearestOf(cells: Uint8Array, grid: BeachGrid) {
  const nearest = nearestWater(cells, grid);
  const hasAny = cells.includes(1);
  const distances = Float32Array.from(nearest, (other, cell) => {
    const rows = Math.floor(other / grid.width) - Math.floor(cell / grid.width);
    return hasAny ? grid.cellSide * magnitude((other % grid.width) - (cell % grid.width), rows) : Infinity;
  });
  return { nearest, distances };
}

function nearLines(lines: readonly (readonly Point[])[], grid: BeachGrid) {
  const cells = new Uint8Array(grid.width * grid.height);
  for (const line of lines) {
    const points = line.map(([x, y]): Point => [x / grid.step, y / grid.step]);
    alongLine(points, 0.75, grid, (cell) => {
      cells[cell] = 1;
    });
  }
  return nearestOf(cells, grid);
}

/** Damp sand and shade are darker, so brightness counts for less than colour. */
const difference = (red: number, green: number, blue: number) => magnitude(0.5 * green, red - green, blue - green);

/** The colour of the sand among those beside the shore: their median, or where rocks mislead that, the commonest. */
function sandColourOf(colours: readonly number[][]): { sand: number[]; isRocky: boolean } {
  const medianOf = (some: readonly number[][]) =>
    [0, 1, 2].map((channel) => Float32Array.from(some, (colour) => colour[channel]).sort()[some.length >> 1] ?? 0);
  const like = ([red, green, blue]: number[]) =>
    colours.filter((colour) => difference(colour[0] - red, colour[1] - green, colour[2] - blue) < UNLIKE_SAND / 3);
  const median = medianOf(colours);
  const trials = colours.filter((_, index) => index % Math.ceil(colours.length / MOST_TRIALS) === 0).map(like);
  const commonest = trials.reduce((most, alike) => (alike.length > most.length ? alike : most), []);
  const isRocky = commonest.length > ROCKY * like(median).length;
  return { sand: isRocky ? medianOf(commonest) : median, isRocky };
}

/** 1 for each pixel of what stands on the sand or in the water. Pebbles and the dark line under the foam are too small to count. */
function findObstacles(
  photo: Picture,
  wet: Uint8Array,
  toShore: Float32Array,
  land: readonly (readonly Point[])[],
  grid: BeachGrid,
): { obstacles: Uint8Array; isRocky: boolean } {
  const { width, data } = photo;
  const wetCells = grid.means(wet);
  const colours = [0, 1, 2].map((channel) => grid.means(wet.map((_, pixel) => data[4 * pixel + channel])));
  const beside = [...wetCells.keys()].filter((cell) => wetCells[cell] === 0 && toShore[cell] < SLACK);
  const { sand, isRocky } = sandColourOf(beside.map((cell) => colours.map((plane) => plane[cell])));
  const marked = nearLines(land, grid);
  // The strip between the water and the dry sand may be quite dark, and is sand all the same.
  const isSand = wetCells.map((wetShare, cell) =>
    Number(
      wetShare === 0 &&
        difference(colours[0][cell] - sand[0], colours[1][cell] - sand[1], colours[2][cell] - sand[2]) < UNLIKE_SAND,
    ),
  );
  const [nearSand, nearWater] = [isSand, wetCells].map((cells) => boxBlurred(cells, grid, 4));
  const unlike = new Float32Array(wet.length);
  for (let pixel = 0; pixel < wet.length; pixel++) {
    if (wet[pixel]) continue;
    const at = 4 * pixel;
    const cell = Math.floor(pixel / width / grid.step) * grid.width + Math.floor((pixel % width) / grid.step);
    const toSand = difference(data[at] - sand[0], data[at + 1] - sand[1], data[at + 2] - sand[2]);
    const stroke = marked.nearest[cell];
    const isMarked =
      marked.distances[cell] < MARKED_REACH &&
      toSand > UNLIKE_SAND / 3 &&
      toSand >
        difference(
          data[at] - colours[0][stroke],
          data[at + 1] - colours[1][stroke],
          data[at + 2] - colours[2][stroke],
        ) +
          5;
    unlike[pixel] = Number(
      toSand > UNLIKE_SAND * (nearSand[cell] > 0.03 && nearWater[cell] > 0.03 ? 2 : 1) || isMarked,
    );
  }
  const reach = Math.ceil(0.7 * grid.step);
  const bodies = boxBlurred(
    boxBlurred(unlike, photo, reach).map((share) => Number(share > SOLID)),
    photo,
    reach + 1,
  );
  return { obstacles: wet.map((_, pixel) => Number(unlike[pixel] > 0 && bodies[pixel] > 0.01)), isRocky };
}

/** Shortens the water's shifts toward each obstacle, so that none is drawn along and the water meets it with no edge. */
function easeOffAt(obstacles: Uint8Array, across: Float32Array, down: Float32Array, grid: BeachGrid): void {
  const { distances } = nearestOf(
    Uint8Array.from(grid.means(obstacles), (share) => Number(share > 0)),
    grid,
  );
  const room = boxBlurred(
    distances.map((units) => Math.min(units, GRID_SIDE)),
    grid,
    1,
  );
  for (let cell = 0; cell < room.length; cell++) {
    const most = (ROOM_USED * Math.max(0, room[cell] - 1) * grid.step) / grid.cellSide;
    const share = most / magnitude(most, magnitude(across[cell], down[cell]), 1e-6);
    across[cell] *= share;
    down[cell] *= share;
  }
}

/** Pairs of a pixel on or beside an obstacle, and the one that stands in for it as the water passes behind. */
function standInsFor(
  obstacles: Uint8Array,
  wet: Uint8Array,
  behind: Uint32Array,
  photo: Picture,
  grid: BeachGrid,
): Uint32Array {
  const fringe = boxBlurred(new Float32Array(obstacles), photo, grid.step);
  const clear = wet.map((isWet, pixel) => (isWet && fringe[pixel] < 0.01 ? 255 : 0));
  const fill = fillOf(clear, photo);
  const standIns: number[] = [];
  for (let pixel = 0; pixel < obstacles.length; pixel++) {
    const isSea = wet[behind[pixel]];
    if (obstacles[pixel] || (isSea && fringe[pixel] >= 0.01)) standIns.push(pixel, isSea ? fill[pixel] : behind[pixel]);
  }
  return Uint32Array.from(standIns);
}

interface BeachInputs {
  readonly photo: Picture;
  readonly wet: Uint8Array;
  readonly view: Perspective;
  /** Strokes, in pixels. */
  readonly shore: readonly (readonly Point[])[];
  readonly land: readonly (readonly Point[])[];
  readonly avoidsObstacles: boolean;
}

function surveyBeach({ photo, wet, view, shore, land, avoidsObstacles }: BeachInputs): Beach | false {
  const grid = beachGrid(photo, view);
  const toShore = nearLines(shore, grid).distances;
  const { obstacles, isRocky } = findObstacles(photo, wet, toShore, land, grid);
  // What an obstacle hides is taken to be whatever lies nearest beside it.
  const open = obstacles.map((isObstacle) => 1 - isObstacle);
  const behind = nearestWater(open, photo);
  const sea = Float32Array.from(behind, (pixel) => wet[pixel]);
  const seaCells = grid.means(sea);
  const inCells = (length: number) => Math.round(length / grid.cellSide);
  const broad = boxBlurred(boxBlurred(seaCells, grid, inCells(NORMAL_REACH)), grid, inCells(NORMAL_REACH));
  const soft = boxBlurred(seaCells, grid, 1);
  const edges = Uint8Array.from(soft, (share, cell) => Number(share > 0.2 && share < 0.8 && toShore[cell] < SLACK));
  if (!edges.includes(1)) return false;
  const waterline = nearestOf(edges, grid);

  const [across, down, reaches] = [0, 1, 2].map(() => new Float32Array(seaCells.length));
  for (let cell = 0; cell < seaCells.length; cell++) {
    const edge = waterline.nearest[cell];
    const [x, y] = [edge % grid.width, Math.floor(edge / grid.width)];
    const slopeX = broad[x > 0 ? edge - 1 : edge] - broad[x < grid.width - 1 ? edge + 1 : edge];
    const slopeY = (broad[edge - grid.width] ?? broad[edge]) - (broad[edge + grid.width] ?? broad[edge]);
    // The normal is taken on the ground, where a step toward the viewer shows shorter than one across.
    const aspect =
      view.horizon === undefined ? 1 : GROUND_ASPECT.least + GROUND_ASPECT.gain * view.aspectAt(y * grid.step);
    const length = magnitude(slopeX, aspect * slopeY, 1e-5);
    const scale = view.scaleAt(Math.floor(cell / grid.width) * grid.step);
    const outToSea =
      seaCells[cell] > 0.5 ? waterline.distances[cell] / (DRAWN_ALONG * (FAR_SCALE + scale) * Math.sqrt(aspect)) : 0;
    across[cell] = slopeX / length;
    down[cell] = (aspect * aspect * slopeY) / length;
    reaches[cell] =
      ((RUN * grid.step) / grid.cellSide) *
      scale *
      smoothstep(SLACK, SLACK / 2, toShore[edge]) *
      smoothstep(1, 0, outToSea) *
      smoothstep(4.5 * RUN, 4 * RUN, seaCells[cell] > 0.5 ? 0 : waterline.distances[cell]);
  }
  const smooth = (cells: Float32Array) =>
    boxBlurred(
      boxBlurred(
        cells.map((component, cell) => component * reaches[cell]),
        grid,
        inCells(4),
        inCells(3),
      ),
      grid,
      inCells(3),
      inCells(2),
    );
  const edge = boxBlurred(sea, photo, Math.ceil(1.5 * grid.step), grid.step);
  const shifts = { across: smooth(across), down: smooth(down) };
  // Among many rocks there is too little water to paint them over with, so the surf slows near them instead.
  const easesOff = isRocky || avoidsObstacles;
  if (easesOff) easeOffAt(obstacles, shifts.across, shifts.down, grid);
  return {
    ...shifts,
    cover: wet.map((_, pixel) => 255 * Math.max(sea[pixel], smoothstep(0.02, 0.4, edge[pixel]))),
    obstacles,
    standIns: easesOff ? new Uint32Array() : standInsFor(obstacles, wet, behind, photo, grid),
  };
}

/** The result is false if no water meets sand near the shore's strokes. */
export const beachOf = cacheable("beach", surveyBeach);
