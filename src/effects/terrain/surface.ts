import { clamp, magnitude, smoothstep } from "../../maths/scalar.js";
import type { Vector } from "../../maths/vector.js";
import { fogAt, reflectance } from "./atmosphere.js";
import type { Camera } from "./camera.js";
import { CENTRE, SPACING } from "./grid.js";
import type { Ground } from "./ground.js";
import type { Surface } from "./mesh.js";
import type { Params } from "./params.js";
import { smoothSilhouettes } from "./silhouettes.js";
import { type Canvas, type Corner, drawTriangle } from "./triangle.js";

/** Cells from the centre at which the terrain starts to fade into the backdrop. It is gone at the window's edge. */
const RIM_START = 13;

const CREST_GLOW = 0.24;
/** The displacement that gets the full glow, in world units. */
const CREST_HEIGHT = 64;

function cornerAt(vertex: number, mesh: Surface, ground: Ground, camera: Camera, params: Params): Corner {
  const { eye, right, down, forward } = camera;
  const column = (vertex % mesh.side) / mesh.perCell;
  const row = Math.floor(vertex / mesh.side) / mesh.perCell;
  const x = column * SPACING - eye[0];
  const y = mesh.y[vertex] - eye[1];
  const z = row * SPACING - eye[2];
  const along = (axis: Vector) => x * axis[0] + y * axis[1] + z * axis[2];
  const distance = magnitude(x, y, z) || 1;
  const at = vertex * 3;
  const facing = -(x * mesh.normals[at] + y * mesh.normals[at + 1] + z * mesh.normals[at + 2]) / distance;
  const mirrored = mesh.wet[vertex] * reflectance(facing, params.reflection);
  // Light shines through a crest and is lost in a trough.
  const glow =
    1 + CREST_GLOW * Math.min(1, params.reflection) * clamp((mesh.base[vertex] - mesh.y[vertex]) / CREST_HEIGHT, -1, 1);
  const clear = (1 - mirrored) * (1 - fogAt(distance, params.fog.density));
  return {
    view: [along(right), along(down), along(forward)],
    u: column * ground.texelsPerCell,
    v: row * ground.texelsPerCell,
    red: (mesh.light[at] * clear * glow) / 255,
    green: (mesh.light[at + 1] * clear * glow) / 255,
    blue: (mesh.light[at + 2] * clear * glow) / 255,
    haze: 1 - clear,
    opacity: smoothstep(CENTRE, RIM_START, magnitude(column - CENTRE, row - CENTRE)),
  };
}

/** Draws the surface over the backdrop. Both sides of a face show, so the camera may be anywhere. */
export function drawSurface(mesh: Surface, ground: Ground, camera: Camera, params: Params, canvas: Canvas): void {
  const { side } = mesh;
  const corners: Corner[] = [];
  for (let vertex = 0; vertex < side * side; vertex++) corners.push(cornerAt(vertex, mesh, ground, camera, params));

  /** Returns a function that draws the triangles that have a wanted corner. */
  const drawerOf = (isWanted: (corner: Corner) => boolean) => {
    const wanted = corners.map(isWanted);
    return (view: Camera) => {
      const draw = (a: number, b: number, c: number) => {
        if (
          !(wanted[a] || wanted[b] || wanted[c]) ||
          corners[a].opacity + corners[b].opacity + corners[c].opacity === 0
        )
          return;
        drawTriangle(corners[a], corners[b], corners[c], ground, view, params, canvas);
      };
      // The usual camera is past the last row. From that end, the depth test spares hidden pixels their shading.
      for (let cell = side * (side - 1) - 2; cell >= 0; cell--) {
        if (cell % side === side - 1) continue;
        draw(cell, cell + 1, cell + side);
        draw(cell + side + 1, cell + side, cell + 1);
      }
    };
  };
  canvas.rgba.set(canvas.backdrop);
  canvas.depth.fill(Infinity);
  drawerOf(() => true)(camera);
  if (canvas.smooth) smoothSilhouettes(canvas, camera, drawerOf);
}
