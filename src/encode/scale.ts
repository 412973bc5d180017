import { enlarge, type Size } from "../raster/bitmap.js";
import type { Clip } from "./format.js";

export function scaledSize({ width, height, scale }: Pick<Clip, "width" | "height" | "scale">): Size {
  return { width: width * scale[0], height: height * scale[1] };
}

/** A whole frame at the output's scale. */
export function scaledFrame({ width, height, scale }: Clip, bytes: Uint8Array): Uint8Array {
  return enlarge({ width, height, bytes }, ...scale);
}
