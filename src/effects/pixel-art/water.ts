// Moves water as a pixel artist does: each row slides by whole pixels, and short glints grow and shrink.

import { random } from "../../maths/noise.js";
import { mod } from "../../maths/scalar.js";
import { sin, TURN } from "../../maths/trig.js";
import { edgeIndex } from "../../raster/bilinear.js";
import type { PixelGrid } from "../../raster/pixel-grid.js";
import type { Params } from "./params.js";

/** In pixels: the most that the nearest row sways, and the rows from one crest to the next, far off and near by. */
const SWAY = 2;
const [FAR_LENGTH, NEAR_LENGTH] = [4, 11];
/** A second, weaker wave has this many crests for each of the first. */
const OVERTONE = 0.37;
/** There is a glint for so many pixels of water. It shows for this share of the loop, and grows to this many pixels. */
const PIXELS_PER_GLINT = 70;
const GLINT_LIFE = 0.35;
const GLINT_LENGTH = 5;

/** Returns what draws the grid into `target`, at a phase that counts loops. */
export function waterPainter(
  { width, height, pixels }: PixelGrid,
  wet: Uint8Array,
  lighter: (pixel: number) => number,
  { sparkles, edges }: Params,
  seed: number,
) {
  const cells = [...wet.keys()].filter((cell) => wet[cell]);
  const [top, bottom] = [cells[0], cells[cells.length - 1]].map((cell) => Math.floor(cell / width));
  // A tile whose water also joins at top and bottom is seen from above. It has no perspective, and whole waves.
  const isFromAbove = edges === "wrap" && top === 0 && bottom === height - 1;
  const nearnessOf = (y: number) => (isFromAbove ? 0.5 : (y - top + 1) / (bottom - top + 1));
  const wavelengthAt = (y: number) => FAR_LENGTH + (NEAR_LENGTH - FAR_LENGTH) * nearnessOf(y);
  const waves = Math.max(1, Math.round(height / wavelengthAt(0)));
  const overtone = isFromAbove ? Math.round(OVERTONE * waves) / waves : OVERTONE;
  const glints = Array.from({ length: Math.round((sparkles * cells.length) / PIXELS_PER_GLINT) }, (_, index) => ({
    cell: cells[Math.floor(random(seed, index) * cells.length)],
    start: random(seed, index, 1),
  }));

  return (phase: number, strength: number, target: Uint32Array): void => {
    target.set(pixels);
    for (let y = top, crests = 0; y <= bottom; y++) {
      crests += isFromAbove ? waves / height : 1 / wavelengthAt(y);
      const swing = 0.8 * sin(TURN * (phase - crests)) + 0.3 * sin(TURN * (2 * phase - overtone * crests));
      const shift = Math.round(strength * SWAY * (0.4 + 0.6 * nearnessOf(y)) * swing);
      for (let x = 0, row = y * width; x < width; x++) {
        if (!wet[row + x]) continue;
        // Land is never drawn into the water: the shift is shortened until it finds some.
        let from = x + shift;
        while (!wet[row + edgeIndex(from, width, edges)]) from -= Math.sign(shift);
        target[row + x] = pixels[row + edgeIndex(from, width, edges)];
      }
    }
    for (const { cell, start } of glints) {
      const age = mod(phase - start, 1) / GLINT_LIFE;
      const [x, y] = [cell % width, Math.floor(cell / width)];
      const length = age < 1 ? Math.round(GLINT_LENGTH * (0.4 + 0.6 * nearnessOf(y)) * sin(Math.PI * age)) : 0;
      for (let along = x - (length >> 1); along < x - (length >> 1) + length; along++) {
        const lit = y * width + edgeIndex(along, width, edges);
        if (wet[lit] && (isFromAbove || y > top + 1)) target[lit] = lighter(pixels[cell]);
      }
    }
  };
}
