import { fractal, random } from "../../maths/noise.js";
import { magnitude, smoothstep } from "../../maths/scalar.js";
import { cos, sin, TURN } from "../../maths/trig.js";
import type { Plane } from "../../raster/bitmap.js";
import { CENTRE, HEIGHT_BITS, SIDE, VERTICES } from "./grid.js";

const RADIUS = 6.8;
const PEAK_BYTE = 44;

/** For a place on the map: how far inland it is, from 0 at the coast to 1, and how mountainous, from 0 to about 1. */
type Shape = (x: number, z: number, coast: number, seed: number) => readonly [inland: number, mountain: number];

const SHAPES = {
  cone(x, z, coast, seed) {
    const [peakX, peakZ] = [CENTRE + 3 * (random(seed, 1) - 0.5), CENTRE - 1.5 * random(seed, 2)];
    return [
      1 - magnitude(x - CENTRE, (z - CENTRE) * 1.12) / coast,
      smoothstep(5.2, 0, magnitude(x - peakX, z - peakZ)),
    ];
  },
  ridge(x, z, coast, seed) {
    const offSpine = z - CENTRE - 6 * (fractal(seed + 3, x / 6, 0.5, 1) - 0.5);
    const peaks = 1 - Math.abs(2 * fractal(seed + 5, x / 2.5, 0.5, 1) - 1);
    return [
      1 - magnitude((x - CENTRE) * 0.65, offSpine * 1.35) / coast,
      smoothstep(2.6, 0, Math.abs(offSpine)) * peaks * peaks,
    ];
  },
  hills(x, z, coast, seed) {
    return [
      1 - magnitude(x - CENTRE, z - CENTRE) / (1.2 * coast),
      0.45 * sin(1.15 * x + 9 * random(seed, 6)) * sin(1.05 * z + 9 * random(seed, 7)),
    ];
  },
  atoll(x, z, coast) {
    return [0.5 - Math.abs(magnitude(x - CENTRE, z - CENTRE) - 0.5 * (coast + RADIUS)) / (0.55 * coast), -0.38];
  },
  archipelago(x, z, coast, seed) {
    const islets = [0.62, 0.46, 0.4, 0.32, 0.28].map((size, index) => {
      const angle = TURN * (0.4 * index + random(seed, 3) + 0.08 * random(seed, 4, index));
      const distance = index === 0 ? 3.2 : 6.2 + 1.5 * random(seed, 5, index);
      return [
        1 - magnitude(x - CENTRE - distance * cos(angle), z - CENTRE - distance * sin(angle)) / (size * coast),
        size,
      ];
    });
    const [inland, size] = islets.reduce((best, islet) => (islet[0] > best[0] ? islet : best));
    return [inland, 2 * size * inland - 0.3];
  },
} satisfies Record<string, Shape>;

export const ISLAND_SHAPES = Object.keys(SHAPES) as (keyof typeof SHAPES)[];

export function generateIsland(
  { shape, size, height }: { shape: keyof typeof SHAPES; size: number; height: number },
  seed: number,
): Plane {
  const bytes = new Uint8Array(VERTICES).map((_, vertex) => {
    const [x, z] = [vertex % SIDE, Math.floor(vertex / SIDE)].map((place) => CENTRE + (place - CENTRE) / size);
    const [inland, mountain] = SHAPES[shape](x, z, RADIUS * (0.55 + 0.8 * fractal(seed, x / 5, z / 5, 2)), seed);
    if (inland <= 0) return 0;
    const crags = fractal(seed + 7, x / 2.2, z / 2.2, 2);
    const share = 0.1 * inland + smoothstep(0.05, 0.6, inland) * (0.12 + 0.42 * crags + 0.55 * mountain);
    return Math.min(HEIGHT_BITS, 2 + Math.round(PEAK_BYTE * Math.max(0, share) * height));
  });
  return { width: SIDE, height: SIDE, bytes };
}
