import { clamp } from "../../maths/scalar.js";
import { bytesOf, type Size } from "../../raster/bitmap.js";
import { dim, mix, PALETTE_SIZE, type Palette, type Rgb, ramp, WHITE, whole } from "../../raster/colour.js";
import { BAYER } from "../../raster/dither.js";
import { histogram, type Sample, sample } from "../../raster/histogram.js";
import { type Nearest, nearestIn } from "../../raster/nearest.js";
import { quantise } from "../../raster/quantise.js";
import { cloudColour, lightsOf, litColour } from "./atmosphere.js";
import type { Ground } from "./ground.js";
import type { Params } from "./params.js";
import { sunDiscColour } from "./sunlight.js";

const FACINGS = [0, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9];
const HAZES = [0, 0.08, 0.18, 0.32, 0.5, 0.72];

/**
 * Fitted to the materials under every light and fog, not to one view. So a frame's colours do not depend on the
 * camera, the waves or the length of the render.
 */
export function terrainPalette(ground: Ground, params: Params, showsSun: boolean): Palette {
  const lights = lightsOf(params);
  const haze = params.fog.colour;
  const texels = histogram({ ...ground.mipmaps[1], data: bytesOf(ground.mipmaps[1].pixels) });
  const materials = quantise(
    texels.map((texel) => ({ ...texel, weight: Math.sqrt(texel.weight) })),
    40,
  );
  const samples: Sample[] = materials.flatMap((colour) =>
    FACINGS.flatMap((facing) =>
      HAZES.map((fog) => sample(whole(mix(litColour(colour, lights, facing), haze, fog)), 1 / (1 + 9 * fog))),
    ),
  );
  const addRamp = (from: Rgb, to: Rgb, weight: number) =>
    samples.push(...ramp([from, to], 48).map((colour) => sample(colour, weight)));
  addRamp(haze, params.sky.colour, 8);
  for (const height of [0.25, 0.5, 0.75]) addRamp(mix(haze, params.sky.colour, height), cloudColour(params), 2);
  if (ground.openSea) {
    const calm = litColour(ground.openSea, lights, -lights.toSun[1]);
    for (const light of [0.6, 0.8, 1, 1.2, 1.4]) addRamp(whole(dim(calm, light)), haze, light === 1 ? 8 : 2);
  }
  if (showsSun) {
    for (const from of [haze, mix(haze, params.sky.colour, 0.6), ground.openSea ?? haze])
      addRamp(from, sunDiscColour(params), 2);
    for (const height of [0, 0.3, 0.6]) addRamp(mix(haze, params.sky.colour, height), params.sun.colour, 3);
  }
  return quantise(samples, PALETTE_SIZE, params.wireframe ? [WHITE] : []);
}

/** A channel's value, dithered and cut to six bits: `COARSE[place in the pattern * 256 + value]`. */
const COARSE = new Uint8Array(16 * 256).map((_, at) => clamp((at & 255) + (BAYER[at >> 8] >> 1) - 3, 0, 255) >> 2);

/** From six bits of each channel to a palette index. Entries are filled as they are first needed. */
export interface InverseTable {
  readonly entries: Int16Array;
  readonly nearest: Nearest;
}

export function inverseTable(palette: Palette): InverseTable {
  return { entries: new Int16Array(1 << 18).fill(-1), nearest: nearestIn(palette, 2) };
}

/** Turns RGBA into indices, with an ordered dither against banding. */
export function toIndices(
  rgba: Uint8ClampedArray,
  { entries, nearest }: InverseTable,
  { width, height }: Size,
  target: Uint8Array,
) {
  const coarse = COARSE;
  for (let y = 0, pixel = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      const place = (((y & 3) << 2) | (x & 3)) << 8;
      const red = coarse[place | rgba[at]];
      const green = coarse[place | rgba[at + 1]];
      const blue = coarse[place | rgba[at + 2]];
      const entry = (red << 12) | (green << 6) | blue;
      if (entries[entry] < 0) entries[entry] = nearest(red * 4 + 2, green * 4 + 2, blue * 4 + 2);
      target[pixel++] = entries[entry];
    }
  }
}
