// The sun's disc, painted on the backdrop, and its glitter on the sea, painted over the finished frame.

import { noise } from "../../maths/noise.js";
import { lerp, magnitude, smoothstep, square } from "../../maths/scalar.js";
import { cos, DEGREE, sin, TURN } from "../../maths/trig.js";
import { mix, type Rgb, WHITE } from "../../raster/colour.js";
import { lightsOf } from "./atmosphere.js";
import type { Camera } from "./camera.js";
import { CELLS, SPACING } from "./grid.js";
import type { Surface } from "./mesh.js";
import type { Params } from "./params.js";

/** The tilt of the small facets that catch the sun. Wider makes a broader path of glitter. */
const FACET_TILT = 0.16;
/** Sparkles across a radian of view, near by, and how much flatter than wide they are. */
const SPARKLES = 125;
const SPARKLE_FLATNESS = 4;
/** How often each sparkle comes and goes in one period of the waves. */
const TWINKLES = 2;

export function sunDiscColour({ sun }: Params): Rgb {
  return mix(sun.colour, WHITE, 0.6);
}

function blend(rgba: Uint8ClampedArray | Uint8Array, at: number, colour: Rgb, share: number): void {
  for (let channel = 0; channel < 3; channel++)
    rgba[at + channel] = Math.round(lerp(rgba[at + channel], colour[channel], share));
}

/** Calls `visit` with each pixel's ray, at a depth of one, and that ray's length. */
function eachRay(
  camera: Camera,
  visit: (pixel: number, x: number, y: number, z: number, length: number, aside: number) => void,
) {
  const { width, height, focal, right, down, forward } = camera;
  for (let row = 0, pixel = 0; row < height; row++) {
    const below = (row + 0.5 - height / 2) / focal;
    for (let column = 0; column < width; column++, pixel++) {
      const aside = (column + 0.5 - width / 2) / focal;
      const x = forward[0] + aside * right[0] + below * down[0];
      const y = forward[1] + aside * right[1] + below * down[1];
      visit(pixel, x, y, forward[2] + aside * right[2] + below * down[2], magnitude(1, aside, below), aside);
    }
  }
}

/** Adds the disc and its glow to the backdrop. The disc sinks into the haze at the horizon. */
export function paintSun(camera: Camera, params: Params, backdrop: Uint8Array): void {
  const [sunX, sunY, sunZ] = lightsOf(params).toSun;
  const radius = (params.sun.size / 2) * DEGREE;
  const [core, edge] = [sunDiscColour(params), 1 / camera.focal + 0.04 * radius];
  eachRay(camera, (pixel, x, y, z, length) => {
    const angle = magnitude(x / length - sunX, y / length - sunY, z / length - sunZ);
    blend(
      backdrop,
      4 * pixel,
      params.sun.colour,
      (0.85 / (1 + square(angle / (2.5 * radius)))) * smoothstep(0.05, -0.02, y / length),
    );
    if (angle < radius + edge)
      blend(
        backdrop,
        4 * pixel,
        core,
        smoothstep(radius + edge, radius - edge, angle) * smoothstep(0, -0.012, y / length),
      );
  });
}

/** One of a surface's values for each vertex, between the vertices. */
function betweenVertices(
  { side }: Surface,
  values: Float64Array,
  stride: number,
  offset: number,
  u: number,
  v: number,
): number {
  const at = (Math.floor(v) * side + Math.floor(u)) * stride + offset;
  const below = at + side * stride;
  return lerp(lerp(values[at], values[at + stride], u % 1), lerp(values[below], values[below + stride], u % 1), v % 1);
}

/** `turns` is the phase of the waves, so that the glitter loops with them. `openSea` says what lies beyond the window. */
export function paintGlitter(
  camera: Camera,
  params: Params,
  surface: Surface,
  turns: number,
  openSea: boolean,
  canvas: { rgba: Uint8ClampedArray; depth: Float32Array },
): void {
  const [sunX, sunY, sunZ] = lightsOf(params).toSun;
  const [sine, cosine] = [sin(TURN * TWINKLES * turns), cos(TURN * TWINKLES * turns)];
  const colour = sunDiscColour(params);
  const perUnit = surface.perCell / SPACING;
  const last = CELLS * surface.perCell;
  if (sunY >= 0) return;

  eachRay(camera, (pixel, x, y, z, length, aside) => {
    if (y <= 0) return;
    const depth = canvas.depth[pixel];
    const u = (camera.eye[0] + x * depth) * perUnit;
    const v = (camera.eye[2] + z * depth) * perUnit;
    const onSurface = u >= 0 && u < last && v >= 0 && v < last;
    const wet = onSurface ? smoothstep(0.8, 1, betweenVertices(surface, surface.wet, 1, 0, u, v)) : Number(openSea);
    if (wet === 0) return;
    // The tilt that would mirror the sun, less the part of it that the wave has.
    const up = y / length - sunY;
    const waveShare = onSurface
      ? 0.4 * smoothstep(CELLS / 2, CELLS / 2 - 4, magnitude(u - last / 2, v - last / 2) / surface.perCell)
      : 0;
    const tiltX =
      (sunX - x / length) / up - (waveShare && waveShare * betweenVertices(surface, surface.normals, 3, 0, u, v));
    const tiltZ =
      (sunZ - z / length) / up - (waveShare && waveShare * betweenVertices(surface, surface.normals, 3, 2, u, v));
    const chance =
      (params.sun.glitter * wet * smoothstep(0, 0.02, y)) /
      square(1 + (tiltX * tiltX + 0.5 * tiltZ * tiltZ) / square(2 * FACET_TILT));
    if (chance < 0.02) return;
    const nearness = Math.sqrt(y + 0.03);
    const [across, along] = [(SPARKLES * aside) / (nearness + 0.3), SPARKLES * SPARKLE_FLATNESS * 0.8 * nearness];
    const sparkle = (noise(1, across, along) - 0.5) * cosine + (noise(2, across + 0.5, along + 0.5) - 0.5) * sine;
    const least = 0.48 - 0.34 * Math.sqrt(chance);
    blend(
      canvas.rgba,
      4 * pixel,
      colour,
      Math.min(1, 0.22 * chance + smoothstep(least, least + 0.16, sparkle) * Math.min(1, 4 * chance)),
    );
  });
}
