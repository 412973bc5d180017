// The mesh's vertices, ready to draw. A pixel is its texel times the light, plus haze, faded by opacity.

import { clamp, magnitude, smoothstep } from "../../maths/scalar.js";
import { fogAt, reflectance } from "./atmosphere.js";
import type { Camera } from "./camera.js";
import { CENTRE, SPACING } from "./grid.js";
import type { Ground } from "./ground.js";
import type { Surface } from "./mesh.js";
import type { Params } from "./params.js";

/** A corner is so many numbers: x, y and z in view space, and then those that are named here. */
export const CORNER = 10;
export const U = 3;
export const V = 4;
export const RED = 5;
export const GREEN = 6;
export const BLUE = 7;
export const HAZE = 8;
export const OPACITY = 9;

/** Cells from the centre at which the terrain starts to fade into the backdrop. It is gone at the window's edge. */
const RIM_START = 13;
const CREST_GLOW = 0.24;
/** The displacement that gets the full glow, in world units. */
const CREST_HEIGHT = 64;

export function placeCorners(
  mesh: Surface,
  { texelsPerCell }: Ground,
  camera: Camera,
  { reflection, fog }: Params,
  corners: Float64Array,
): void {
  const { eye, right, down, forward } = camera;
  const { side, perCell, normals, light } = mesh;
  for (let vertex = 0, at = 0; vertex < side * side; vertex++, at += CORNER) {
    const column = (vertex % side) / perCell;
    const row = Math.floor(vertex / side) / perCell;
    const x = column * SPACING - eye[0];
    const y = mesh.y[vertex] - eye[1];
    const z = row * SPACING - eye[2];
    const distance = magnitude(x, y, z) || 1;
    const facing = -(x * normals[3 * vertex] + y * normals[3 * vertex + 1] + z * normals[3 * vertex + 2]) / distance;
    const mirrored = mesh.wet[vertex] * reflectance(facing, reflection);
    // Light shines through a crest and is lost in a trough.
    const glow =
      1 + CREST_GLOW * Math.min(1, reflection) * clamp((mesh.base[vertex] - mesh.y[vertex]) / CREST_HEIGHT, -1, 1);
    const clear = (1 - mirrored) * (1 - fogAt(distance, fog.density));
    corners[at] = x * right[0] + y * right[1] + z * right[2];
    corners[at + 1] = x * down[0] + y * down[1] + z * down[2];
    corners[at + 2] = x * forward[0] + y * forward[1] + z * forward[2];
    corners[at + U] = column * texelsPerCell;
    corners[at + V] = row * texelsPerCell;
    for (let channel = 0; channel < 3; channel++)
      corners[at + RED + channel] = (light[3 * vertex + channel] * clear * glow) / 255;
    corners[at + HAZE] = 1 - clear;
    corners[at + OPACITY] = smoothstep(CENTRE, RIM_START, magnitude(column - CENTRE, row - CENTRE));
  }
}
