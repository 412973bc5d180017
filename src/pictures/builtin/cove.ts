// Pixel art of a lighthouse on an island.

import { noise } from "../../maths/noise.js";
import { clamp, square } from "../../maths/scalar.js";
import { type Picture, paintPicture } from "../../raster/bitmap.js";
import { colours, type Rgb } from "../../raster/colour.js";

const SKY = colours(0x5b3f8c, 0x9a4f96, 0xdc6a86, 0xf79a72, 0xffcf87);
const SEA = colours(0x24407c, 0x2c58a0, 0x3a78bc, 0x5aa2d8, 0x9cd2ec);
const [WHITE, RED, LAMP, ROCK, LIT_ROCK, GRASS, CLOUD] = colours(
  0xfff4e0,
  0xc83c48,
  0xffe860,
  0x4a3444,
  0x80585c,
  0x58904c,
  0xffc0a8,
);
const HORIZON = 46;
const TOWER = 92;

function lighthouse(x: number, y: number): Rgb | undefined {
  const aside = Math.abs(x - TOWER);
  if (y >= 15 && y < 18) return aside <= y - 15 ? RED : undefined;
  if (y >= 18 && y < 23) return aside <= (y === 22 ? 4 : 2) ? (y < 22 && aside < 2 ? LAMP : ROCK) : undefined;
  return y >= 23 && y < 48 && aside <= 2 + (y - 23) / 10 ? (Math.floor((y - 23) / 5) & 1 ? RED : WHITE) : undefined;
}

function island(x: number, y: number): Rgb | undefined {
  const top = 45 + square((x - TOWER) / 6.5) + 3 * noise(1, x / 3, 0);
  const foot = 59 - square((x - TOWER) / 14);
  if (y < top || y > foot + 1) return undefined;
  if (y > foot) return WHITE;
  return y < top + 2 && y < 52 ? GRASS : noise(2, x / 3, y / 2) - (x - TOWER) / 70 > 0.55 ? LIT_ROCK : ROCK;
}

function backdrop(x: number, y: number): Rgb {
  if (y >= HORIZON) {
    const path = 0.45 / (1 + square((x - 38) / (5 + (y - HORIZON) / 3)));
    const wave = noise(3, x / (4 + (y - HORIZON) / 5), y / 1.2) + path;
    return SEA[clamp(Math.floor(4.6 * wave - 0.9 - (y - HORIZON) / 40), 0, 4)];
  }
  if (square(x - 38) + square(y - 39) < 100) return WHITE;
  if (noise(4, x / 16, y / 2.5) > 0.78 && y > 6 && y < 32) return CLOUD;
  return SKY[clamp(Math.floor((y + 1.5 * ((x + y) & 1)) / 9.5), 0, 4)];
}

export function cove(): Picture {
  return paintPicture({ width: 128, height: 80 }, (x, y) => lighthouse(x, y) ?? island(x, y) ?? backdrop(x, y));
}
