// Finds a frame round pixel art, or a status bar above it, so that the sky is still known by touching the top.

import { luma } from "../../../raster/colour.js";
import type { PixelGrid } from "../../../raster/pixel-grid.js";
import type { Rect } from "../../../raster/rect.js";
import { channelsOf, isBlue } from "./blue.js";

/** The most that a margin takes of the picture's height or width. */
const WIDEST = 0.3;
/** Below this brightness, or with channels that differ by less than this, a colour is no sky by day. In levels. */
const DARK = 90;
const GREY = 24;

const shareOf = (pixels: Uint32Array, holds: (pixel: number, at: number) => boolean) =>
  pixels.filter(holds).length / pixels.length;

function isDull(pixel: number): boolean {
  const channels = channelsOf(pixel);
  return pixel !== 0 && (luma(...channels) < DARK || Math.max(...channels) - Math.min(...channels) < GREY);
}

/**
 * The area inside the margins. It is undefined unless something with a straight edge separates the blue from the top of
 * the picture.
 */
export function insideMargins({ width, height, pixels }: PixelGrid): (Rect & { isSure: boolean }) | undefined {
  const row = (y: number) => pixels.subarray(y * width, (y + 1) * width);
  const column = (x: number) => new Uint32Array(height).map((_, y) => pixels[y * width + x]);
  const count = (length: number, isMargin: (line: number) => boolean) => {
    let lines = 0;
    while (lines < WIDEST * length && isMargin(lines)) lines++;
    return lines < WIDEST * length ? lines : 0;
  };
  // A navy bar is blue too.
  const isScene = (pixel: number) => isBlue(pixel) && !(pixel === pixels[0] && isDull(pixel));
  const top = count(height, (y) => shareOf(row(y), isScene) < 1 / 3);
  if (top === 0 || shareOf(row(top), (pixel, x) => pixel !== row(top - 1)[x]) < 0.6) return undefined;
  const bar = pixels.subarray(0, top * width);
  const colours = new Set(bar.filter((pixel) => !isScene(pixel)));
  const isFrame = (line: Uint32Array) => shareOf(line, (pixel) => colours.has(pixel)) > 0.9;
  const bottom = count(height, (y) => isFrame(row(height - 1 - y)));
  const [left, right] = [count(width, (x) => isFrame(column(x))), count(width, (x) => isFrame(column(width - 1 - x)))];
  // A light bar with no side margins could also be an evening sky.
  const isSure = (left > 0 && right > 0) || shareOf(bar, isDull) > 0.5;
  return { x: left, y: top, width: width - left - right, height: height - top - bottom, isSure };
}
