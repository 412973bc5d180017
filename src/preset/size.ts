import { LIMITS } from "../limits.js";
import type { Size } from "../raster/bitmap.js";
import { formatNumber } from "../text/numbers.js";

/** What is wrong with a framebuffer's size, before or after it is scaled; if anything. */
export function sizeFault({ width, height }: Size, [across, down]: readonly [number, number]): string | undefined {
  const { framebufferSide, scaledSide, scaledPixels } = LIMITS;
  if (Math.max(width, height) > framebufferSide) {
    return `the framebuffer would be ${width}x${height}; the limit is ${framebufferSide} a side, so state a width or a height`;
  }
  const [wide, high] = [width * across, height * down];
  if (Math.max(wide, high) <= scaledSide && wide * high <= scaledPixels) return undefined;
  return `the output would be ${wide}x${high}; the limit is ${scaledSide} a side and ${formatNumber(scaledPixels)} pixels`;
}
