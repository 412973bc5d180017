// Text and stamps as planes of levels, from 0 to 255, at one byte a cell.

import { UsageError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { clamp, square } from "../../maths/scalar.js";
import { fitPicture, hasTransparency } from "../../pictures/fit.js";
import { CAP_HEIGHT, typeset } from "../../pictures/font/typeset.js";
import { brightness, largestWithin, type Picture, type Plane, type Size } from "../../raster/bitmap.js";
import { BLACK } from "../../raster/colour.js";
import type { Grid, SplashContext } from "./emitter.js";
import type { SplashOf } from "./params.js";

/** Half the width of a stroke, in dots of the font. */
const PEN_RADIUS = 0.6;
const ITALIC_SLANT = 0.25;

function checkSize({ width, height }: Size, what: string): void {
  if (width * height > LIMITS.scaledPixels)
    throw new UsageError(`${what} would be ${width}x${height} cells, which is too large`);
}

function fittingSize({ text, scroll }: SplashOf<"text">, dots: Size, grid: Grid): number {
  const across = scroll === 0 ? (0.8 * grid.width) / dots.width : Infinity;
  const down = (0.42 * grid.height) / (CAP_HEIGHT * text.split("\n").length * stretch(grid));
  return Math.max(1, Math.min(across, down));
}

/** Wide cells are seen at a slant, so letters on them are drawn a little taller. */
function stretch({ cellAspect }: Grid): number {
  return Math.sqrt(cellAspect);
}

/** Joins neighbouring dots with round strokes, so that letters are smooth at any size. */
export function textStencil(splash: SplashOf<"text">, grid: Grid): Plane {
  const dots = typeset(splash.text);
  const across = splash.size ?? fittingSize(splash, dots, grid);
  const down = across * stretch(grid);
  const slant = splash.slant === true ? ITALIC_SLANT : Number(splash.slant);
  const margin = 1 + (Math.abs(slant) * dots.height) / 2;
  const width = Math.ceil((dots.width + 2 * margin) * across);
  const height = Math.ceil(dots.height * down);
  checkSize({ width, height }, "the text");
  const bytes = new Uint8Array(width * height);
  const lit = (x: number, y: number) => x >= 0 && x < dots.width && dots.bytes[y * dots.width + x] === 1;

  const stroke = (x0: number, y0: number, dx: number, dy: number) => {
    for (let row = Math.max(0, Math.floor((y0 - 1) * down)); row < Math.min(height, (y0 + 3) * down); row++) {
      const y = (row + 0.5) / down - 0.5;
      const shift = margin + slant * (dots.height / 2 - y);
      const last = Math.min(width, (x0 + shift + 3) * across);
      for (let column = Math.max(0, Math.floor((x0 + shift - 2) * across)); column < last; column++) {
        const x = (column + 0.5) / across - 0.5 - shift;
        const along = clamp(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1), 0, 1);
        const distance = Math.sqrt(square(x - x0 - along * dx) + square(y - y0 - along * dy));
        const level = clamp((PEN_RADIUS - distance) * across + 0.5, 0, 1) * 255;
        bytes[row * width + column] = Math.max(bytes[row * width + column], level);
      }
    }
  };

  for (let y = 0; y < dots.height; y++) {
    for (let x = 0; x < dots.width; x++) {
      if (!lit(x, y)) continue;
      stroke(x, y, lit(x + 1, y) ? 1 : 0, 0);
      if (lit(x, y + 1)) stroke(x, y, 0, 1);
      for (const side of [-1, 1]) {
        if (lit(x + side, y + 1) && !lit(x + side, y) && !lit(x, y + 1)) stroke(x, y, side, 1);
      }
    }
  }
  return { width, height, bytes };
}

function silhouette(picture: Picture): Picture {
  return { ...picture, data: picture.data.map((value, at) => (at % 4 === 3 ? value : 255)) };
}

export async function stampStencil(splash: SplashOf<"stamp">, { grid, stage }: SplashContext): Promise<Plane> {
  const picture = await stage.pictures.open(splash.image, grid);
  const shape = { width: picture.width, height: picture.height * stretch(grid) };
  const bounds = { width: Math.ceil(0.8 * grid.width), height: Math.ceil(0.8 * grid.height) };
  const width = splash.width ?? Math.min(picture.width, largestWithin(shape, bounds).width);
  const size = { width, height: Math.max(1, Math.round((width * shape.height) / shape.width)) };
  checkSize(size, "the stamp");
  const source = splash.mode === "shape" && hasTransparency(picture) ? silhouette(picture) : picture;
  const { bytes } = brightness(fitPicture(source, size, { fit: "stretch", background: BLACK }));
  return { ...size, bytes: splash.invert ? bytes.map((level) => 255 - level) : bytes };
}

/** Every cell fully in or fully out. */
export function thresholded(stencil: Plane): Plane {
  return { ...stencil, bytes: stencil.bytes.map((level) => (level >= 128 ? 255 : 0)) };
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
