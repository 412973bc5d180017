import type { Size } from "../../raster/bitmap.js";
import { WAVE_SPEED } from "./grids.js";
import { saturate } from "./height-field.js";

/** After a step, sets the outer ring of `newest` so that waves pass out through it: Mur's absorbing boundary. */
export function absorbAtEdges(newest: Int16Array, before: Int16Array, { width, height }: Size): void {
  const lag = (WAVE_SPEED - 1) / (WAVE_SPEED + 1);
  const absorb = (edge: number, inward: number) => {
    newest[edge] = saturate(Math.round(before[edge + inward] + lag * (newest[edge + inward] - before[edge])));
  };
  if (width < 3 || height < 3) return;
  for (let y = 1; y < height - 1; y++) {
    absorb(y * width, 1);
    absorb(y * width + width - 1, -1);
  }
  for (let x = 0; x < width; x++) {
    absorb(x, width);
    absorb((height - 1) * width + x, -width);
  }
}
