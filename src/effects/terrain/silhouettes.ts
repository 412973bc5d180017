import type { Camera } from "./camera.js";
import type { Canvas, Corner } from "./triangle.js";

/** A pixel lies on a silhouette if its depth is off its neighbours' by this share. */
const DEPTH_JUMP = 0.005;
/** Nearer than this many focal lengths, a triangle of the fine mesh can reach beyond the tiles round its corners. */
const NEAR_DEPTH = 3;
/** Triangles are drawn again only if a corner is in or beside a tile of 2 to this power pixels that has a silhouette. */
const TILE_BITS = 4;
const SAMPLE_OFFSETS = [
  [-0.125, -0.375],
  [0.375, -0.125],
  [-0.375, 0.125],
  [0.125, 0.375],
];

function silhouettePixels(depth: Float32Array, { width, height, focal }: Camera): number[] {
  // Inverse depth is linear across a flat face, so what counts is how far a pixel lies off its neighbours' line.
  const tolerance = Math.max(DEPTH_JUMP, 1 / focal);
  const isBent = (pixel: number, step: number) =>
    Math.abs(1 / depth[pixel - step] + 1 / depth[pixel + step] - 2 / depth[pixel]) > tolerance / depth[pixel];
  const pixels: number[] = [];
  for (let pixel = 0; pixel < width * height; pixel++) if (isBent(pixel, 1) || isBent(pixel, width)) pixels.push(pixel);
  return pixels;
}

/** Antialiases a drawn frame: the pixels where depth jumps are drawn again four times, slightly shifted, and averaged. */
export function smoothSilhouettes(
  { rgba, backdrop, depth }: Canvas,
  camera: Camera,
  drawerOf: (isWanted: (corner: Corner) => boolean) => (camera: Camera) => void,
): void {
  const { width, centre, focal } = camera;
  const pixels = silhouettePixels(depth, camera);
  const tileOf = (x: number, y: number) => (y >> TILE_BITS) * 4096 + (x >> TILE_BITS);
  const own = new Set(pixels.map((pixel) => tileOf(pixel % width, pixel / width)));
  const tiles = new Set(
    [...own].flatMap((tile) => [-4096, 0, 4096].flatMap((row) => [tile + row - 1, tile + row, tile + row + 1])),
  );
  const isWanted = ({ view: [x, y, z] }: Corner) =>
    z < NEAR_DEPTH * focal || tiles.has(tileOf(centre[0] + (x * focal) / z, centre[1] + (y * focal) / z));

  const draw = drawerOf(isWanted);
  const sums = new Uint16Array(4 * pixels.length).fill(2);
  const drawn = depth.slice();
  // A depth of 0 keeps every other pixel as it is.
  depth.fill(0);
  for (const [across, down] of SAMPLE_OFFSETS) {
    for (const pixel of pixels) {
      depth[pixel] = Infinity;
      for (let at = 4 * pixel; at < 4 * pixel + 3; at++) rgba[at] = backdrop[at];
    }
    draw({ ...camera, centre: [centre[0] + across, centre[1] + down] });
    for (let at = 0; at < sums.length; at++) sums[at] += rgba[4 * pixels[at >> 2] + (at & 3)];
  }
  for (let at = 0; at < sums.length; at++) rgba[4 * pixels[at >> 2] + (at & 3)] = sums[at] >> 2;
  depth.set(drawn);
}
