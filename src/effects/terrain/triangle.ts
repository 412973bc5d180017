import { LIMITS } from "../../limits.js";
import { clamp, lerp, magnitude } from "../../maths/scalar.js";
import { trilinear } from "../../raster/bilinear.js";
import type { Camera } from "./camera.js";
import { BLUE, GREEN, HAZE, OPACITY, RED, U, V } from "./corners.js";
import { CELLS, SPACING } from "./grid.js";
import type { Ground } from "./ground.js";
import type { Params } from "./params.js";
import { clipAndProject, scanConvex } from "./raster.js";

const WIRE_WHITE = 255;

export interface Canvas {
  readonly smooth: boolean;
  /** The width of the wireframe's lines, in pixels. */
  readonly lineWidth: number;
  readonly rgba: Uint8ClampedArray;
  readonly backdrop: Uint8Array;
  readonly depth: Float32Array;
}

/** How much of a pixel a line of the grid covers, given its place in cells and how that changes across and down. */
function wireCoverage(place: number, perColumn: number, perRow: number, lineWidth: number): number {
  return clamp(lineWidth / 2 + 0.5 - Math.abs(place - Math.round(place)) / magnitude(perColumn, perRow), 0, 1);
}

/**
 * A ray's products with a triangle's three vectors are its barycentric weights, up to a common factor. They are linear on
 * the screen, hold for a clipped triangle too, and dividing by their sum is the perspective correction.
 */
function storeCross(corners: Float64Array, a: number, b: number, target: Float64Array, at: number): void {
  target[at] = corners[a + 1] * corners[b + 2] - corners[a + 2] * corners[b + 1];
  target[at + 1] = corners[a + 2] * corners[b] - corners[a] * corners[b + 2];
  target[at + 2] = corners[a] * corners[b + 1] - corners[a + 1] * corners[b];
}

/**
 * Returns what draws triangles, each given as the places of its three corners. The first is at the right angle, so the
 * sides from it lie on the grid. A row's visible pixels are found first, and then shaded together.
 */
