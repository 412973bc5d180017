// A small ray tracer: a paved floor, and two rows of columns under lintels that run away from the eye.

import { cells, fractal, noise, random } from "../../maths/noise.js";
import { clamp, magnitude, mod, smoothstep, square } from "../../maths/scalar.js";
import { colours, dim, gradientAt, mix, type Rgb } from "../../raster/colour.js";

const EYE = { x: -0.35, y: 1.5 };
const HORIZON = 0.58;
const AISLE = 2.3;
const SPACING = 2.9;
const FIRST_COLUMN = 3.6;
const COLUMNS = 7;
const COLUMN_RADIUS = 0.42;
const COLUMN_HEIGHT = 4.1;
const WATER = colours(0xa8f0dc, 0x35b5bd, 0x12799c, 0x0a4a74, 0x06294c);
const STONE: Rgb = [232, 206, 150];
const WEED: Rgb = [52, 118, 70];

interface Hit {
  readonly depth: number;
  readonly colour: Rgb;
}

function weathered(light: number, u: number, v: number, overgrowth: number): Rgb {
  const wear = fractal(51, u * 2.4, v * 2.4, 4);
  const surface = mix(STONE, WEED, 0.85 * smoothstep(0.5, 0.66, wear + overgrowth));
  return mix([8, 34, 58], dim(surface, 0.82 + 0.36 * noise(52, u * 17, v * 17)), clamp(light, 0, 1.1));
}

function floor(across: number, up: number): Hit | undefined {
  if (up >= 0) return undefined;
  const depth = -EYE.y / up;
  const x = EYE.x + across * depth;
  const joint = Math.min(mod(x, 0.9), mod(depth, 0.9)) < 0.05 ? 0.5 + 0.5 * smoothstep(6, 14, depth) : 1;
  const slab = (Math.floor(x / 0.9) + Math.floor(depth / 0.9)) & 1 ? 0.52 : 0.74;
  const net = square(smoothstep(0.26, 0, cells(53, x * 1.3 + noise(54, x * 2, depth * 2), depth * 1.3).gap));
  const toColumn = magnitude(Math.abs(x) - AISLE, mod(depth - FIRST_COLUMN + SPACING / 2, SPACING) - SPACING / 2);
  const light = (slab * joint + 0.4 * net) * (0.35 + 0.65 * smoothstep(0.4, 1.2, toColumn));
  return { depth, colour: weathered(light, x * 0.5, depth * 0.5, 0.07 * (Math.abs(x) - 2.2)) };
}

/** One drum of a column: its shaft, or the wider foot or capital. */
function drum(across: number, up: number, x: number, z: number, radius: number, low: number, high: number) {
  const slope = across * across + 1;
  const along = (across * (x - EYE.x) + z) / slope;
  const inside = along * along - (square(x - EYE.x) + z * z - radius * radius) / slope;
  if (inside < 0) return undefined;
  const depth = along - Math.sqrt(inside);
  const height = EYE.y + up * depth;
  if (height < low || height > high) return undefined;
  const facing = (EYE.x + across * depth - x) / radius;
  const flute = radius === COLUMN_RADIUS ? 0.78 + 0.44 * Math.abs(mod(facing * 3.5, 1) - 0.5) : 1.05;
  const seam = mod(height + 0.3 * random(55, z * 10), 1.05) < 0.04 ? 0.6 : 1;
  const light = (0.5 - 0.42 * facing * Math.sign(x) + 0.04 * height) * flute * seam;
  return { depth, colour: weathered(light, facing * 0.5 + z + x, height * 0.6, 0.1 - 0.07 * height) };
}

function column(across: number, up: number): Hit | undefined {
  const x = Math.sign(across) * AISLE;
  for (let index = 0; index < COLUMNS; index++) {
    const z = FIRST_COLUMN + index * SPACING;
    const hit =
      drum(across, up, x, z, 0.56, 0, 0.3) ??
      drum(across, up, x, z, 0.58, COLUMN_HEIGHT - 0.3, COLUMN_HEIGHT) ??
      drum(across, up, x, z, COLUMN_RADIUS, 0, COLUMN_HEIGHT);
    if (hit) return hit;
  }
  return undefined;
}

function lintel(across: number, up: number): Hit | undefined {
  const end = FIRST_COLUMN + (COLUMNS - 0.7) * SPACING;
  const side = (Math.sign(across) * (AISLE - 0.55) - EYE.x) / across;
  const height = EYE.y + up * side;
  if (side < end && height >= COLUMN_HEIGHT && height < COLUMN_HEIGHT + 0.75) {
    const carved = mod(side, SPACING / 4) < 0.2 && Math.abs(height - COLUMN_HEIGHT - 0.38) < 0.22;
    return { depth: side, colour: weathered(carved ? 0.45 : 0.85, side * 0.4, height, 0) };
  }
  const under = (COLUMN_HEIGHT - EYE.y) / up;
  const beneath = up > 0 && under < end && Math.abs(Math.abs(EYE.x + across * under) - AISLE) < 0.55;
  return beneath ? { depth: under, colour: weathered(0.25, under * 0.4, across, 0) } : undefined;
}

export function temple(x: number, y: number): Rgb {
  const across = (x - 0.76) * 1.05;
  const up = (HORIZON - y) * 1.05;
  const water = gradientAt(WATER, magnitude((x - 0.8) * 0.85, y * 0.8) * 0.95);
  let nearest: Hit = { depth: 1000, colour: water };
  for (const hit of [floor(across, up), column(across, up), lintel(across, up)]) {
    if (hit && hit.depth < nearest.depth) nearest = hit;
  }
  const murk = 1 - 1 / (1 + square(nearest.depth / 8.5));
  const shafts = smoothstep(0.45, 0.85, fractal(56, ((x - 0.92) / (y + 0.45)) * 9, 0.5, 2)) * smoothstep(0.95, 0, y);
  const view = mix(mix(nearest.colour, water, murk), [214, 255, 232], 0.3 * shafts * (0.3 + 0.7 * murk));
  // The view is from a cave, whose dark mouth frames it on all sides. So edges that wrap show no seam.
  const inset = Math.min(y - 0.2 * square(square(x / 0.8 - 1)), 1.02 - y, x + 0.01, 1.61 - x);
  const mouth = inset - 0.1 * fractal(57, x * 8, y * 8, 3);
  return mix(dim([10, 34, 56], 0.55 + 0.8 * fractal(58, x * 22, y * 22, 2)), view, smoothstep(0, 0.035, mouth));
}
