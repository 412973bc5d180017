import { UsageError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { clamp, square } from "../../maths/scalar.js";
import type { Plane, Size } from "../../raster/bitmap.js";

/** Half the width of a stroke, in dots of the font. */
const PEN_RADIUS = 0.6;

export function checkStencilSize({ width, height }: Size, what: string): void {
  if (width * height <= LIMITS.scaledPixels) return;
  throw new UsageError(`${what} would be ${width}x${height} cells, which is too large`);
}

/**
 * Joins neighbouring dots with round strokes, so that letters are smooth at any size. A dot becomes `across` by `down`
 * pixels, and each pixel holds its coverage, from 0 to 255.
 */
export function strokeDots(dots: Plane, across: number, down: number, slant: number): Plane {
  const margin = 1 + (Math.abs(slant) * dots.height) / 2;
  const width = Math.ceil((dots.width + 2 * margin) * across);
  const height = Math.ceil(dots.height * down);
  checkStencilSize({ width, height }, "the text");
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
