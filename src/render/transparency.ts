// Says what a format will do to a preset's transparency.

import type { Format } from "../encode/format.js";
import type { Preset } from "../preset/preset.js";
import type { FrameSource } from "../scene/frame-source.js";

/** A pixel is in a soft area if it and the pixels this far to each side are all partly transparent. An edge is narrower. */
const SOFT_REACH = 2;
/** The share of what shows that must be soft before it is worth a warning. */
const LEAST_SOFT = 0.02;

function hasSoftAreas(rgba: Uint8Array, width: number): boolean {
  const isPartial = (pixel: number) => rgba[4 * pixel + 3] > 8 && rgba[4 * pixel + 3] < 240;
  const steps = [0, -1, 1, -width, width].map((step) => step * SOFT_REACH);
  let [shown, soft] = [0, 0];
  for (let pixel = 0; pixel < rgba.length / 4; pixel++) {
    shown += Number(rgba[4 * pixel + 3] > 0);
    soft += Number(isPartial(pixel) && steps.every((step) => isPartial(pixel + step)));
  }
  return soft > LEAST_SOFT * shown;
}

export async function transparencyWarning(
  format: Format,
  { matte }: Preset,
  source: FrameSource,
  frame: number,
): Promise<string | undefined> {
  if (!source.transparent) return undefined;
  if (format.alpha === "none")
    return `this format has no transparency, so frames are laid over ${matte ? "the matte" : "black; set matte for another colour"}`;
  if (!format.needsPalette || matte || !hasSoftAreas(await source.draw(frame), source.width)) return undefined;
  return "a GIF has no partial transparency, so a soft shadow or glow becomes a hard rim; set matte to the page's colour, or write WebP";
}
