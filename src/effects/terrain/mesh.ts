import { clamp, magnitude, square } from "../../maths/scalar.js";
import { sin, TURN } from "../../maths/trig.js";
import type { Vector } from "../../maths/vector.js";
import type { Rgb } from "../../raster/colour.js";
import {
  CELL_ORIGINS,
  CENTRE,
  CORNERS,
  HEIGHT_BITS,
  type Patch,
  SIDE,
  SPACING,
  TILE_BITS,
  TRIANGLES,
  VERTICES,
} from "./grid.js";

export const WAVE_PERIOD = 2048;
const SINE = Float32Array.from({ length: WAVE_PERIOD }, (_, phase) => sin((TURN * phase) / WAVE_PERIOD));

/** The arrays go by vertex, and a cell by its first vertex. Vectors and colours take three places each. */
export interface Surface {
  /** Vertices along each side, and how many of their steps make one cell of the map. */
  readonly side: number;
  readonly perCell: number;
  /** The y of each vertex at rest, and now. */
  readonly base: Float64Array;
  readonly y: Float64Array;
  /** From 0 on land to 1 on water. */
  readonly wet: Float64Array;
  readonly normals: Float64Array;
  readonly light: Uint8Array;
}

/** The engine's own 33x33 surface. */
export interface Mesh extends Surface {
  readonly waterCells: readonly number[];
  /** Cells whose normals and light are out of date. */
  readonly dirty: Uint8Array;
  /** Two a cell. */
  readonly faceNormals: Float64Array;
}

export interface WaveShape {
  readonly waveAmp: number;
  readonly waveFreq: number;
  readonly centering: number;
  /** The frame number times the speed. */
  readonly phase: number;
}

export interface Lights {
  readonly ambient: Rgb;
  readonly sun: Rgb;
  /** A unit vector toward the sun. */
  readonly toSun: Vector;
}

/** A mesh at rest, with every cell dirty. */
export function createMesh({ heights, tiles }: Patch, table: readonly number[], waterTiles: readonly number[]): Mesh {
  const base = Float64Array.from(heights, (byte) => table[byte & HEIGHT_BITS]);
  const isWater = (vertex: number) => waterTiles.includes(tiles[vertex] & TILE_BITS);
  return {
    side: SIDE,
    perCell: 1,
    wet: new Float64Array(VERTICES).map((_, vertex) => Number(isWater(vertex))),
    base,
    y: base.slice(),
    waterCells: CELL_ORIGINS.filter((cell) => CORNERS.every((corner) => isWater(cell + corner))),
    dirty: new Uint8Array(VERTICES).fill(1),
    faceNormals: new Float64Array(VERTICES * 6),
    normals: new Float64Array(VERTICES * 3),
    light: new Uint8Array(VERTICES * 3),
  };
}

/** Moves the corners of water cells, and marks those cells and their neighbours dirty. */
export function displace(
  { base, y, waterCells, dirty }: Mesh,
  { waveAmp, waveFreq, centering, phase }: WaveShape,
): void {
  const moved = new Uint8Array(VERTICES);
  for (const cell of waterCells) {
    for (const corner of CORNERS) {
      const vertex = cell + corner;
      if (moved[vertex]++) continue;
      const distanceSquared = square((vertex % SIDE) - CENTRE) + square(Math.floor(vertex / SIDE) - CENTRE);
      const entry = Math.floor(distanceSquared * waveFreq + phase) & (WAVE_PERIOD - 1);
      y[vertex] = base[vertex] + SINE[entry] * waveAmp - waveAmp * centering;
      // The cells that share this vertex. At the left edge this marks an index that is no cell, which is harmless.
      for (const back of CORNERS) if (vertex >= back) dirty[vertex - back] = 1;
    }
  }
}

/** The upward unit normal of a surface on which y grows by these amounts over one cell. */
function storeNormal(target: Float64Array, at: number, alongX: number, alongZ: number): void {
  const length = magnitude(alongX, SPACING, alongZ);
  target[at] = alongX / length;
  target[at + 1] = -SPACING / length;
  target[at + 2] = alongZ / length;
}

/** Averages the faces round a vertex. Those of cells that do not exist are zero. */
function lightVertex(mesh: Mesh, vertex: number, lights: Lights): void {
  const { faceNormals } = mesh;
  let x = 0;
  let y = 0;
  let z = 0;
  for (let face = 0; face < 2; face++) {
    for (const corner of TRIANGLES[face]) {
      if (vertex < corner) continue;
      const at = (vertex - corner) * 6 + face * 3;
      x += faceNormals[at];
      y += faceNormals[at + 1];
      z += faceNormals[at + 2];
    }
  }
  setNormal(mesh, vertex, x, y, z, lights);
}

/** Stores a vertex's normal, which may be given at any length, and lights it. */
export function setNormal(
  { normals, light }: Surface,
  vertex: number,
  x: number,
  y: number,
  z: number,
  lights: Lights,
): void {
  const { ambient, sun, toSun } = lights;
  const length = magnitude(x, y, z);
  normals[vertex * 3] = x / length;
  normals[vertex * 3 + 1] = y / length;
  normals[vertex * 3 + 2] = z / length;
  const facing = Math.max(0, (x * toSun[0] + y * toSun[1] + z * toSun[2]) / length);
  for (let channel = 0; channel < 3; channel++) {
    light[vertex * 3 + channel] = clamp(Math.round(ambient[channel] + sun[channel] * facing), 0, 255);
  }
}

/** Brings the normals and light of dirty cells up to date, and clears the flags. */
export function relight(mesh: Mesh, lights: Lights): void {
  const { y, dirty, faceNormals } = mesh;
  const stale = new Uint8Array(VERTICES);
  for (const cell of CELL_ORIGINS) {
    if (!dirty[cell]) continue;
    const last = cell + SIDE + 1;
    storeNormal(faceNormals, cell * 6, y[cell + 1] - y[cell], y[cell + SIDE] - y[cell]);
    storeNormal(faceNormals, cell * 6 + 3, y[last] - y[last - 1], y[last] - y[last - SIDE]);
    for (const corner of CORNERS) stale[cell + corner] = 1;
  }
  for (let vertex = 0; vertex < VERTICES; vertex++) if (stale[vertex]) lightVertex(mesh, vertex, lights);
  dirty.fill(0);
}
