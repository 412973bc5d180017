// A river through autumn woods, seen from above. The sun stands at the top left.

import { cells, fractal, noise } from "../../maths/noise.js";
import { magnitude, smoothstep, square } from "../../maths/scalar.js";
import { colours, dim, gradientAt, mix, type Rgb } from "../../raster/colour.js";
import { middleOfRiver } from "./river-course.js";

const WATER = colours(0x6fd6c2, 0x2db4b8, 0x128aa6, 0x0b6490, 0x0a4f7e);
const FOAM: Rgb = [244, 253, 255];
const SHINGLE = colours(0xb49a72, 0xd8c49a, 0xc6ae84, 0x9c8868);
const LEAVES = colours(0x2f6b2c, 0x4c8a2e, 0x24562c, 0xe0a028, 0x3a7630, 0xd06a20, 0x6a9a30, 0x2a6030);
const STONE: Rgb = [150, 126, 104];
const HALF_WIDTH = 0.175;
/** Where each lies along the river and beside its middle, and its radius. */
const BOULDERS = [
  { at: 0.36, beside: 0.062, radius: 0.03 },
  { at: 0.72, beside: -0.06, radius: 0.036 },
  { at: 1.04, beside: 0.06, radius: 0.026 },
  { at: 1.27, beside: -0.058, radius: 0.031 },
];

/** From 0 in the middle of the river to 1 at its banks. */
function bankward(x: number, aside: number): number {
  return Math.abs(aside) / (HALF_WIDTH * (0.84 + 0.42 * fractal(aside < 0 ? 51 : 52, x * 5, 0.5, 3)));
}

function water(x: number, aside: number, bank: number): Rgb {
  const across = aside + 0.022 * noise(53, x * 11, aside * 16) + 0.006 * noise(54, x * 40, aside * 50);
  const swell = fractal(55, x * 13, across * 52, 3);
  const body = dim(
    gradientAt(WATER, 1.05 - bank * bank + 0.7 * (swell - 0.5)),
    0.9 + 0.2 * noise(56, x * 60, across * 170),
  );
  let churn = 0.33 + 0.17 * smoothstep(0.45, 0.8, noise(57, x * 3.4, aside * 6)) + 0.3 * smoothstep(0.84, 1, bank);
  for (const { at, beside, radius } of BOULDERS) {
    const behind = (x - at) / radius;
    if (behind <= -2 || behind >= 9) continue;
    churn +=
      0.42 *
      smoothstep(-2, -0.6, behind) *
      smoothstep(9, 0, behind) *
      smoothstep(1.7 + 0.1 * Math.max(0, behind), 0.5, Math.abs(across - 0.014 - beside) / radius);
  }
  const lace = 1 - 5 * Math.abs(fractal(58, x * 17, across * 58, 3) - 0.5);
  const froth = lace * 0.55 + 0.45 * fractal(59, x * 70, across * 130, 2);
  return mix(body, FOAM, 0.92 * smoothstep(0.9 - 0.6 * churn, 1.2 - 0.5 * churn, froth));
}

function shingle(x: number, y: number, bank: number): Rgb {
  const { dx, dy, gap, id } = cells(60, x * 75, y * 75);
  const pebble = dim(gradientAt(SHINGLE, id), 0.7 + 0.36 * smoothstep(0, 0.25, gap) - 0.2 * (dx + dy));
  return dim(pebble, (0.66 + 0.34 * smoothstep(1, 1.1, bank)) * (1 - 0.5 * smoothstep(1.2, 1.6, bank)));
}

/** Trees stand clear of the water, and cast shadows on the ground. */
function woods(x: number, y: number, bank: number): Rgb {
  const leaf = cells(61, x * 85, y * 85);
  const { dx, dy, near, gap, id } = cells(62, x * 10.5 - 0.1 * leaf.dx, y * 10.5 - 0.1 * leaf.dy);
  const trunkX = x - (dx + 0.1 * leaf.dx) / 10.5;
  const trunkY = y - (dy + 0.1 * leaf.dy) / 10.5;
  const room = (Math.abs(trunkY - middleOfRiver(trunkX)) - 1.22 * HALF_WIDTH) * 10.5 * 0.8;
  const radius = Math.min(0.85, room);
  if (radius < 0.25) return shingle(x, y, bank);
  const dome = 1.02 - (0.42 * (dx + dy)) / radius - 0.3 * square(near / radius);
  const tuft = 0.86 + 0.3 * leaf.id - 0.3 * (leaf.dx + leaf.dy);
  const crown = dim(LEAVES[Math.floor(id * LEAVES.length)], dome * tuft * (0.4 + 0.6 * smoothstep(0, 0.3, gap)));
  const cover = smoothstep(radius, radius - 0.04, near);
  if (cover === 1) return crown;
  const shadow = dim(
    shingle(x, y, bank),
    1 - 0.5 * smoothstep(radius + 0.15, radius - 0.1, magnitude(dx - 0.12, dy - 0.14)),
  );
  return mix(shadow, crown, cover);
}

export function river(x: number, y: number, pixel: number): Rgb {
  const aside = y - middleOfRiver(x);
  const bank = bankward(x, aside);
  const dryness = smoothstep(1 - (0.7 * pixel) / HALF_WIDTH, 1 + (0.7 * pixel) / HALF_WIDTH, bank);
  if (dryness === 1) return woods(x, y, bank);
  let colour = water(x, aside, bank);
  if (dryness > 0) colour = mix(colour, shingle(x, y, bank), dryness);
  for (const { at, beside, radius } of BOULDERS) {
    if (Math.abs(x - at) > 1.5 * radius) continue;
    const [dx, dy] = [(x - at) / radius, (y - middleOfRiver(at) - beside) / radius];
    const reach = magnitude(dx, dy) + 0.5 * (noise(63, x * 38, y * 38) - 0.5);
    const stone = dim(
      STONE,
      (0.95 - 0.24 * (dx + dy) - 0.25 * square(reach)) * (0.75 + 0.5 * fractal(64, x * 90, y * 90, 3)),
    );
    colour = mix(colour, stone, smoothstep(1 + pixel / radius, 1 - pixel / radius, reach));
  }
  return colour;
}
