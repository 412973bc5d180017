// Frames with transparency. A GIF frame can only add to the screen, so each is written whole, cropped to its opaque
// pixels, and is cleared before the next. Symbol 0 is the transparent one.

import { enlarge } from "../../raster/bitmap.js";
import { changedRect, crop } from "../../raster/rect.js";
import type { Job } from "../format.js";
import { clearAfter, depthFor, symbolsIn, transparentFrameBlock } from "./blocks.js";
import { lossyCoderFor } from "./lossy.js";
import { codeExactly } from "./lzw.js";

export function codeCutOuts({ clip, previous, frames }: Job): Uint8Array[] {
  const [across, down] = clip.scale;
  const { transparentIndex: spare = 0 } = clip;
  const empty = new Uint8Array(clip.width * clip.height);
  return frames.map((frame, index) => {
    const before = frames[index - 1] ?? previous;
    if (before && !changedRect(before, frame, clip.width)) return new Uint8Array(0);
    // Some decoders take the size of the picture from its first frame.
    const rect = before
      ? (changedRect(empty, frame, clip.width) ?? { x: 0, y: 0, width: 1, height: 1 })
      : { ...clip, x: 0, y: 0 };
    const pixels = enlarge(crop(frame, clip.width, rect), rect.width, across, down);
    const codes =
      clip.lossy > 0
        ? lossyCoderFor(clip)(pixels, new Uint16Array(pixels.length))
        : codeExactly(pixels, undefined, depthFor(Math.max(symbolsIn(pixels), spare + 1)));
    const place = { x: rect.x * across, y: rect.y * down, width: rect.width * across, height: rect.height * down };
    return clearAfter(transparentFrameBlock(place, spare, codes));
  });
}