export function trianglePainter(corners: Float64Array, { mipmaps, texelsPerCell }: Ground, canvas: Canvas) {
  const { rgba, backdrop, depth, smooth, lineWidth } = canvas;
  const outline = { points: new Float64Array(8), count: 0 };
  const spans = { columns: new Int32Array(2 * LIMITS.framebufferSide), top: 0, end: 0 };
  const toward = new Float64Array(9);
  /** For each visible pixel of a row: its place, its texel, and what the depth test has found. */
  const [pixels, texels] = [0, 1].map(() => new Int32Array(LIMITS.framebufferSide));
  const [depths, shares, rawBs, rawCs] = [0, 1, 2, 3].map(() => new Float64Array(LIMITS.framebufferSide));

  /** Runs the depth test along a row, and returns how many pixels pass. */
  const findVisible = (a: number, y: number, { width, centre, focal }: Camera): number => {
    const left = spans.columns[2 * y];
    const aside = (left + 0.5 - centre[0]) / focal;
    const below = (y + 0.5 - centre[1]) / focal;
    const volume = corners[a] * toward[0] + corners[a + 1] * toward[1] + corners[a + 2] * toward[2];
    const [stepA, stepB, stepC] = [toward[0] / focal, toward[3] / focal, toward[6] / focal];
    let rawA = toward[0] * aside + toward[1] * below + toward[2];
    let rawB = toward[3] * aside + toward[4] * below + toward[5];
    let rawC = toward[6] * aside + toward[7] * below + toward[8];
    let count = 0;
    const end = y * width + spans.columns[2 * y + 1];
    for (let pixel = y * width + left; pixel < end; pixel++, rawA += stepA, rawB += stepB, rawC += stepC) {
      const share = 1 / (rawA + rawB + rawC);
      const z = volume * share;
      if (!(z > 0 && z < depth[pixel])) continue;
      depth[pixel] = z;
      pixels[count] = pixel;
      depths[count] = z;
      shares[count] = share;
      rawBs[count] = rawB;
      rawCs[count++] = rawC;
    }
    return count;
  };

  // Rounding can put a pixel a hair outside its triangle. Colours clamp as they are stored, and so do texels here.
  const readTexels = (a: number, b: number, c: number, count: number, { focal }: Camera) => {
    const lastTexel = mipmaps[0].width - 1;
    /** The depth at which a texel of the first mipmap shrinks to a pixel. */
    const texelDepth = (focal * SPACING) / texelsPerCell;
    for (let index = 0; index < count; index++) {
      const wb = rawBs[index] * shares[index];
      const wc = rawCs[index] * shares[index];
      const wa = 1 - wb - wc;
      const u = corners[a + U] * wa + corners[b + U] * wb + corners[c + U] * wc;
      const v = corners[a + V] * wa + corners[b + V] * wb + corners[c + V] * wc;
      const z = depths[index];
      if (smooth)
        texels[index] = trilinear(mipmaps, u / (CELLS * texelsPerCell), v / (CELLS * texelsPerCell), z / texelDepth);
      else {
        const level = z < texelDepth ? 0 : z < 2 * texelDepth ? 1 : 2;
        const { pixels: mipmap, width: side } = mipmaps[level];
        texels[index] = mipmap[(clamp(v | 0, 0, lastTexel) >> level) * side + (clamp(u | 0, 0, lastTexel) >> level)];
      }
    }
  };

  /** How much of a visible pixel the lines of the wireframe cover. */
  const wireAt = (a: number, b: number, c: number, index: number, focal: number): number => {
    const reach = (at: number) =>
      (0.501 * lineWidth * Math.max(Math.abs(toward[at]), Math.abs(toward[at + 1]))) / focal;
    if (!smooth) return Number(Math.abs(rawBs[index]) < reach(3) || Math.abs(rawCs[index]) < reach(6));
    const [wb, wc] = [rawBs[index] * shares[index], rawCs[index] * shares[index]];
    const along = (key: number) => {
      const [ofA, ofB, ofC] = [corners[a + key], corners[b + key], corners[c + key]];
      const place = ofA * (1 - wb - wc) + ofB * wb + ofC * wc;
      const slope = (axis: number) =>
        (((ofA - place) * toward[axis] + (ofB - place) * toward[3 + axis] + (ofC - place) * toward[6 + axis]) *
          shares[index]) /
        (focal * texelsPerCell);
      return wireCoverage(place / texelsPerCell, slope(0), slope(1), lineWidth);
    };
    return Math.max(along(U), along(V));
  };

  const shade = (a: number, b: number, c: number, count: number, { focal }: Camera, { wireframe, fog }: Params) => {
    const { 0: hazeRed, 1: hazeGreen, 2: hazeBlue } = fog.colour;
    const fading = corners[a + OPACITY] + corners[b + OPACITY] + corners[c + OPACITY] < 3;
    for (let index = 0; index < count; index++) {
      const wb = rawBs[index] * shares[index];
      const wc = rawCs[index] * shares[index];
      const wa = 1 - wb - wc;
      const texel = texels[index];
      const haze = corners[a + HAZE] * wa + corners[b + HAZE] * wb + corners[c + HAZE] * wc;
      let red =
        (texel & 255) * (corners[a + RED] * wa + corners[b + RED] * wb + corners[c + RED] * wc) + hazeRed * haze;
      let green =
        ((texel >> 8) & 255) * (corners[a + GREEN] * wa + corners[b + GREEN] * wb + corners[c + GREEN] * wc) +
        hazeGreen * haze;
      let blue =
        ((texel >> 16) & 255) * (corners[a + BLUE] * wa + corners[b + BLUE] * wb + corners[c + BLUE] * wc) +
        hazeBlue * haze;
      if (wireframe) {
        const wire = wireAt(a, b, c, index, focal);
        const isWhite = !smooth && wire === 1;
        red = isWhite ? WIRE_WHITE : lerp(red, WIRE_WHITE, wire);
        green = isWhite ? WIRE_WHITE : lerp(green, WIRE_WHITE, wire);
        blue = isWhite ? WIRE_WHITE : lerp(blue, WIRE_WHITE, wire);
      }
      const at = pixels[index] * 4;
      if (fading) {
        const opacity = corners[a + OPACITY] * wa + corners[b + OPACITY] * wb + corners[c + OPACITY] * wc;
        red = lerp(backdrop[at], red, opacity);
        green = lerp(backdrop[at + 1], green, opacity);
        blue = lerp(backdrop[at + 2], blue, opacity);
      }
      rgba[at] = red | 0;
      rgba[at + 1] = green | 0;
      rgba[at + 2] = blue | 0;
    }
  };

  return (triangles: Int32Array, camera: Camera, params: Params): void => {
    for (let at = 0; at < triangles.length; at += 3) {
      const a = triangles[at];
      const b = triangles[at + 1];
      const c = triangles[at + 2];
      if (corners[a + OPACITY] + corners[b + OPACITY] + corners[c + OPACITY] === 0) continue;
      clipAndProject(corners, a, b, c, camera, outline);
      scanConvex(outline, camera, spans);
      if (spans.top >= spans.end) continue;
      storeCross(corners, b, c, toward, 0);
      storeCross(corners, c, a, toward, 3);
      storeCross(corners, a, b, toward, 6);
      for (let y = spans.top; y < spans.end; y++) {
        const count = spans.columns[2 * y] < spans.columns[2 * y + 1] ? findVisible(a, y, camera) : 0;
        if (count === 0) continue;
        readTexels(a, b, c, count, camera);
        shade(a, b, c, count, camera, params);
      }
    }
  };
}
