// Draws a backdrop as it is seen through water. An effect supplies a displacement map (displacement.ts); the sampler reads the backdrop
// where the displacement map points and lights it. It does not care whether the backdrop is a picture, a video or another frame.

import { clamp } from "../../maths/scalar.js";
import { bilinear, type Edges, type Texture, textureOf } from "../../raster/bilinear.js";
import { type Picture, type Size, wordsOf } from "../../raster/bitmap.js";
import { BLACK, type Rgb, toWord, WHITE } from "../../raster/colour.js";
import { kernelNamed } from "../../webassembly.js";
import type { RenderContext } from "../context.js";
import { nearestWater } from "../mask/distance.js";
import type { Mask } from "../mask/index.js";
import { type DisplacementMap, ONE, VALUES } from "./displacement.js";

export interface SamplerOptions {
  readonly edges?: Edges;
  /** Land stays still, and is never drawn into the water. The backdrop must then have the frame's size. */
  readonly mask?: Mask;
  /** What shade turns a colour toward. A negative shade turns it away, and so brightens it. */
  readonly shadeColour?: Rgb;
  /** Shade that lies on every pixel, land included, in 256ths. */
  readonly baseShade?: number;
  readonly highlightColour?: Rgb;
}

/** Draws `backdrop` through `displacement`. All backdrops have one size, and the same object as last time is not prepared again. */
export type Sampler = (displacement: DisplacementMap, backdrop: Picture, target: Uint8Array) => void;

/** What drawing a row needs. */
interface Source {
  readonly texture: Texture;
  /** The backdrop with its land, and the mask's weights, where there is a mask. */
  readonly land: Uint32Array | undefined;
  readonly feather: Uint8Array | undefined;
  /** Whether positions are rounded to whole pixels. */
  readonly rounded: boolean;
  readonly shadeColour: number;
  readonly baseShade: number;
  readonly highlightColour: number;
}

function lit(pixel: number, shade: number, highlight: number, { shadeColour, highlightColour }: Source): number {
  if (pixel >>> 24 === 0) return 0;
  if (shade === 0 && highlight === 0) return pixel;
  let result = pixel & 0xff000000;
  for (let shift = 0; shift < 24; shift += 8) {
    const level = (pixel >> shift) & 255;
    const shaded = clamp(level + (((((shadeColour >> shift) & 255) - level) * shade + 128) >> 8), 0, 255);
    result |= (shaded + (((((highlightColour >> shift) & 255) - shaded) * highlight + 128) >> 8)) << shift;
  }
  return result;
}

function weighted(value: number, weight: number): number {
  return weight === ONE ? value : (Math.imul(value, weight) + 128) >> 8;
}

function drawPixel(values: Int32Array, x: number, y: number, source: Source): number {
  const { texture, land, feather, rounded, baseShade } = source;
  const at = VALUES * x;
  const pixel = (y * values.length) / VALUES + x;
  const half = rounded ? 128 : 0;
  const kept = rounded ? ~255 : ~0;
  const weight = feather ? feather[pixel] + (feather[pixel] >> 7) : ONE;
  const u = ((x << 8) + weighted(values[at], weight) + half) & kept;
  const v = ((y << 8) + weighted(values[at + 1], weight) + half) & kept;
  const shade = clamp(baseShade + weighted(values[at + 2], weight), -ONE, ONE);
  const highlight = clamp(weighted(values[at + 3], weight), 0, ONE);
  return lit(land && weight === 0 ? land[pixel] : bilinear(texture, u, v), shade, highlight, source);
}

type DrawRow = (values: Int32Array, y: number, target: Uint32Array) => void;

const startKernel = kernelNamed<{
  drawRow(y: number, width: number, feather: number, land: number): number;
}>("sampler");

/** Returns a function that readies a source for drawing. Every source must have the size and the mask of `first`. */
function rowDrawer(width: number, first: Source): (source: Source) => DrawRow {
  const kernel = startKernel({
    // Below the last row, the kernel reads one more.
    texture: [Uint32Array, first.texture.pixels.length + first.texture.width],
    land: [Uint32Array, first.land?.length ?? 0],
    feather: [Uint8Array, first.feather?.length ?? 0],
    values: [Int32Array, VALUES * width],
    row: [Uint32Array, width],
    skipped: [Int32Array, width],
  });
  if (!kernel) {
    return (source) => (values, y, target) => {
      for (let x = 0; x < width; x++) target[y * width + x] = drawPixel(values, x, y, source);
    };
  }
  const { run, row, skipped } = kernel;
  kernel.feather.set(first.feather ?? []);
  return (source) => {
    const { texture, land } = source;
    kernel.texture.set(texture.pixels);
    kernel.land.set(land ?? []);
    const { rounded, baseShade, shadeColour, highlightColour } = source;
    kernel.set({ textureWidth: texture.width, textureHeight: texture.height });
    kernel.set({ clamps: texture.edges === "clamp", wraps: texture.edges === "wrap" });
    kernel.set({ rounded, baseShade, shadeColour, highlightColour });
    return (values, y, target) => {
      kernel.values.set(values);
      const weightsAt = land ? kernel.feather.byteOffset + y * width : 0;
      const landAt = land ? kernel.land.byteOffset + 4 * y * width : 0;
      const count = run.drawRow(y, width, weightsAt, landAt);
      for (let index = 0; index < count; index++) {
        for (let x = skipped[index], end = Math.min(width, x + 4); x < end; x++)
          row[x] = drawPixel(values, x, y, source);
      }
      target.set(row, y * width);
    };
  };
}

export function createSampler(
  { width, height, smooth }: Size & Pick<RenderContext, "smooth">,
  options: SamplerOptions = {},
): Sampler {
  const { edges = "clamp", mask, shadeColour = BLACK, baseShade = 0, highlightColour = WHITE } = options;
  // Land is painted over with the nearest water, so that a shift which reaches it finds water.
  const fill = mask && nearestWater(mask.wet, { width, height });
  const calm = new Int32Array(VALUES * width);
  let drawerFor: ((source: Source) => DrawRow) | undefined;
  let prepared: { backdrop: Picture; drawRow: DrawRow } | undefined;

  const prepare = (backdrop: Picture): DrawRow => {
    const texture = textureOf(backdrop, edges);
    const source = {
      texture: fill ? { ...texture, pixels: fill.map((pixel) => texture.pixels[pixel]) } : texture,
      land: mask && texture.pixels,
      feather: mask?.feather,
      rounded: !smooth,
      shadeColour: toWord(shadeColour),
      baseShade,
      highlightColour: toWord(highlightColour),
    };
    drawerFor ??= rowDrawer(width, source);
    return drawerFor(source);
  };

  return (displacement, backdrop, target) => {
    if (prepared?.backdrop !== backdrop) prepared = { backdrop, drawRow: prepare(backdrop) };
    const pixels = wordsOf(target);
    const isPlain = baseShade === 0 && backdrop.width === width && backdrop.height === height;
    for (let y = 0; y < height; y++) {
      const values = displacement.row(y);
      if (values || !isPlain) prepared.drawRow(values ?? calm, y, pixels);
      else target.set(backdrop.data.subarray(4 * y * width, 4 * (y + 1) * width), 4 * y * width);
    }
  };
}
