import type { Plane, Size } from "./bitmap.js";

export type Point = readonly [x: number, y: number];

/** Each row of pixels is scanned this many times. Across, coverage is exact. */
const SCANS = 8;

/** How much of each pixel lies inside some closed outlines, from 0 to 255, by the non-zero winding rule. */
export function fillOutlines(outlines: readonly (readonly Point[])[], { width, height }: Size): Plane {
  const crossings = Array.from({ length: height * SCANS }, (): [x: number, winding: number][] => []);
  for (const points of outlines) {
    points.forEach(([x0, y0], index) => {
      const [x1, y1] = points[(index + 1) % points.length];
      const end = Math.min(crossings.length, Math.ceil(Math.max(y0, y1) * SCANS - 0.5));
      for (let scan = Math.max(0, Math.ceil(Math.min(y0, y1) * SCANS - 0.5)); scan < end; scan++) {
        crossings[scan].push([x0 + (((scan + 0.5) / SCANS - y0) * (x1 - x0)) / (y1 - y0), Math.sign(y1 - y0)]);
      }
    });
  }
  const bytes = new Uint8Array(width * height);
  const row = new Float64Array(width);
  for (let y = 0; y < height; y++) {
    row.fill(0);
    for (const line of crossings.slice(y * SCANS, (y + 1) * SCANS)) {
      line.sort(([a], [b]) => a - b);
      for (let index = 0, winding = 0; index < line.length - 1; index++) {
        winding += line[index][1];
        const [from, to] = [Math.max(0, line[index][0]), Math.min(width, line[index + 1][0])];
        for (let x = Math.floor(from); winding !== 0 && x < to; x++) row[x] += Math.min(to, x + 1) - Math.max(from, x);
      }
    }
    for (let x = 0; x < width; x++) bytes[y * width + x] = Math.round((255 * row[x]) / SCANS);
  }
  return { width, height, bytes };
}

/** 255 for each pixel whose centre is inside, by the even-odd rule. Unlike `fillOutlines`, it has no soft edge. */
export function fillPolygon(points: readonly Point[], { width, height }: Size): Uint8Array {
  const levels = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    const crossings = points.flatMap(([x0, y0], index) => {
      const [x1, y1] = points[(index + 1) % points.length];
      return y0 <= y + 0.5 === y1 <= y + 0.5 ? [] : [x0 + ((y + 0.5 - y0) * (x1 - x0)) / (y1 - y0)];
    });
    const columns = crossings.sort((a, b) => a - b).map((x) => Math.max(0, Math.ceil(x - 0.5)));
    const row = levels.subarray(y * width, (y + 1) * width);
    for (let pair = 0; pair < columns.length; pair += 2) row.fill(255, columns[pair], columns[pair + 1]);
  }
  return levels;
}
