// Tiling 64x64 textures. Each has a short ramp of colours and some grain, as hand-pixelled ones of the period did.

import { cells, fractal, noise, random } from "../../maths/noise.js";
import { clamp, smoothstep, square } from "../../maths/scalar.js";
import { type Picture, paintPicture } from "../../raster/bitmap.js";
import { colours, ramp } from "../../raster/colour.js";

const SIDE = 64;

/** `level` takes coordinates from 0 to 1 and must repeat with that period. It returns a place on the ramp. */
function tile(stops: number[], steps: number, grain: number, level: (u: number, v: number) => number): Picture {
  const shades = ramp(colours(...stops), steps);
  return paintPicture({ width: SIDE, height: SIDE }, (x, y) => {
    const value = level((x + 0.5) / SIDE, (y + 0.5) / SIDE) + grain * (random(stops[0], x, y) - 0.5);
    return shades[clamp(Math.floor(value * steps), 0, steps - 1)];
  });
}

function clouds(seed: number, u: number, v: number, count: number, octaves = 3): number {
  return fractal(seed, u * count, v * count, octaves, count);
}

/** Cells whose borders are bent by noise. */
function bentCells(seed: number, u: number, v: number, count: number, bend: number) {
  const shift = (offset: number) => bend * noise(seed + offset, u * 8, v * 8, 8);
  return cells(seed, u * count + shift(1), v * count + shift(2), count);
}

export function lava(): Picture {
  return tile([0x1e0402, 0x5c0d04, 0xa32005, 0xe04e06, 0xfb9414, 0xffe36e], 24, 0.07, (u, v) => {
    const { gap, id } = bentCells(61, u, v, 6, 0.5);
    const heat = clouds(68, u, v, 4, 2);
    const crack = smoothstep(0.2 + 0.45 * heat, -0.05, gap);
    return 0.02 + 0.14 * id + 0.34 * clouds(65, u, v, 8) * heat * 1.6 + crack * (0.28 + 0.7 * heat);
  });
}

export function water(): Picture {
  return tile([0x08284f, 0x0e4f86, 0x1b80b0, 0x54bdd2, 0xd2f4f2], 20, 0.05, (u, v) => {
    const net = square(smoothstep(0.5, -0.03, bentCells(71, u, v, 5, 0.7).gap));
    return 0.02 + 0.5 * clouds(74, u, v, 4) + net * (0.15 + 0.55 * clouds(75, u, v, 3));
  });
}

export function slime(): Picture {
  return tile([0x0a1a06, 0x1f4a0c, 0x4c8a14, 0x93c926, 0xe6f78a], 20, 0.07, (u, v) => {
    const { dx, dy, near, id } = cells(81, u * 6, v * 6, 6);
    const radius = 0.14 + 0.24 * id;
    const ooze = 0.62 - 1.7 * Math.abs(clouds(84, u, v, 3) - 0.5);
    if (near < radius) return 0.62 - (0.3 * (dx + dy)) / radius;
    return ooze - 0.28 * smoothstep(radius + 0.16, radius, near);
  });
}

export function teleport(): Picture {
  return tile([0x05030f, 0x1c0f42, 0x4c2490, 0x9a62dc, 0xffffff], 20, 0.07, (u, v) => {
    const { near, id } = cells(91, u * 8, v * 8, 8);
    const star = square(smoothstep(0.1 + 0.3 * id * id, 0, near));
    return 1.3 * star + 0.62 * smoothstep(0.3, 0.85, clouds(94, u, v, 3, 4));
  });
}

export function sea(): Picture {
  return tile([0x135c94, 0x1c78aa, 0x4aaccb], 8, 0.1, (u, v) => {
    return 0.1 + 0.4 * clouds(104, u, v, 4) + 0.3 * square(smoothstep(0.45, 0, bentCells(101, u, v, 6, 0.7).gap));
  });
}

export function sand(): Picture {
  return tile([0xc4a468, 0xe2c88a, 0xf4e2ac], 8, 0.3, (u, v) => 0.1 + 0.9 * clouds(111, u, v, 6));
}

export function grass(): Picture {
  return tile([0x24501e, 0x47842c, 0x8cb046], 10, 0.25, (u, v) => 1.4 * clouds(121, u, v, 5, 4) - 0.2);
}

export function rock(): Picture {
  return tile([0x463e3c, 0x857666, 0xbcae96], 10, 0.16, (u, v) => {
    const { dy, gap, id } = bentCells(131, u, v, 5, 0.5);
    return (0.15 + 0.3 * id + 0.5 * clouds(134, u, v, 8) - 0.25 * dy) * (0.45 + 0.55 * smoothstep(0, 0.18, gap));
  });
}

export function snow(): Picture {
  return tile([0xbccadf, 0xe4ecf5, 0xffffff], 6, 0.2, (u, v) => 0.15 + 0.9 * clouds(141, u, v, 5));
}
