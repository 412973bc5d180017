// What lies under shallow water, seen from above.

import { cells, fractal, noise, random } from "../../maths/noise.js";
import { magnitude, smoothstep, square } from "../../maths/scalar.js";
import { colours, dim, gradientAt, mix, type Rgb } from "../../raster/colour.js";

const STONES = colours(0x5c7078, 0x8a9a94, 0xc9b88f, 0x74867c, 0xb98f68, 0xdcd6bd, 0x667a8c, 0x9fa78c);
const STREAM = colours(0x35c2b4, 0x13909f, 0x0a5c82);
const SUNLIGHT: Rgb = [255, 252, 220];

/** The net of light that a rippled surface throws on the bottom. */
function caustics(x: number, y: number): number {
  const bentX = x * 4.6 + 0.9 * noise(21, x * 6, y * 6);
  const bentY = y * 4.6 + 0.9 * noise(22, x * 6, y * 6);
  return square(smoothstep(0.3, 0, cells(23, bentX, bentY).gap));
}

export function pebbles(x: number, y: number): Rgb {
  const { dx, dy, near, gap, id } = cells(
    3,
    x * 8.5 + 0.45 * noise(4, x * 7, y * 7),
    y * 10 + 0.45 * noise(5, x * 7, y * 7),
  );
  const body = smoothstep(0.02, 0.16, gap) * smoothstep(0.78, 0.62, near);
  const dome = 0.72 + 0.46 * smoothstep(0, 0.55, gap) - 0.42 * (dx * 0.6 + dy * 0.8);
  const grain = 0.9 + 0.2 * fractal(6, x * 55, y * 55, 2);
  const stone = dim(STONES[Math.floor(id * STONES.length)], dome * grain);
  const bed = mix(dim([46, 58, 52], 0.7 + 0.6 * noise(7, x * 90, y * 90)), stone, body);
  const depth = smoothstep(-0.1, 1.5, 0.45 * x + 0.55 * y + 0.3 * noise(8, x * 2, y * 2));
  return mix(mix(bed, gradientAt(STREAM, depth), 0.26 + 0.3 * depth), SUNLIGHT, 0.24 * caustics(x, y) * (1 - depth));
}

const TILES_DOWN = 25;
const BLUE_TILES = colours(0x1476b8, 0x1f9ccf, 0x46c0dc);
const GOLD_TILES = colours(0xe8892a, 0xf7c548, 0xfde9a0);
const NAVY_TILES = colours(0x0b2f6b, 0x124a8f);

function mosaic(column: number, row: number): Rgb {
  const across = Math.abs(column - 19.5);
  const down = Math.abs(row - 12);
  const radius = magnitude(across, down);
  const shade = random(11, column, row);
  const border = Math.min(19.5 - across, 12 - down);
  if (border === 1) return (column + row) & 1 ? [226, 240, 238] : gradientAt(NAVY_TILES, shade);
  const ray = Math.min(across - 0.5, down, Math.abs(across - 0.5 - down)) === 0 && radius > 5 && radius < 8.6;
  if (radius < 4.2 || ray) return gradientAt(GOLD_TILES, 0.85 - radius / 12 + 0.25 * (shade - 0.5));
  if (radius < 9.2) return gradientAt(NAVY_TILES, shade);
  return gradientAt(BLUE_TILES, 0.15 + 0.45 * shade + 0.4 * noise(12, column / 7, row / 7));
}

export function pool(x: number, y: number): Rgb {
  const column = Math.floor(x * TILES_DOWN);
  const row = Math.floor(y * TILES_DOWN);
  const across = x * TILES_DOWN - column;
  const down = y * TILES_DOWN - row;
  const tile = dim(mosaic(column, row), 1.05 - 0.06 * (across + down));
  const floor = Math.min(across, down) < 0.125 ? mix(tile, [176, 222, 230], 0.42) : tile;
  return mix(dim(floor, 1.02 - 0.22 * (square(x - 0.7) + square(y - 0.4))), SUNLIGHT, 0.13 * caustics(x, y));
}
