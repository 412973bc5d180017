import { magnitude, square } from "../../maths/scalar.js";
import { cos, DEGREE, focalLength, sin } from "../../maths/trig.js";
import { mipmapsOf } from "../../pictures/resample.js";
import { levelOfDetail, mixPixels, type Texture, textureOf, trilinear } from "../../raster/bilinear.js";
import { type Picture, type Size, wordsOf } from "../../raster/bitmap.js";
import { mix, toWord } from "../../raster/colour.js";
import { threshold } from "../../raster/dither.js";
import type { RenderContext } from "../../water/context.js";
import { kernelNamed } from "../../webassembly.js";
import { atmosphereOf, type FloorColours, FOG_LEVELS, SKY_LEVELS } from "./floor-colours.js";
import type { Params } from "./params.js";
import { swayOf } from "./tables.js";
import { sizeInTexels, textureFor } from "./texture.js";

/** At a `fog` of 1, half the colour is lost at this many eye heights. */
const HALF_FOG_DISTANCE = 7;
/** How quickly the sky turns from the fog's colour to its own, with height above the horizon. */
const SKY_FALLOFF = 0.09;
/** The engine shows one texel to a pixel, which is too fine to lay on a floor. */
const QUAKE_TEXELS_PER_UNIT = 0.3;
/** About how many units of the design a texel covers at the bottom of the screen. */
const NEAREST_TEXEL_SIZE = 5;

/** Casts each pixel's ray onto the surface. The eye does not roll, so a whole row has one distance. */
function createView(params: Params, phase: number, { width, height, design, smooth }: RenderContext) {
  const { mode, eyeHeight } = params;
  const quake = mode === "quake";
  const unit = quake ? QUAKE_TEXELS_PER_UNIT : 1 / (2 * params.closeness);
  const scale = quake ? 1 : params.textureScale;
  const block = quake || smooth || params.resScale >= 1 ? 1 : design.zoom / params.resScale;
  const focal = focalLength(design.width, params.fov) * design.zoom;
  const [sinPitch, cosPitch] = [sin(params.pitch * DEGREE), cos(params.pitch * DEGREE)];
  const sway = swayOf(params, phase, smooth);
  const centre = (pixel: number, length: number) => ((Math.floor(pixel / block) + 0.5) * block - length / 2) / focal;
  const [us, vs] = [new Float64Array(width), new Float64Array(width)];

  /** A row of the sky has only its elevation. One of the surface has the texel of each pixel. */
  return (y: number) => {
    const below = centre(y, height);
    const descent = sinPitch + below * cosPitch;
    if (descent < 1e-4) return { elevation: Math.abs(descent) };
    const depth = eyeHeight / descent;
    const placeY = -depth * (cosPitch - below * sinPitch) * unit;
    const swayY = sway(placeY);
    for (let x = 0; x < width; x++) {
      const placeX = centre(x, width) * depth * unit;
      const swayX = sway(placeX);
      us[x] = (placeX + (mode === "breathe" ? swayX : swayY)) * scale;
      vs[x] = (placeY + (mode === "breathe" ? swayY : swayX)) * scale;
    }
    const haze = square((params.fog * magnitude(1, below)) / (descent * HALF_FOG_DISTANCE));
    // Texels that a pixel covers: a compromise between the counts in depth and across. It picks a mipmap that won't shimmer.
    const footprint = (depth * unit * scale * block) / (focal * Math.sqrt(descent * Math.sqrt(descent)));
    return { us, vs, haze, footprint };
  };
}

