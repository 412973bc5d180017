import type { Camera } from "./camera.js";
import { CORNER, placeCorners } from "./corners.js";
import type { Ground } from "./ground.js";
import type { Surface } from "./mesh.js";
import type { Params } from "./params.js";
import { silhouetteSmoother } from "./silhouettes.js";
import { type Canvas, trianglePainter } from "./triangle.js";

/** Returns what draws a surface over the backdrop. Both sides of a face show, so the camera may be anywhere. */
export function surfacePainter(side: number, ground: Ground, canvas: Canvas) {
  const corners = new Float64Array(CORNER * side * side);
  const drawTriangles = trianglePainter(corners, ground, canvas);
  const smoothSilhouettes = canvas.smooth ? silhouetteSmoother(corners, canvas) : undefined;
  // The usual camera is past the last row. From that end, the depth test spares hidden pixels their shading.
  const cells = [...Array(side * (side - 1)).keys()].filter((cell) => cell % side !== side - 1).reverse();
  const triangles = Int32Array.from(
    cells.flatMap((cell) => [cell, cell + 1, cell + side, cell + side + 1, cell + side, cell + 1]),
    (vertex) => CORNER * vertex,
  );

  return (mesh: Surface, camera: Camera, params: Params): void => {
    placeCorners(mesh, ground, camera, params, corners);
    canvas.rgba.set(canvas.backdrop);
    canvas.depth.fill(Infinity);
    drawTriangles(triangles, camera, params);
    smoothSilhouettes?.(triangles, camera, (some, shifted) => drawTriangles(some, shifted, params));
  };
}
