import { clamp, lerp, magnitude, smoothstep } from "../../maths/scalar.js";
import { cross, type Vector } from "../../maths/vector.js";
import { fogAt, reflectance } from "./atmosphere.js";
import type { Camera } from "./camera.js";
import { CELL_ORIGINS, CENTRE, SIDE, SPACING, TRIANGLES, VERTICES } from "./grid.js";
import type { Ground } from "./ground.js";
import type { Mesh } from "./mesh.js";
import type { Params } from "./params.js";
import { clipAndProject, scanConvex } from "./raster.js";

/** Cells from the centre at which the terrain starts to fade into the backdrop. It is gone at the window's edge. */
const RIM_START = 13;

const WIRE_WHITE = 255;
const CREST_GLOW = 0.24;
/** The displacement that gets the full glow, in world units. */
const CREST_HEIGHT = 64;

/** For each vertex, how much of the terrain shows against the backdrop. */
const OPACITY = new Float64Array(VERTICES).map((_, vertex) =>
  smoothstep(CENTRE, RIM_START, magnitude((vertex % SIDE) - CENTRE, Math.floor(vertex / SIDE) - CENTRE)),
);

/** A vertex, ready to draw. A pixel is its texel times the light, plus haze, faded by opacity. */
interface Corner {
  readonly view: Vector;
  readonly u: number;
  readonly v: number;
  readonly red: number;
  readonly green: number;
  readonly blue: number;
  readonly haze: number;
  readonly opacity: number;
}

export interface Canvas {
  /** Three bytes a pixel. */
  readonly rgb: Uint8ClampedArray;
  readonly backdrop: Uint8Array;
  readonly depth: Float32Array;
  /** Scratch space: two numbers a row. */
  readonly spans: Int32Array;
}

function cornerAt(vertex: number, mesh: Mesh, ground: Ground, camera: Camera, params: Params): Corner {
  const { eye, right, down, forward } = camera;
  const column = vertex % SIDE;
  const row = Math.floor(vertex / SIDE);
  const x = column * SPACING - eye[0];
  const y = mesh.y[vertex] - eye[1];
  const z = row * SPACING - eye[2];
  const along = (axis: Vector) => x * axis[0] + y * axis[1] + z * axis[2];
  const distance = magnitude(x, y, z) || 1;
  const at = vertex * 3;
  const facing = -(x * mesh.normals[at] + y * mesh.normals[at + 1] + z * mesh.normals[at + 2]) / distance;
  const mirrored = ground.wet[vertex] ? reflectance(facing, params.reflection) : 0;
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
    opacity: OPACITY[vertex],
  };
}

