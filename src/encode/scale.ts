import { bytesOf, enlarge, type Pixels, type Size, toRgba, wordsOf } from "../raster/bitmap.js";
import type { Clip } from "./format.js";

export function scaledSize({ width, height, scale }: Pick<Clip, "width" | "height" | "scale">): Size {
  return { width: width * scale[0], height: height * scale[1] };
}

/** A frame as one number a pixel. */
export function pixelsOf({ palette }: Pick<Clip, "palette">, frame: Uint8Array): Pixels {
  return palette ? frame : wordsOf(frame);
}

/** A whole frame at the output's scale. */
export function scaledFrame(clip: Pick<Clip, "width" | "palette" | "scale">, frame: Uint8Array): Uint8Array {
  return bytesOf(enlarge(pixelsOf(clip, frame), clip.width, ...clip.scale));
}

/** The same in RGBA. */
export function scaledRgba(clip: Pick<Clip, "width" | "palette" | "scale">, frame: Uint8Array): Uint8Array {
  return clip.palette ? toRgba(scaledFrame(clip, frame), clip.palette) : scaledFrame(clip, frame);
}
