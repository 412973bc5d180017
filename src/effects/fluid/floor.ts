import { magnitude, square } from "../../maths/scalar.js";
import { cos, DEGREE, focalLength, sin } from "../../maths/trig.js";
import type { Size } from "../../raster/bitmap.js";
import { threshold } from "../../raster/dither.js";
import { type FloorColours, FOG_LEVELS, SKY_LEVELS } from "./floor-colours.js";
import type { Params } from "./params.js";
import { swirlAt, turbulenceAt } from "./tables.js";

/** At a `fog` of 1, half the colour is lost at this many eye heights. */
const HALF_FOG_DISTANCE = 7;
/** How quickly the sky turns from the fog's colour to its own, with height above the horizon. */
const SKY_FALLOFF = 0.09;
/** The engine shows one texel to a pixel, which is too fine to lay on a floor. */
const QUAKE_TEXELS_PER_UNIT = 0.3;

function drawSkyRow({ sky }: FloorColours, elevation: number, y: number, row: Uint8Array): void {
  const level = ((SKY_LEVELS - 1) * elevation) / (elevation + SKY_FALLOFF);
  for (let x = 0; x < row.length; x++) row[x] = sky[Math.floor(level + threshold(x, y))];
}

/** Casts each pixel's ray onto the surface and warps there. The eye does not roll, so a row has one distance. */
export function drawFloor(
  colours: FloorColours,
  params: Params,
  phase: number,
  { width, height }: Size,
  target: Uint8Array,
) {
  const { mode, eyeHeight, intensity } = params;
  const { mipmaps, fogTable } = colours;
  const [texture] = mipmaps;
  const quake = mode === "quake";
  const unit = quake ? QUAKE_TEXELS_PER_UNIT : 1 / (2 * params.closeness);
  const scale = quake ? 1 : params.textureScale;
  const block = quake ? 1 : Math.max(1, 1 / params.resScale);
  const focal = focalLength(width, params.fov);
  const [sinPitch, cosPitch] = [sin(params.pitch * DEGREE), cos(params.pitch * DEGREE)];
  const sway = (place: number) => (quake ? turbulenceAt(phase, place) : intensity * swirlAt(phase, place));
  const centre = (pixel: number, length: number) => ((Math.floor(pixel / block) + 0.5) * block - length / 2) / focal;

  for (let y = 0; y < height; y++) {
    const row = target.subarray(y * width, (y + 1) * width);
    const below = centre(y, height);
    const descent = sinPitch + below * cosPitch;
    if (descent < 1e-4) {
      drawSkyRow(colours, Math.abs(descent), y, row);
      continue;
    }
    const depth = eyeHeight / descent;
    const placeY = -depth * (cosPitch - below * sinPitch) * unit;
    const swayY = sway(placeY);
    const haze = square((params.fog * magnitude(1, below)) / (descent * HALF_FOG_DISTANCE));
    const fog = ((FOG_LEVELS - 1) * haze) / (1 + haze);

    // Texels that a pixel covers: a compromise between the counts in depth and across. It picks a mipmap that won't shimmer.
    const footprint = (depth * unit * scale * block) / (focal * Math.sqrt(descent * Math.sqrt(descent)));
    const level = Math.min(mipmaps.length - 1, 31 - Math.clz32(Math.min(Math.max(1, footprint), 1 << 30)));
    const towardNext = level < mipmaps.length - 1 ? footprint / (1 << level) - 1 : 0;

    for (let x = 0; x < width; x++) {
      const placeX = centre(x, width) * depth * unit;
      const swayX = sway(placeX);
      const u = ((placeX + (mode === "breathe" ? swayX : swayY)) * scale) / texture.width;
      const v = ((placeY + (mode === "breathe" ? swayY : swayX)) * scale) / texture.height;
      const mipmap = mipmaps[towardNext > threshold(x + 1, y + 2) ? level + 1 : level];
      const column = Math.min(mipmap.width - 1, ((u - Math.floor(u)) * mipmap.width) | 0);
      const line = Math.min(mipmap.height - 1, ((v - Math.floor(v)) * mipmap.height) | 0);
      row[x] = fogTable[((fog + threshold(x, y)) << 8) | mipmap.bytes[line * mipmap.width + column]];
    }
  }
}
