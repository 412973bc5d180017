// Moves water as a pixel artist does: each row slides by whole pixels, and short glints grow and shrink.

import { random } from "../../maths/noise.js";
import { mod } from "../../maths/scalar.js";
import { sin, TURN } from "../../maths/trig.js";
import type { PixelGrid } from "../../raster/pixel-grid.js";

/** In pixels: the most that the nearest row sways, and the rows from one crest to the next, far off and near by. */
const SWAY = 2;
const [FAR_LENGTH, NEAR_LENGTH] = [4, 11];
/** There is a glint for so many pixels of water. It shows for this share of the loop, and grows to this many pixels. */
const PIXELS_PER_GLINT = 70;
const GLINT_LIFE = 0.35;
const GLINT_LENGTH = 5;

/** Returns what draws the grid into `target`, at a phase that counts loops. */
export function waterPainter(
  { width, pixels }: PixelGrid,
  wet: Uint8Array,
  lighter: (pixel: number) => number,
  sparkles: number,
  seed: number,
) {
  const cells = [...wet.keys()].filter((cell) => wet[cell]);
  const [top, bottom] = [cells[0], cells[cells.length - 1]].map((cell) => Math.floor(cell / width));
  const nearnessOf = (y: number) => (y - top + 1) / (bottom - top + 1);
  const glints = Array.from({ length: Math.round((sparkles * cells.length) / PIXELS_PER_GLINT) }, (_, index) => ({
    cell: cells[Math.floor(random(seed, index) * cells.length)],
    start: random(seed, index, 1),
  }));

  return (phase: number, strength: number, target: Uint32Array): void => {
    target.set(pixels);
    for (let y = top, crests = 0; y <= bottom; y++) {
      crests += 1 / (FAR_LENGTH + (NEAR_LENGTH - FAR_LENGTH) * nearnessOf(y));
      const swing = 0.8 * sin(TURN * (phase - crests)) + 0.3 * sin(TURN * (2 * phase - 0.37 * crests));
      const shift = Math.round(strength * SWAY * (0.4 + 0.6 * nearnessOf(y)) * swing);
      for (let x = 0, row = y * width; x < width; x++) {
        if (!wet[row + x]) continue;
        // Land is never drawn into the water: the shift is shortened until it finds some.
        let from = Math.min(width - 1, Math.max(0, x + shift));
        while (!wet[row + from]) from -= Math.sign(shift);
        target[row + x] = pixels[row + from];
      }
    }
    for (const { cell, start } of glints) {
      const age = mod(phase - start, 1) / GLINT_LIFE;
      const [x, y] = [cell % width, Math.floor(cell / width)];
      const length = age < 1 ? Math.round(GLINT_LENGTH * (0.4 + 0.6 * nearnessOf(y)) * sin(Math.PI * age)) : 0;
      for (let along = Math.max(0, x - (length >> 1)); along < Math.min(width, x - (length >> 1) + length); along++)
        if (wet[y * width + along] && y > top + 1) target[y * width + along] = lighter(pixels[cell]);
    }
  };
}
