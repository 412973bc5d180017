// Planes of one fractional number a pixel.

import { clamp, lerp } from "../maths/scalar.js";
import type { Size } from "./bitmap.js";

/** The mean over a box that reaches so many pixels across and down, to each side. The edges repeat. */
export function boxBlurred(values: Float32Array, { width, height }: Size, across: number, down = across): Float32Array {
  const pass = (
    source: Float32Array,
    radius: number,
    lines: number,
    lineStep: number,
    length: number,
    step: number,
  ) => {
    const target = new Float32Array(source.length);
    for (let line = 0; line < lines; line++) {
      const start = line * lineStep;
      let sum = 0;
      for (let at = -radius; at < radius; at++) sum += source[start + step * clamp(at, 0, length - 1)];
      for (let at = 0; at < length; at++) {
        sum += source[start + step * Math.min(length - 1, at + radius)];
        target[start + step * at] = sum / (2 * radius + 1);
        sum -= source[start + step * Math.max(0, at - radius)];
      }
    }
    return target;
  };
  return pass(pass(values, across, height, width, width, 1), down, width, 1, height, width);
}

/** The value between pixels, whose centres lie at whole numbers. The edges repeat. */
export function valueAt(values: ArrayLike<number>, { width, height }: Size, x: number, y: number): number {
  const across = clamp(x, 0, width - 1);
  const down = clamp(y, 0, height - 1);
  const at = (down | 0) * width + (across | 0);
  const right = across < width - 1 ? 1 : 0;
  const below = down < height - 1 ? at + width : at;
  const share = across - (across | 0);
  return lerp(
    lerp(values[at], values[at + right], share),
    lerp(values[below], values[below + right], share),
    down - (down | 0),
  );
}
