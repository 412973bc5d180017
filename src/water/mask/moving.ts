// What effects that move the picture's own water need of a mask.

import { clamp } from "../../maths/scalar.js";
import type { Size } from "../../raster/bitmap.js";
import type { RenderContext } from "../context.js";
import { nearestWater } from "./distance.js";
import { type Mask, type MaskParams, openMask } from "./index.js";

/** A pixel with less weight than this may be partly land, so its colour is not carried elsewhere. */
const PURE_WEIGHT = 128;

export interface MovingWater extends Mask {
  /** Like `feather`, but it says how surely a pixel's detail is the water's own. With `calmGreys`, only the shore lowers it. */
  readonly purity: Uint8Array;
}

/** From 0 to 1, the share of the motion that the mask's grey leaves a pixel, feathering aside. It is 1 without `calmGreys`. */
export function greyAt({ feather, purity }: MovingWater, pixel: number): number {
  return purity[pixel] > 0 ? feather[pixel] / purity[pixel] : 1;
}

/** With no mask, all is water. What is transparent never is. */
export async function waterOf(
  params: MaskParams & { readonly calmGreys: boolean },
  context: RenderContext,
  alphaFrom: Uint8Array | undefined,
): Promise<MovingWater> {
  const all = (value: number) => new Uint8Array(context.width * context.height).fill(value);
  const mask = (await openMask(params, context)) ?? { wet: all(1), feather: all(255) };
  const [wet, feather] = [mask.wet, mask.feather].map((plane) =>
    alphaFrom ? plane.map((value, pixel) => (alphaFrom[4 * pixel + 3] > 0 ? value : 0)) : plane,
  );
  const levels = params.calmGreys && mask.levels;
  return {
    wet,
    feather,
    purity: levels ? feather.map((weight, pixel) => weight && (255 * weight) / levels[pixel]) : feather,
  };
}

/**
 * Paints the land over with water. For each pixel it gives the index of the pixel to show: the mirror image across the
 * shore, which keeps the texture, or else the nearest water.
 */
export function fillOf(purity: Uint8Array, { width, height }: Size): Uint32Array {
  const pure = purity.map((weight) => Number(weight >= PURE_WEIGHT));
  return nearestWater(pure, { width, height }).map((nearest, pixel) => {
    if (nearest === pixel) return pixel;
    const x = clamp(2 * (nearest % width) - (pixel % width), 0, width - 1);
    const y = clamp(2 * Math.floor(nearest / width) - Math.floor(pixel / width), 0, height - 1);
    return pure[y * width + x] ? y * width + x : nearest;
  });
}
