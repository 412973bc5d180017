// Text and stamps as planes of levels, from 0 to 255, at one byte a cell.

import { square } from "../../maths/scalar.js";
import { fitPicture } from "../../pictures/fit.js";
import { openLettering } from "../../pictures/font/lettering.js";
import { checkStencilSize } from "../../pictures/font/strokes.js";
import { CAP_HEIGHT } from "../../pictures/font/typeset.js";
import {
  brightness,
  hasTransparency,
  largestWithin,
  type Picture,
  type Plane,
  type Size,
} from "../../raster/bitmap.js";
import { BLACK } from "../../raster/colour.js";
import type { Grid, SplashSetup } from "./emitter.js";
import type { SplashOf } from "./params.js";

const ITALIC_SLANT = 0.25;

function fittingSize({ text, scroll, span }: SplashOf<"text">, dots: Size, { grid, context }: SplashSetup): number {
  const share = span === undefined ? 0.8 : (span * context.width) / (context.design.width * context.design.zoom);
  const across = scroll === 0 ? (share * grid.width) / dots.width : Infinity;
  const down = (0.42 * grid.height) / (CAP_HEIGHT * text.split("\n").length * stretch(grid));
  return Math.max(1, Math.min(across, down));
}

/** Wide cells are seen at a slant, so letters on them are drawn a little taller. */
function stretch({ cellAspect }: Grid): number {
  return Math.sqrt(cellAspect);
}

export async function textStencil(splash: SplashOf<"text">, setup: SplashSetup): Promise<Plane> {
  const { grid } = setup;
  const lettering = await openLettering(splash, setup.context.warn);
  const across = splash.size ?? fittingSize(splash, lettering, setup);
  const down = across * stretch(grid);
  const slant = splash.slant === true ? ITALIC_SLANT : Number(splash.slant);
  return lettering.draw(across, down, slant);
}

function silhouette(picture: Picture): Picture {
  return { ...picture, data: picture.data.map((value, at) => (at % 4 === 3 ? value : 255)) };
}

export async function stampStencil(splash: SplashOf<"stamp">, { grid, context }: SplashSetup): Promise<Plane> {
  const picture = await context.pictures.open(splash.image, grid);
  const shape = { width: picture.width, height: picture.height * stretch(grid) };
  const bounds = { width: Math.ceil(0.8 * grid.width), height: Math.ceil(0.8 * grid.height) };
  const width = splash.width ?? Math.min(picture.width, largestWithin(shape, bounds).width);
  const size = { width, height: Math.max(1, Math.round((width * shape.height) / shape.width)) };
  checkStencilSize(size, "the stamp");
  const source = splash.mode === "shape" && hasTransparency(picture) ? silhouette(picture) : picture;
  const { bytes } = brightness(fitPicture(source, size, { fit: "stretch", background: BLACK }));
  return { ...size, bytes: splash.invert ? bytes.map((level) => 255 - level) : bytes };
}

/** Every cell fully in or fully out. */
export function thresholded(stencil: Plane): Plane {
  return { ...stencil, bytes: stencil.bytes.map((level) => (level >= 128 ? 255 : 0)) };
}

/** The same shape, with the cells that its outline cuts through partly in. */
export function antialiasedOutline(stencil: Plane): Plane {
  const { width, bytes } = stencil;
  const isIn = (cell: number, otherwise: number) => (bytes[cell] ?? otherwise) >= 128;
  const isEdge = (level: number, cell: number) =>
    [-1, 1, -width, width].some((step) => isIn(cell + step, level) !== level >= 128);
  return { ...stencil, bytes: bytes.map((level, cell) => (isEdge(level, cell) ? level : level >= 128 ? 255 : 0)) };
}

/** Blurs along rows with a triangle of `reach` cells, and swaps the axes. Twice over is a blur of both. */
function blurAndTranspose({ width, height, bytes }: Plane, reach: number): Plane {
  const long = width + 2 * reach;
  const transposed = new Uint8Array(long * height);
  for (let y = 0; y < height; y++) {
    for (let x = -reach; x < width + reach; x++) {
      let sum = 0;
      for (let tap = Math.max(0, x - reach); tap <= Math.min(width - 1, x + reach); tap++) {
        sum += bytes[y * width + tap] * (reach + 1 - Math.abs(tap - x));
      }
      transposed[(x + reach) * height + y] = Math.round(sum / square(reach + 1));
    }
  }
  return { width: height, height: long, bytes: transposed };
}

export function blurred(stencil: Plane, reach: number): Plane {
  return reach === 0 ? stencil : blurAndTranspose(blurAndTranspose(stencil, reach), reach);
}
