// A mask says where the water is. It comes from a picture, a polygon or strokes, and is feathered from the shore.

import { cacheable } from "../../cache.js";
import { smoothstep } from "../../maths/scalar.js";
import { placeOf } from "../../pictures/fit.js";
import type { Plane, Size } from "../../raster/bitmap.js";
import { BLACK } from "../../raster/colour.js";
import type { RenderContext } from "../context.js";
import { distanceToShore, STRAIGHT } from "./distance.js";
import { designGrid, fittedLevels, frameGrid, pictureGrid } from "./grid.js";
import { isSearched, type MaskParams } from "./params.js";
import { asMaskFile, foundLevels, rasterise, sampled } from "./rasterise.js";
import { methodFor, waterIn } from "./searched.js";

export type { MaskParams };

export interface Mask {
  /** Not 0 where there is water. */
  readonly wet: Uint8Array;
  /** How much of the motion each pixel gets, from 0 on land to 255 in open water. */
  readonly feather: Uint8Array;
  /** The mask before it was feathered, where it may have greys. */
  readonly levels?: Uint8Array;
}

/** Darker than this is land, so that JPEG noise in a black area does not count as water. */
export const DRY_BELOW = 16;
/** The longer side of the plane that `wetPicture` gives. */
const PICTURE_SIDE = 400;

function wetWhere(levels: Uint8Array): Uint8Array {
  return levels.map((level) => (level < DRY_BELOW ? 0 : 1));
}

/** Whether these are the parameters of an effect with a mask. */
export function hasMask(params: object): params is MaskParams {
  return ((params as Partial<MaskParams>).mask ?? false) !== false;
}

/** The mask's levels on the framebuffer, with 0 for land. They are for display, so they skip a large photo's own size. */
export async function shownLevels(params: object, context: RenderContext): Promise<Uint8Array | undefined> {
  if (!hasMask(params)) return undefined;
  const [{ mask, arrows }, grid] = [params, frameGrid(context)];
  const levels = await (isSearched(mask)
    ? foundLevels(await waterIn(mask, arrows, context), grid, context)
    : rasterise(params, grid, context));
  return levels.map((level) => (level < DRY_BELOW ? 0 : level));
}

/** `reach` is the width of the feather, in pixels. */
const feathered = cacheable(
  "mask",
  ({ levels, size, reach }: { levels: Uint8Array; size: Size; reach: number }): Mask => {
    const wet = wetWhere(levels);
    const distance = distanceToShore(wet, size);
    return {
      wet,
      levels,
      feather: levels.map((level, cell) => Math.round(level * smoothstep(0, reach * STRAIGHT, distance[cell]))),
    };
  },
);

/** The mask on the framebuffer. Water whose weight would be below `leastWeight` becomes land, and the shore is feathered anew. */
export async function openMask(params: MaskParams, context: RenderContext, leastWeight = 0): Promise<Mask | undefined> {
  const { mask, maskFeather, arrows } = params;
  if (mask === false) return undefined;
  const { width, height, design, pictures } = context;
  const levels = await rasterise(params, frameGrid(context), context);
  const shape = { size: { width, height }, reach: Math.max(1, maskFeather * design.zoom) };
  const whole = await feathered(pictures.cache, { levels, ...shape });
  const firmLevels = () => levels.map((level, pixel) => (whole.feather[pixel] < leastWeight ? 0 : level));
  const opened = leastWeight > 0 ? await feathered(pictures.cache, { levels: firmLevels(), ...shape }) : whole;
  const isSaid = isSearched(mask) && (await waterIn(mask, arrows, context)).found.certainty === "none";
  if (!opened.wet.includes(1) && !isSaid) {
    const hint = typeof mask === "string" ? "white is water" : context.units;
    context.warn(`the mask leaves no water inside the frame, so nothing moves; ${hint}`);
  }
  return opened;
}

/** 1 for each unit of the design that is water. */
export async function wetCells(params: MaskParams, context: RenderContext): Promise<Uint8Array | undefined> {
  return params.mask === false ? undefined : wetWhere(await rasterise(params, designGrid(context), context));
}

/** 1 where there is water, over the whole picture and whatever part of it shows. */
export async function wetPicture(params: MaskParams, context: RenderContext): Promise<Plane> {
  const { place } = await context.picture();
  const zoom = Math.max(place.width, place.height) / PICTURE_SIDE;
  const size = { width: Math.ceil(place.width / zoom), height: Math.ceil(place.height / zoom) };
  return { ...size, bytes: wetWhere(await rasterise(params, pictureGrid(context, place, size, zoom), context)) };
}

/** The row of the framebuffer at which the water starts, if there is any. A crop may leave it outside the frame. */
export async function topOfWater(params: MaskParams, context: RenderContext): Promise<number | undefined> {
  const { place } = await context.picture();
  const { width, bytes } = await wetPicture(params, context);
  const first = bytes.indexOf(1);
  return first < 0
    ? undefined
    : place.y + (Math.max(place.width, place.height) / PICTURE_SIDE) * Math.floor(first / width);
}

/** The mask at the picture's own size, before it is feathered. */
export async function maskOfPicture(params: MaskParams, context: RenderContext): Promise<Plane> {
  const { place, size } = await context.picture();
  const { mask } = params;
  if (isSearched(mask) && (await methodFor(mask, params.arrows)).drawsAsFile)
    return asMaskFile(await waterIn(mask, params.arrows, context), size);
  const grid = pictureGrid(context, place, size, place.width / size.width, place.height / size.height);
  if (typeof mask !== "string") return { ...size, bytes: await rasterise(params, grid, context) };
  // A file of another shape than the picture is fitted to the frame by itself, and so lies elsewhere.
  const file = await context.pictures.open(mask);
  const levels = { ...file, bytes: fittedLevels(file, file, { fit: "stretch" }, {}) };
  const filePlace = grid.fromFrame(placeOf(file, context, { ...params, background: BLACK }, context));
  const isAligned = file.width === size.width && file.height === size.height;
  return { ...size, bytes: isAligned ? levels.bytes : sampled(levels, filePlace, params.fit === "tile", size) };
}