export function drawFloor(
  { mipmaps, fogTable, sky }: FloorColours,
  params: Params,
  phase: number,
  context: RenderContext,
  target: Uint8Array,
): void {
  const { width, height } = context;
  const texture = sizeInTexels(mipmaps[0], params);
  const detail = mipmaps[0].width / texture.width;
  const rowAt = createView(params, phase, context);
  for (let y = 0; y < height; y++) {
    const row = target.subarray(y * width, (y + 1) * width);
    const { elevation, us, vs, haze, footprint: texels } = rowAt(y);
    if (elevation !== undefined) {
      const level = ((SKY_LEVELS - 1) * elevation) / (elevation + SKY_FALLOFF);
      for (let x = 0; x < width; x++) row[x] = sky[Math.floor(level + threshold(x, y))];
      continue;
    }
    const footprint = texels * detail;
    const fog = ((FOG_LEVELS - 1) * haze) / (1 + haze);
    const level = Math.min(mipmaps.length - 1, 31 - Math.clz32(Math.min(Math.max(1, footprint), 1 << 30)));
    const towardNext = level < mipmaps.length - 1 ? footprint / (1 << level) - 1 : 0;
    for (let x = 0; x < width; x++) {
      const u = us[x] / texture.width;
      const v = vs[x] / texture.height;
      const mipmap = mipmaps[towardNext > threshold(x + 1, y + 2) ? level + 1 : level];
      const column = Math.min(mipmap.width - 1, ((u - Math.floor(u)) * mipmap.width) | 0);
      const line = Math.min(mipmap.height - 1, ((v - Math.floor(v)) * mipmap.height) | 0);
      row[x] = fogTable[((fog + threshold(x, y)) << 8) | mipmap.bytes[line * mipmap.width + column]];
    }
  }
}

const startKernel = kernelNamed<{
  drawRow(count: number, mipmap: number, towardNext: number, fog: number): void;
}>("floor");

/** Positions are in pixels of `picture`, the footprint is in texels of the first mipmap, and fog is in 256ths. */
type DrawRow = (us: Float64Array, vs: Float64Array, footprint: number, fog: number, row: Uint32Array) => void;

function rowDrawer(mipmaps: readonly Texture[], picture: Size, fogPixel: number, width: number): DrawRow {
  const kernel = startKernel({
    texels: [Uint32Array, mipmaps.reduce((sum, { pixels }) => sum + pixels.length, 0)],
    table: [Int32Array, 3 * mipmaps.length],
    us: [Float64Array, width],
    vs: [Float64Array, width],
    row: [Uint32Array, width],
  });
  if (!kernel) {
    return (us, vs, footprint, fog, row) => {
      for (let x = 0; x < width; x++) {
        const u = us[x] / picture.width;
        const v = vs[x] / picture.height;
        row[x] = mixPixels(trilinear(mipmaps, u - Math.floor(u), v - Math.floor(v), footprint), fogPixel, fog);
      }
    };
  }
  const { run, texels, table } = kernel;
  let start = 0;
  for (const [level, mipmap] of mipmaps.entries()) {
    texels.set(mipmap.pixels, start);
    table.set([texels.byteOffset + 4 * start, mipmap.width, mipmap.height], 3 * level);
    start += mipmap.pixels.length;
  }
  kernel.set({ pictureWidth: picture.width, pictureHeight: picture.height, fogPixel });
  return (us, vs, footprint, fog, row) => {
    const detail = levelOfDetail(footprint, mipmaps.length);
    kernel.us.set(us);
    kernel.vs.set(vs);
    const mipmap = table.byteOffset + 12 * (detail >> 8);
    run.drawRow(width, mipmap, detail & 255, fog);
    row.set(kernel.row);
  };
}

/** The same in RGBA, with the texture filtered and the fog continuous. */
export function smoothFloor(picture: Picture, stated: Params, context: RenderContext) {
  const { width, height } = context;
  const size = sizeInTexels(picture, stated);
  const pictures = mipmapsOf(
    textureFor(picture, NEAREST_TEXEL_SIZE * context.design.zoom * (size.width / picture.width)),
  );
  const mipmaps = pictures.map((mipmap) => textureOf(mipmap, "wrap"));
  const detail = pictures[0].width / size.width;
  const { fogColour, skyColour } = atmosphereOf(mipmapsOf(picture), stated);
  const drawRow = rowDrawer(mipmaps, size, toWord(fogColour), width);

  return (params: Params, phase: number, target: Uint8Array): void => {
    const rowAt = createView(params, phase, context);
    for (let y = 0; y < height; y++) {
      const row = wordsOf(target).subarray(y * width, (y + 1) * width);
      const { elevation, us, vs, haze, footprint } = rowAt(y);
      if (elevation !== undefined) {
        row.fill(toWord(mix(fogColour, skyColour, elevation / (elevation + SKY_FALLOFF))));
        continue;
      }
      drawRow(us, vs, footprint * detail, Math.round((256 * haze) / (1 + haze)), row);
    }
  };
}
