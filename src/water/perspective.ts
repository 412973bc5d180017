// How level water recedes in a photo, and where its horizon lies.

import { clamp } from "../maths/scalar.js";
import type { Plane } from "../raster/bitmap.js";
import type { Rect } from "../raster/rect.js";
import type { RenderContext } from "./context.js";
import type { MaskParams } from "./mask/index.js";
import { wetPicture } from "./mask/index.js";

/** Water that a far shore ends would vanish this much higher, as a share of the picture's height. */
const SHORE_GAP = 0.012;
/** Where the horizon of water that reaches the picture's top is taken to be, as a share of its height. */
export const ABOVE_THE_PICTURE = -0.35;
/** A river goes out of sight well below its horizon. That lies this share of the water's height above it. */
export const RIVER_GAP = 0.45;
/** Level ground that is seen at a slant looks about this many times as wide as it is deep. */
export const FORESHORTENING = 2.5;
/** Texture that lies more level than this is seen at a slant. */
const SLANTED = 0.2;

/** In pixels of the framebuffer. It follows the whole picture, so a crop does not change it. */
export interface Perspective {
  /** Where the whole picture lies. */
  readonly place: Rect;
  /** The picture's longer side, which is also taken for the focal length. */
  readonly side: number;
  /** The row of the horizon. It is undefined for a view from straight above. */
  readonly horizon: number | undefined;
  /** How large things look in a row, from 0 at the horizon to 1 at the bottom of the picture. */
  scaleAt(y: number): number;
  /** How high a circle on the water looks there, for its width. */
  aspectAt(y: number): number;
}

/** `horizon` is a share of the frame's height. If it is no number, the view is from above. */
export async function perspectiveOf(horizon: unknown, context: RenderContext): Promise<Perspective> {
  const { place } = await context.picture();
  const side = Math.max(place.width, place.height);
  if (typeof horizon !== "number") return { place, side, horizon: undefined, scaleAt: () => 1, aspectAt: () => 1 };
  const row = horizon * context.height;
  const depth = Math.max(0.05 * side, place.y + place.height - row);
  const below = (y: number) => Math.max(0, y - row) + SHORE_GAP * place.height;
  return {
    place,
    side,
    horizon: row,
    scaleAt: (y) => Math.min(1.5, below(y) / depth),
    aspectAt: (y) => clamp(below(y) / side, 0.02, 1),
  };
}

/** The first row from `from` on that has more than a few pixels of water. There is none if the water reaches the top. */
export function firstRowOfWater({ width, height, bytes }: Plane, from = 0): number | undefined {
  const wetInRow = (y: number) => bytes.subarray(y * width, (y + 1) * width).reduce((sum, wet) => sum + wet, 0);
  let row = from;
  while (row < height && wetInRow(row) < 0.02 * width) row++;
  return row > 0.03 * height ? row : undefined;
}

/**
 * The horizon that follows from the water, as a share of the frame's height, or false for a view from straight above.
 * It lies above the water by `gap` times the water's height.
 */
export async function findHorizon(params: MaskParams, context: RenderContext, gap = 0): Promise<number | false> {
  const { place, shrunk } = await context.picture();
  const { width, height, bytes } = await wetPicture(params, context);
  const top = firstRowOfWater({ width, height, bytes });
  const toFrame = (share: number) => Math.min(1, (place.y + share * place.height) / context.height);
  if (top !== undefined) return toFrame(top / height - gap * (1 - top / height));
  const measures = (await import("./mask/auto/measures.js")).measuresOf(await shrunk());
  const isWet = (cell: number) =>
    bytes[
      Math.floor((Math.floor(cell / measures.width) * height) / measures.height) * width +
        Math.floor(((cell % measures.width) * width) / measures.width)
    ];
  const levels = measures.level.filter((_, cell) => isWet(cell));
  return levels.reduce((sum, level) => sum + level, 0) > SLANTED * levels.length && toFrame(ABOVE_THE_PICTURE);
}
