import { clamp, lerp, magnitude } from "../../maths/scalar.js";
import { cross, type Vector } from "../../maths/vector.js";
import { trilinear } from "../../raster/bilinear.js";
import type { Camera } from "./camera.js";
import { CELLS, SPACING } from "./grid.js";
import type { Ground } from "./ground.js";
import type { Params } from "./params.js";
import { clipAndProject, scanConvex } from "./raster.js";

const WIRE_WHITE = 255;

/** A vertex, ready to draw. A pixel is its texel times the light, plus haze, faded by opacity. */
export interface Corner {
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
  readonly smooth: boolean;
  /** The width of the wireframe's lines, in pixels. */
  readonly lineWidth: number;
  readonly rgba: Uint8ClampedArray;
  readonly backdrop: Uint8Array;
  readonly depth: Float32Array;
  /** Scratch space: two numbers a row. */
  readonly spans: Int32Array;
}

/** How much of a pixel a line of the grid covers, given its place in cells and how that changes across and down. */
function wireCoverage(place: number, perColumn: number, perRow: number, lineWidth: number): number {
  return clamp(lineWidth / 2 + 0.5 - Math.abs(place - Math.round(place)) / magnitude(perColumn, perRow), 0, 1);
}

type Wires = Record<"a" | "b" | "c", Corner> &
  Record<"towardA" | "towardB" | "towardC", Vector> &
  Record<"focal" | "texelsPerCell" | "lineWidth", number>;

/** How much of a pixel the smooth lines along one axis cover. As a closure it would slow every triangle down. */
function wireAt(key: "u" | "v", place: number, share: number, wires: Wires): number {
  const { a, b, c, towardA, towardB, towardC, focal, texelsPerCell, lineWidth } = wires;
  const slope = (axis: number) =>
    (((a[key] - place) * towardA[axis] + (b[key] - place) * towardB[axis] + (c[key] - place) * towardC[axis]) * share) /
    (focal * texelsPerCell);
  return wireCoverage(place / texelsPerCell, slope(0), slope(1), lineWidth);
}

/** `a` is at the right angle, so the sides from it lie on the grid. */
export function drawTriangle(
  a: Corner,
  b: Corner,
  c: Corner,
  ground: Ground,
  camera: Camera,
  params: Params,
  canvas: Canvas,
) {
  const outline = clipAndProject([a.view, b.view, c.view], camera);
  const [top, end] = scanConvex(outline, camera, canvas.spans);
  if (top >= end) return;
  const { width, centre, focal } = camera;
  const { rgba, backdrop, depth, spans, smooth, lineWidth } = canvas;
  const { mipmaps, texelsPerCell } = ground;
  const { wireframe } = params;
  const fading = a.opacity + b.opacity + c.opacity < 3;
  const { 0: hazeRed, 1: hazeGreen, 2: hazeBlue } = params.fog.colour;
  const lastTexel = mipmaps[0].width - 1;
  /** The depth at which a texel of the first mipmap shrinks to a pixel. */
  const texelDepth = (focal * SPACING) / texelsPerCell;

  // A ray's products with these are its barycentric weights, up to a common factor. They are linear on the screen,
  // hold for a clipped triangle too, and dividing by their sum is the perspective correction.
  const towardA = cross(b.view, c.view);
  const towardB = cross(c.view, a.view);
  const towardC = cross(a.view, b.view);
  const volume = a.view[0] * towardA[0] + a.view[1] * towardA[1] + a.view[2] * towardA[2];
  const stepA = towardA[0] / focal;
  const stepB = towardB[0] / focal;
  const stepC = towardC[0] / focal;
  const wireB = (0.501 * lineWidth * Math.max(Math.abs(towardB[0]), Math.abs(towardB[1]))) / focal;
  const wireC = (0.501 * lineWidth * Math.max(Math.abs(towardC[0]), Math.abs(towardC[1]))) / focal;
  const wires = wireframe && smooth && { a, b, c, towardA, towardB, towardC, focal, texelsPerCell, lineWidth };

  for (let y = top; y < end; y++) {
    const left = spans[2 * y];
    const right = spans[2 * y + 1];
    const aside = (left + 0.5 - centre[0]) / focal;
    const below = (y + 0.5 - centre[1]) / focal;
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
      const u = a.u * wa + b.u * wb + c.u * wc;
      const v = a.v * wa + b.v * wb + c.v * wc;
      let texel: number;
      if (smooth) texel = trilinear(mipmaps, u / (CELLS * texelsPerCell), v / (CELLS * texelsPerCell), z / texelDepth);
      else {
        const level = z < texelDepth ? 0 : z < 2 * texelDepth ? 1 : 2;
        const { pixels, width: side } = mipmaps[level];
        texel = pixels[(clamp(v | 0, 0, lastTexel) >> level) * side + (clamp(u | 0, 0, lastTexel) >> level)] | 0;
      }
      const haze = a.haze * wa + b.haze * wb + c.haze * wc;
      let red = (texel & 255) * (a.red * wa + b.red * wb + c.red * wc) + hazeRed * haze;
      let green = ((texel >> 8) & 255) * (a.green * wa + b.green * wb + c.green * wc) + hazeGreen * haze;
      let blue = ((texel >> 16) & 255) * (a.blue * wa + b.blue * wb + c.blue * wc) + hazeBlue * haze;
      if (wires) {
        const wire = Math.max(wireAt("u", u, share, wires), wireAt("v", v, share, wires));
        red = lerp(red, WIRE_WHITE, wire);
        green = lerp(green, WIRE_WHITE, wire);
        blue = lerp(blue, WIRE_WHITE, wire);
      } else if (wireframe && (Math.abs(rawB) < wireB || Math.abs(rawC) < wireC)) red = green = blue = WIRE_WHITE;
      const at = pixel * 4;
      if (fading) {
        const opacity = a.opacity * wa + b.opacity * wb + c.opacity * wc;
        red = lerp(backdrop[at], red, opacity);
        green = lerp(backdrop[at + 1], green, opacity);
        blue = lerp(backdrop[at + 2], blue, opacity);
      }
      rgba[at] = red | 0;
      rgba[at + 1] = green | 0;
      rgba[at + 2] = blue | 0;
    }
  }
}
