// A tropical beach in the afternoon. The sun stands out of the picture, above and to the right.

import { cells, fractal, noise } from "../../maths/noise.js";
import { magnitude, smoothstep, square } from "../../maths/scalar.js";
import { colours, dim, gradientAt, mix, type Rgb } from "../../raster/colour.js";
import { BEACH_HORIZON, waterlineAt } from "./waterline.js";

const SKY = colours(0x2464c4, 0x4a92dc, 0x8cc4ec, 0xd8ecf4);
/** From the horizon to the shallows. */
const WATER = colours(0x0c4c8c, 0x0c64a0, 0x0c8cb0, 0x1cb4b8, 0x5cd0bc, 0xa8dcc0, 0xd0d4b0);
const FOAM: Rgb = [250, 253, 255];
const SAND: Rgb = [238, 214, 168];
const SUN_X = 1.12;
/** Where each stands, how wide and how high it is, and its colour. */
const ISLANDS: readonly (readonly [number, number, number, Rgb])[] = [
  [0.62, 0.2, 0.035, [112, 156, 188]],
  [0.2, 0.36, 0.125, [44, 104, 92]],
];

function sky(x: number, y: number): Rgb {
  const clear = mix(
    gradientAt(SKY, y / BEACH_HORIZON),
    [255, 250, 230],
    0.55 / (1 + square(3.5 * magnitude(x - SUN_X, y + 0.05))),
  );
  const far = 1 / (BEACH_HORIZON + 0.2 - y);
  const density = (rise: number) => fractal(71, (x - 0.8) * far * 1.5, far * 2.6 - rise, 5);
  const densityHere = density(0);
  const cloud = smoothstep(0.53, 0.66, densityHere) * smoothstep(BEACH_HORIZON, BEACH_HORIZON - 0.06, y);
  return cloud === 0
    ? clear
    : mix(clear, mix([255, 253, 248], [176, 194, 222], smoothstep(-0.06, 0.12, density(0.2) - densityHere)), cloud);
}

function distance(x: number, y: number, pixel: number): Rgb {
  let colour = sky(x, y);
  for (const [middle, reach, peak, ground] of ISLANDS) {
    const crest = peak * smoothstep(1, 0, Math.abs(x - middle) / reach) * (0.55 + 0.9 * fractal(72, x * 9, 0.5, 5));
    const cover = crest === 0 ? 0 : smoothstep(pixel, -pixel, BEACH_HORIZON - y - crest);
    if (cover > 0)
      colour = mix(colour, dim(ground, 1 + 7 * peak * (fractal(73, x * 22 + y * 20, y * 40, 4) - 0.5)), cover);
  }
  return colour;
}

/** Waves of many lengths on the ground. Those that a pixel is too large for are left out. */
function waves(across: number, away: number, footprint: number): number {
  let sum = 0;
  for (let octave = 0, frequency = 0.55; octave < 7; octave++, frequency *= 1.9) {
    const share =
      smoothstep(0.9, 0.35, frequency * footprint) * smoothstep(0.01, 0.06, frequency * Math.sqrt(footprint));
    if (share > 0)
      sum +=
        share *
        (noise(74 + octave, (across + 0.1 * away) * frequency * 1.5, (away + 0.1 * across) * frequency * 1.4) - 0.5);
  }
  return sum;
}

function water(x: number, y: number, shore: number, pixel: number): Rgb {
  const away = 1 / (y - BEACH_HORIZON + 0.035);
  const across = (x - 0.8) * away;
  const near = (y - BEACH_HORIZON) / (shore - BEACH_HORIZON);
  const slope = waves(across * 2.2, away * 3.2, 3.2 * pixel * away * away) * smoothstep(1.1, 0.4, near);
  const body = dim(
    gradientAt(WATER, near * (1.02 + 0.25 * (noise(81, across, away * 1.5) - 0.5)) + 0.06 * slope),
    1 + 0.3 * slope,
  );
  const path = 1 / (1 + square((x - SUN_X) / (0.1 + 0.35 * near)));
  const lit = mix(
    mix(body, [170, 214, 240], 0.5 * smoothstep(0.15, 0.7, slope)),
    [255, 252, 236],
    path * smoothstep(0.3, 0.62, slope),
  );
  if (near < 0.45) return lit;

  // A line of breakers, and the foam that the last wave has left.
  const froth = fractal(82, x * 42, y * 130, 3);
  const crest = near - 0.58 - 0.1 * (fractal(83, x * 4, 0.5, 3) - 0.5);
  const breaking = smoothstep(0.25, 0.55, noise(84, x * 2.6 + 0.4, 0.5));
  const breaker =
    breaking *
    smoothstep(-0.05, 0, crest + 0.07 * (froth - 0.5)) *
    smoothstep(0.05, 0.02, crest + 0.05 * (froth - 0.5));
  const { gap } = cells(
    85,
    across * 7 + 2 * noise(86, across * 5, away * 9),
    away * 12 + 1.5 * noise(87, across * 6, away * 10),
  );
  const thickness = smoothstep(0.68, 1, near) * (0.15 + 0.75 * noise(88, across * 2.5, away * 4));
  const lace = smoothstep(thickness, 0.25 * thickness - 0.01, gap * (0.4 + 1.2 * froth)) * smoothstep(0.68, 0.8, near);
  const lip = smoothstep(0.93, 0.985, near + 0.07 * (froth - 0.5));
  const shaded = dim(lit, 1 - 0.2 * breaking * smoothstep(0.09, 0.03, Math.abs(crest - 0.02)));
  return mix(
    shaded,
    mix(FOAM, [190, 220, 232], smoothstep(0.55, 0.25, froth) * 0.7),
    Math.max(breaker, 0.85 * lace, lip),
  );
}

export function beach(x: number, y: number, pixel: number): Rgb {
  if (y < BEACH_HORIZON) return distance(x, y, pixel);
  const shore = waterlineAt(x);
  const dryness = smoothstep(-pixel, pixel, y - shore);
  if (dryness === 0) return water(x, y, shore, pixel);
  const grain = 0.95 + 0.06 * fractal(89, x * 7, y * 26, 4) + 0.04 * noise(90, x * 300, y * 420);
  const sand = dim(SAND, grain * (0.93 + 0.07 * smoothstep(0, 0.07, y - shore)));
  return dryness === 1 ? sand : mix(water(x, y, shore, pixel), sand, dryness);
}