/** `a` is at the right angle, so the sides from it lie on the grid. */
function drawTriangle(a: Corner, b: Corner, c: Corner, ground: Ground, camera: Camera, params: Params, canvas: Canvas) {
  const outline = clipAndProject([a.view, b.view, c.view], camera);
  if (outline.length === 0) return;
  const { width, height, focal } = camera;
  const { rgb, backdrop, depth, spans } = canvas;
  const { mipmaps } = ground;
  const { wireframe } = params;
  const fading = a.opacity + b.opacity + c.opacity < 3;
  const { 0: hazeRed, 1: hazeGreen, 2: hazeBlue } = params.fog.colour;
  const lastTexel = mipmaps[0].width - 1;
  /** The depth at which a texel of the first mipmap shrinks to a pixel. */
  const texelDepth = (focal * SPACING) / ground.texelsPerCell;

  // A ray's products with these are its barycentric weights, up to a common factor. They are linear on the screen,
  // hold for a clipped triangle too, and dividing by their sum is the perspective correction.
  const towardA = cross(b.view, c.view);
  const towardB = cross(c.view, a.view);
  const towardC = cross(a.view, b.view);
  const volume = a.view[0] * towardA[0] + a.view[1] * towardA[1] + a.view[2] * towardA[2];
  const stepA = towardA[0] / focal;
  const stepB = towardB[0] / focal;
  const stepC = towardC[0] / focal;
  const wireB = (0.501 * Math.max(Math.abs(towardB[0]), Math.abs(towardB[1]))) / focal;
  const wireC = (0.501 * Math.max(Math.abs(towardC[0]), Math.abs(towardC[1]))) / focal;

  const [top, end] = scanConvex(outline, camera, spans);
  for (let y = top; y < end; y++) {
    const left = spans[2 * y];
    const right = spans[2 * y + 1];
    const aside = (left + 0.5 - width / 2) / focal;
    const below = (y + 0.5 - height / 2) / focal;
    let rawA = towardA[0] * aside + towardA[1] * below + towardA[2];
    let rawB = towardB[0] * aside + towardB[1] * below + towardB[2];
    let rawC = towardC[0] * aside + towardC[1] * below + towardC[2];
    for (
      let pixel = y * width + left;
      pixel < y * width + right;
      pixel++, rawA += stepA, rawB += stepB, rawC += stepC
    ) {
      const share = 1 / (rawA + rawB + rawC);
      const z = volume * share;
      if (!(z > 0 && z < depth[pixel])) continue;
      depth[pixel] = z;
      // Rounding can put a pixel a hair outside its triangle. Colours clamp as they are stored, and so do texels here.
      const wb = rawB * share;
      const wc = rawC * share;
      const wa = 1 - wb - wc;
      const level = z < texelDepth ? 0 : z < 2 * texelDepth ? 1 : 2;
      const { data, width: side } = mipmaps[level];
      const u = clamp((a.u * wa + b.u * wb + c.u * wc) | 0, 0, lastTexel) >> level;
      const v = clamp((a.v * wa + b.v * wb + c.v * wc) | 0, 0, lastTexel) >> level;
      const texel = (v * side + u) * 4;
      const haze = a.haze * wa + b.haze * wb + c.haze * wc;
      let red = data[texel] * (a.red * wa + b.red * wb + c.red * wc) + hazeRed * haze;
      let green = data[texel + 1] * (a.green * wa + b.green * wb + c.green * wc) + hazeGreen * haze;
      let blue = data[texel + 2] * (a.blue * wa + b.blue * wb + c.blue * wc) + hazeBlue * haze;
      if (wireframe && (Math.abs(rawB) < wireB || Math.abs(rawC) < wireC)) red = green = blue = WIRE_WHITE;
      const at = pixel * 3;
      if (fading) {
        const opacity = a.opacity * wa + b.opacity * wb + c.opacity * wc;
        red = lerp(backdrop[at], red, opacity);
        green = lerp(backdrop[at + 1], green, opacity);
        blue = lerp(backdrop[at + 2], blue, opacity);
      }
      rgb[at] = red | 0;
      rgb[at + 1] = green | 0;
      rgb[at + 2] = blue | 0;
    }
  }
}

/** Draws the mesh over the backdrop. Both sides of a face show, so the camera may be anywhere. */
export function drawSurface(mesh: Mesh, ground: Ground, camera: Camera, params: Params, canvas: Canvas): void {
  canvas.rgb.set(canvas.backdrop);
  canvas.depth.fill(Infinity);
  const corners: Corner[] = [];
  for (let vertex = 0; vertex < VERTICES; vertex++) corners.push(cornerAt(vertex, mesh, ground, camera, params));
  // The usual camera is past the last row. From that end, the depth test spares hidden pixels their shading.
  for (let index = CELL_ORIGINS.length - 1; index >= 0; index--) {
    const cell = CELL_ORIGINS[index];
    for (const triangle of TRIANGLES) {
      const a = corners[cell + triangle[0]];
      const b = corners[cell + triangle[1]];
      const c = corners[cell + triangle[2]];
      if (a.opacity + b.opacity + c.opacity > 0) drawTriangle(a, b, c, ground, camera, params, canvas);
    }
  }
}
