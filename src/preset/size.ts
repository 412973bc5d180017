import type { Effect } from "../effects/effect.js";
import { InputError } from "../errors.js";
import { displayPath } from "../files/paths.js";
import { LIMITS } from "../limits.js";
import { clamp } from "../maths/scalar.js";
import type { Pictures } from "../pictures/load.js";
import type { Size } from "../raster/bitmap.js";
import { viewportFor } from "../raster/viewport.js";
import { formatNumber } from "../text/numbers.js";
import type { Preset } from "./preset.js";

/** The sides of a size such as 640x400, 640xauto or auto. */
export function parseSize(text: string): [width: string, height: string] | undefined {
  const match = /^(\d+|auto)[x\xd7](\d+|auto)$/i.exec(text.toLowerCase() === "auto" ? "autoxauto" : text);
  return match ? [match[1], match[2]] : undefined;
}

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

/** The size in pixels, with "auto" sides taken from the effect's picture. */
export async function framebufferSize(
  preset: Preset,
  { pictureKey = "", layout }: Effect,
  pictures: Pictures,
): Promise<Size> {
  const { width, height } = preset;
  if (width !== "auto" && height !== "auto") return { width, height };
  const picture = preset.video?.path ?? String(preset.params[pictureKey]);
  const measured = preset.video ?? (await pictures.measure(picture));
  const frame = { width: measured.width, height: measured.height, design: viewportFor(measured, measured) };
  const wholeFrame = {
    ...frame,
    height: frame.height / (layout?.(preset.params, frame, [preset.params])?.standsAt ?? 1),
  };
  const across =
    width !== "auto" ? width : height === "auto" ? wholeFrame.width : (height * wholeFrame.width) / wholeFrame.height;
  const down = height !== "auto" ? height : (across * wholeFrame.height) / wholeFrame.width;
  const size = { width: Math.max(1, Math.round(across)), height: Math.max(1, Math.round(down)) };
  const fault = sizeFault(size, preset.scale);
  if (fault) throw new InputError(displayPath(picture), `it is too large for an "auto" size: ${fault}`);
  return size;
}

/** The longer side that suits a web page, in pixels. */
export const WEB_SIDE = 900;

/** The largest whole scale that fits that. From 4 on it is even, since video keeps its colours for pairs of pixels. */
export function webScale({ width, height }: Size): Preset["scale"] {
  const largest = clamp(Math.floor(WEB_SIDE / Math.max(width, height)), 1, 16);
  const scale = largest < 4 ? largest : largest & ~1;
  return [scale, scale];
}
