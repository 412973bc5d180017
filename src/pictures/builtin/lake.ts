import { fractal, noise, random } from "../../maths/noise.js";
import { magnitude, smoothstep, square } from "../../maths/scalar.js";
import { colours, dim, gradientAt, mix, type Rgb } from "../../raster/colour.js";

const SHORE = 0.56;
const SKY = colours(0x1b2058, 0x4b3b86, 0xb0568c, 0xf4876a, 0xffd08a);
const SUN = { x: 0.98, y: 0.335, radius: 0.055 };
const MIST: Rgb = [232, 140, 134];
const FIRS: Rgb = [14, 18, 42];
const TALLEST_FIR = 0.14;
/** From far to near: the height of the peaks, how close together they stand, and their colour. */
const RANGES: readonly (readonly [number, number, Rgb])[] = [
  [0.36, 2.6, [134, 84, 140]],
  [0.25, 3.4, [84, 56, 116]],
  [0.13, 4.5, [44, 36, 82]],
];

function sky(x: number, y: number, pixel: number): Rgb {
  const toSun = magnitude(x - SUN.x, y - SUN.y);
  const glow = mix(gradientAt(SKY, y / 0.46), [255, 214, 140], 0.8 / (1 + square(toSun * 8)));
  const lit = mix(glow, [255, 248, 214], smoothstep(SUN.radius + pixel, SUN.radius - pixel, toSun));
  const layer = smoothstep(0.36, 0.2, y);
  const cloud = layer === 0 ? 0 : smoothstep(0.52, 0.72, fractal(31, x * 3, y * 20, 4)) * layer;
  if (cloud === 0) return lit;
  return mix(lit, mix([120, 74, 140], [255, 176, 140], smoothstep(0.8, 0.1, toSun)), cloud * 0.8);
}

/** The height of the firs that line both sides of the lake. */
function treeLine(x: number): number {
  const tree = Math.floor(x * 46);
  const spire = 1 - 2 * Math.abs(x * 46 - tree - 0.5);
  const bank = smoothstep(0.22, 0.8, Math.abs(x - 0.92));
  return 0.006 + bank * (0.035 + spire * (0.03 + 0.06 * random(35, tree)));
}

function crestOf(range: number, x: number): number {
  const [peak, density] = RANGES[range];
  const valley = 0.5 + 0.6 * smoothstep(0, 0.55, Math.abs(x - SUN.x));
  return peak * valley * (1.12 - 1.5 * Math.abs(fractal(40 + range * 7, x * density, 0.5, 5) - 0.5));
}

/** Above the shore every row asks for the same columns. */
const knownCrests = RANGES.map(() => new Map<number, number>());
const MOST_KNOWN = 20_000;

function knownCrestOf(range: number, x: number): number {
  const known = knownCrests[range];
  if (known.size > MOST_KNOWN) known.clear();
  return known.get(x) ?? known.set(x, crestOf(range, x)).get(x) ?? 0;
}

/** A range over all that lies behind it. What it hides is not worked out. */
function mountains(range: number, x: number, y: number, pixel: number, crestAt: typeof crestOf): Rgb {
  if (range < 0) return sky(x, y, pixel);
  const altitude = SHORE - y;
  const { 0: peak, 2: rock } = RANGES[range];
  const crest = altitude > peak * 1.2 ? -1 : crestAt(range, x);
  const cover = smoothstep(crest + pixel, crest - pixel, altitude);
  if (cover === 0) return mountains(range - 1, x, y, pixel, crestAt);
  const misty = mix(rock, MIST, 0.45 * smoothstep(crest, -0.05, altitude) * (1 - range * 0.3));
  return cover === 1 ? misty : mix(mountains(range - 1, x, y, pixel, crestAt), misty, cover);
}

function land(x: number, y: number, pixel: number, crestAt = crestOf): Rgb {
  const altitude = SHORE - y;
  const cover = altitude > TALLEST_FIR + pixel ? 0 : smoothstep(pixel, -pixel, altitude - treeLine(x));
  if (cover === 1) return FIRS;
  const colour = mountains(RANGES.length - 1, x, y, pixel, crestAt);
  return cover === 0 ? colour : mix(colour, FIRS, cover);
}

export function lake(x: number, y: number, pixel: number): Rgb {
  if (y < SHORE) return land(x, y, pixel, knownCrestOf);
  const near = y - SHORE;
  const swell = noise(33, x * 5, y * 110) - 0.5;
  const mirrored = land(x + swell * near * 0.05, SHORE - near * 1.08, pixel);
  const deep = dim([mirrored[0], mirrored[1] * 0.94, mirrored[2] * 0.92], 0.97 + swell * 0.08);
  return mix(deep, [26, 30, 84], (0.12 + 0.7 * near) * smoothstep(270, 150, mirrored[0]));
}
