import type { Camera } from "./camera.js";
import { CORNER } from "./corners.js";
import { NEAR } from "./raster.js";
import type { Canvas } from "./triangle.js";

/** A pixel lies on a silhouette if its depth is off its neighbours' by this share. */
const DEPTH_JUMP = 0.005;
/** Nearer than this many focal lengths, a triangle of the fine mesh can reach beyond the tiles round its corners. */
const NEAR_DEPTH = 3;
/** Triangles are drawn again only if a corner is in or beside a tile of 2 to this power pixels that has a silhouette. */
const TILE_BITS = 4;
/** Where silhouettes lie is noted in patches of 2 to this power pixels. */
const PATCH_BITS = 2;
const SAMPLE_OFFSETS = [
  [-0.125, -0.375],
  [0.375, -0.125],
  [-0.375, 0.125],
  [0.125, 0.375],
];

function silhouettePixels(depth: Float32Array, inverses: Float64Array, { width, focal }: Camera): number[] {
  // Inverse depth is linear across a flat face, so what counts is how far a pixel lies off its neighbours' line.
  const tolerance = Math.max(DEPTH_JUMP, 1 / focal);
  for (let pixel = 0; pixel < depth.length; pixel++) inverses[pixel] = 1 / depth[pixel];
  const pixels: number[] = [];
  for (let pixel = 1; pixel < depth.length - 1; pixel++) {
    const twice = 2 * inverses[pixel];
    const across = Math.abs(inverses[pixel - 1] + inverses[pixel + 1] - twice);
    const isInner = pixel >= width && pixel + width < depth.length;
    const down = isInner ? Math.abs(inverses[pixel - width] + inverses[pixel + width] - twice) : 0;
    const bend = Math.max(across, down);
    if (bend > 0 && bend > tolerance / depth[pixel]) pixels.push(pixel);
  }
  return pixels;
}

/** The triangles that are drawn again. Of those with a corner near a silhouette, they are the ones whose box holds some of it. */
function trianglesAt(
  pixels: readonly number[],
  triangles: Int32Array,
  corners: Float64Array,
  { width, height, centre, focal }: Camera,
): Int32Array {
  const tileOf = (x: number, y: number) => (y >> TILE_BITS) * 4096 + (x >> TILE_BITS);
  const coveredTiles = new Set(pixels.map((pixel) => tileOf(pixel % width, pixel / width)));
  const tiles = new Set(
    [...coveredTiles].flatMap((tile) =>
      [-4096, 0, 4096].flatMap((row) => [tile + row - 1, tile + row, tile + row + 1]),
    ),
  );
  const stride = (width >> PATCH_BITS) + 1;
  const patches = new Uint8Array(stride * ((height >> PATCH_BITS) + 1));
  for (const pixel of pixels) patches[((pixel / width) >> PATCH_BITS) * stride + ((pixel % width) >> PATCH_BITS)] = 1;
  const [xs, ys] = [0, 1].map(() => new Float64Array(corners.length / CORNER));
  const isNear = new Uint8Array(xs.length);
  for (let vertex = 0, at = 0; vertex < xs.length; vertex++, at += CORNER) {
    xs[vertex] = centre[0] + (corners[at] * focal) / corners[at + 2];
    ys[vertex] = centre[1] + (corners[at + 1] * focal) / corners[at + 2];
    isNear[vertex] = Number(corners[at + 2] < NEAR_DEPTH * focal || tiles.has(tileOf(xs[vertex], ys[vertex])));
  }
  const holdsSome = (a: number, b: number, c: number) => {
    const left = Math.max(0, Math.min(width, xs[a], xs[b], xs[c]) - 1) >> PATCH_BITS;
    const right = Math.min(width - 1, Math.max(0, xs[a], xs[b], xs[c]) + 1) >> PATCH_BITS;
    const bottom = Math.min(height - 1, Math.max(0, ys[a], ys[b], ys[c]) + 1) >> PATCH_BITS;
    for (let y = Math.max(0, Math.min(height, ys[a], ys[b], ys[c]) - 1) >> PATCH_BITS; y <= bottom; y++)
      for (let x = left; x <= right; x++) if (patches[y * stride + x]) return true;
    return false;
  };
  const kept: number[] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [triangles[at], triangles[at + 1], triangles[at + 2]];
    if (!(isNear[a / CORNER] || isNear[b / CORNER] || isNear[c / CORNER])) continue;
    const isClipped = Math.min(corners[a + 2], corners[b + 2], corners[c + 2]) < NEAR;
    if (isClipped || holdsSome(a / CORNER, b / CORNER, c / CORNER)) kept.push(a, b, c);
  }
  return Int32Array.from(kept);
}

/** Returns what antialiases a drawn frame: the pixels where depth jumps are drawn again four times, slightly shifted, and averaged. */
export function silhouetteSmoother(corners: Float64Array, { rgba, backdrop, depth }: Canvas) {
  const inverses = new Float64Array(depth.length);
  const drawn = new Float32Array(depth.length);
  return (triangles: Int32Array, camera: Camera, draw: (triangles: Int32Array, camera: Camera) => void): void => {
    const pixels = silhouettePixels(depth, inverses, camera);
    const wanted = trianglesAt(pixels, triangles, corners, camera);
    const sums = new Uint16Array(4 * pixels.length).fill(2);
    drawn.set(depth);
    // A depth of 0 keeps every other pixel as it is.
    depth.fill(0);
    for (const [across, down] of SAMPLE_OFFSETS) {
      for (const pixel of pixels) {
        depth[pixel] = Infinity;
        for (let at = 4 * pixel; at < 4 * pixel + 3; at++) rgba[at] = backdrop[at];
      }
      draw(wanted, { ...camera, centre: [camera.centre[0] + across, camera.centre[1] + down] });
      for (let at = 0; at < sums.length; at++) sums[at] += rgba[4 * pixels[at >> 2] + (at & 3)];
    }
    for (let at = 0; at < sums.length; at++) rgba[4 * pixels[at >> 2] + (at & 3)] = sums[at] >> 2;
    depth.set(drawn);
  };
}
