import { fractal } from "../../maths/noise.js";
import { lerp, magnitude, square } from "../../maths/scalar.js";
import { cos, DEGREE, sin } from "../../maths/trig.js";
import { dim, mix, type Rgb, WHITE } from "../../raster/colour.js";
import type { Camera } from "./camera.js";
import type { Lights } from "./mesh.js";
import type { Params } from "./params.js";

/** At a density of 1, half the colour is lost at this distance, in world units. */
const HALF_FOG_DISTANCE = 30_000;
const CLOUD_SIDE = 128;
const CLOUD_SCALE = 21;

export function lightsOf({ sun, ambient }: Params): Lights {
  const level = cos(sun.elevation * DEGREE);
  const bearing = sun.azimuth * DEGREE;
  return {
    ambient,
    sun: dim(sun.colour, sun.strength),
    toSun: [level * sin(bearing), -sin(sun.elevation * DEGREE), -level * cos(bearing)],
  };
}

/** A colour in the light that falls on a face turned `facing` of the way to the sun. */
export function litColour(colour: Rgb, { ambient, sun }: Lights, facing: number): Rgb {
  const channel = (i: number) => (colour[i] * Math.min(255, ambient[i] + sun[i] * Math.max(0, facing))) / 255;
  return [channel(0), channel(1), channel(2)];
}

export function fogAt(distance: number, density: number): number {
  const haze = square((distance * density) / HALF_FOG_DISTANCE);
  return haze / (1 + haze);
}

/** How much of the sky water mirrors, given the cosine between its normal and the way to the eye. */
export function reflectance(cosine: number, reflection: number): number {
  const grazing = 1 - Math.max(0, cosine);
  return Math.min(0.8, reflection * 0.72 * square(grazing) * grazing);
}

export function cloudColour({ sun, fog }: Params): Rgb {
  return mix(mix(fog.colour, sun.colour, 0.6), WHITE, 0.25);
}

/** Noise that tiles, sampled `detail` times in each of its `CLOUD_SIDE` units. */
export interface Clouds {
  readonly detail: number;
  readonly density: Float32Array;
}

export function createClouds(seed: number, smooth: boolean): Clouds {
  const detail = smooth ? 4 : 1;
  const side = CLOUD_SIDE * detail;
  const density = new Float32Array(side * side).map((_, texel) =>
    fractal(seed + 13, ((texel % side) * 8) / side, (Math.floor(texel / side) * 8) / side, 4, 8),
  );
  return { detail, density };
}

function cloudAt({ detail, density }: Clouds, across: number, down: number): number {
  const side = CLOUD_SIDE * detail;
  const u = across * detail;
  const v = down * detail;
  const column = Math.floor(u);
  const row = Math.floor(v);
  const left = column & (side - 1);
  const right = (column + 1) & (side - 1);
  const top = (row & (side - 1)) * side;
  const bottom = ((row + 1) & (side - 1)) * side;
  const upper = lerp(density[top + left], density[top + right], u - column);
  return lerp(upper, lerp(density[bottom + left], density[bottom + right], u - column), v - row);
}

/** What lies beyond the window. */
export interface Environment {
  readonly clouds: Clouds;
  /** The open sea's own colour, or undefined for fog alone. */
  readonly sea: Rgb | undefined;
  readonly seaLevel: number;
}

/** Paints the sky and the calm sea out to the horizon, as RGBA. The window's rim fades into this. */
export function paintBackdrop(
  camera: Camera,
  params: Params,
  { clouds, sea, seaLevel }: Environment,
  rgba: Uint8Array,
) {
  const { width, height, focal, right, down, forward } = camera;
  const lights = lightsOf(params);
  const altitude = seaLevel - camera.eye[1];
  const haze = params.fog.colour;
  const water = sea && altitude > 0 ? litColour(sea, lights, -lights.toSun[1]) : haze;
  const cloud = cloudColour(params);
  const cloudFloor = 0.85 - 0.68 * params.sky.clouds;

  for (let y = 0, at = 0; y < height; y++) {
    const below = (y + 0.5 - height / 2) / focal;
    for (let x = 0; x < width; x++, at += 4) {
      const aside = (x + 0.5 - width / 2) / focal;
      const descent = (forward[1] + below * down[1]) / magnitude(1, aside, below);
      let colour = water;
      let share: number;
      let cover = 0;
      if (descent > 0) {
        share = (1 - reflectance(descent, params.reflection)) * (1 - fogAt(altitude / descent, params.fog.density));
      } else {
        colour = params.sky.colour;
        share = -descent / (0.07 - 0.85 * descent);
        const reach = CLOUD_SCALE / (0.12 - descent);
        const u = (forward[0] + aside * right[0] + below * down[0]) * reach;
        const v = (forward[2] + aside * right[2] + below * down[2]) * reach;
        cover = Math.min(1, Math.max(0, cloudAt(clouds, u, v) - cloudFloor) * 5) * Math.min(0.92, -descent * 12);
        share = Math.min(1, share);
      }
      rgba[at] = lerp(lerp(haze[0], colour[0], share), cloud[0], cover) + 0.5;
      rgba[at + 1] = lerp(lerp(haze[1], colour[1], share), cloud[1], cover) + 0.5;
      rgba[at + 2] = lerp(lerp(haze[2], colour[2], share), cloud[2], cover) + 0.5;
      rgba[at + 3] = 255;
    }
  }
}
