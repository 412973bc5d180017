// A mask says where the water is. It comes from a picture, a polygon or strokes, and is eased in from the shore.

import { clamp, smoothstep } from "../../maths/scalar.js";
import { openFitted } from "../../pictures/fit.js";
import type { Align, Fit } from "../../pictures/request.js";
import { brightness, type Plane, type Size } from "../../raster/bitmap.js";
import { BLACK } from "../../raster/colour.js";
import type { Value } from "../../schema/fields.js";
import type { Stage } from "../stage.js";
import { distanceToShore, STRAIGHT } from "./distance.js";
import { isStrokes, type MASK_KEYS, type POLYGON, type Stroke } from "./params.js";
import { strokeLevels, waterIn } from "./strokes.js";

export interface MaskParams {
  readonly mask: Value<typeof MASK_KEYS.mask>;
  readonly maskFeather: number;
  /** They count as water strokes, where the mask is made of strokes. */
  readonly arrows?: readonly Stroke[];
  readonly fit: Fit;
  readonly align?: Align;
  readonly padding?: number;
}

export interface Mask {
  /** Not 0 where there is water. */
  readonly wet: Uint8Array;
  /** How much of the motion each pixel gets, from 0 on land to 255 in open water. */
  readonly weights: Uint8Array;
}

/** Darker than this is land, so that JPEG noise in a black area does not count as water. */
const DRY_BELOW = 16;

function fillPolygon(points: Value<typeof POLYGON>, { width, height }: Size): Uint8Array {
  const levels = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    const crossings = points.flatMap(([x0, y0], index) => {
      const [x1, y1] = points[(index + 1) % points.length];
      return y0 <= y + 0.5 === y1 <= y + 0.5 ? [] : [x0 + ((y + 0.5 - y0) * (x1 - x0)) / (y1 - y0)];
    });
    const columns = crossings.sort((a, b) => a - b).map((x) => Math.max(0, Math.ceil(x - 0.5)));
    const row = levels.subarray(y * width, (y + 1) * width);
    for (let pair = 0; pair < columns.length; pair += 2) row.fill(255, columns[pair], columns[pair + 1]);
  }
  return levels;
}

function wetWhere(levels: Uint8Array): Uint8Array {
  return levels.map((level) => (level < DRY_BELOW ? 0 : 1));
}

async function pictureLevels(mask: string, { fit, align, padding }: MaskParams, stage: Stage): Promise<Uint8Array> {
  return brightness(await openFitted(stage, mask, stage, { fit, align, padding, background: BLACK })).bytes;
}

async function levelsOf(mask: Exclude<MaskParams["mask"], false>, params: MaskParams, stage: Stage) {
  if (typeof mask === "string") return pictureLevels(mask, params, stage);
  if (!Array.isArray(mask))
    return strokeLevels({ ...mask, arrows: params.arrows }, stage, stage, {
      zoom: 1,
      left: 0,
      top: 0,
    });
  const { zoom, left, top } = stage.design;
  return fillPolygon(
    mask.map(([x, y]) => [x * zoom + left, y * zoom + top]),
    stage,
  );
}

/** 1 for each pixel of the framebuffer that is water, if `params` are those of an effect with a mask. */
export async function wetPixels(params: object, stage: Stage): Promise<Uint8Array | undefined> {
  const { mask = false } = params as Partial<MaskParams>;
  return mask === false ? undefined : wetWhere(await levelsOf(mask, params as MaskParams, stage));
}

/** The mask on the framebuffer. */
export async function openMask(params: MaskParams, stage: Stage): Promise<Mask | undefined> {
  const { mask, maskFeather } = params;
  if (mask === false) return undefined;
  const { width, height, design, smooth } = stage;
  const { fit, align, padding, arrows } = params;
  const picture = isStrokes(mask) && (await stage.picture());
  const key = [
    "mask",
    mask,
    arrows,
    maskFeather,
    fit,
    align,
    padding,
    width,
    height,
    design,
    smooth,
    picture && [picture.key, picture.place],
  ];
  const opened = await stage.pictures.remember(key, async () => {
    const levels = await levelsOf(mask, params, stage);
    const wet = wetWhere(levels);
    const distance = distanceToShore(wet, stage);
    const reach = Math.max(1, maskFeather * design.zoom) * STRAIGHT;
    return { wet, weights: levels.map((level, cell) => Math.round(level * smoothstep(0, reach, distance[cell]))) };
  });
  const isSaid = isStrokes(mask) && (await waterIn({ ...mask, arrows }, stage)).certainty === "none";
  if (!opened.wet.includes(1) && !isSaid) {
    const hint = typeof mask === "string" ? "white is water" : stage.units;
    stage.warn(`the mask leaves no water inside the frame, so nothing moves; ${hint}`);
  }
  return opened;
}

/** Which units of the design are water. It is worked out at the design's size, so it is the same at every zoom. */
export async function wetCells(params: MaskParams, stage: Stage): Promise<Uint8Array | undefined> {
  const { mask } = params;
  const { design } = stage;
  if (mask === false) return undefined;
  if (Array.isArray(mask)) return wetWhere(fillPolygon(mask, design));
  if (typeof mask !== "string") return wetWhere(await strokeLevels(mask, stage, design, design));
  // A picture lies on the part of the design that shows, and its edges reach on beyond that.
  const [width, height] = [stage.width, stage.height].map((length) => Math.max(1, Math.round(length / design.zoom)));
  const [left, top] = [(design.width - width) >> 1, (design.height - height) >> 1];
  const shown = { ...stage, width, height, design: { ...design, zoom: 1, left: -left, top: -top } };
  const wet = wetWhere(await pictureLevels(mask, params, shown));
  return new Uint8Array(design.width * design.height).map((_, cell) => {
    const [x, y] = [(cell % design.width) - left, Math.floor(cell / design.width) - top];
    return wet[clamp(y, 0, height - 1) * width + clamp(x, 0, width - 1)];
  });
}

/** The longer side of the plane that `wetPicture` gives. */
const PICTURE_SIDE = 400;

/** 1 where there is water, over the whole picture and whatever part of it shows. With no mask, all is water. */
export async function wetPicture(params: MaskParams, stage: Stage): Promise<Plane> {
  const { place } = await stage.picture();
  const zoom = Math.max(place.width, place.height) / PICTURE_SIDE;
  const size = { width: Math.ceil(place.width / zoom), height: Math.ceil(place.height / zoom) };
  const { mask, arrows } = params;
  if (mask === false) return { ...size, bytes: new Uint8Array(size.width * size.height).fill(1) };
  if (isStrokes(mask))
    return {
      ...size,
      bytes: wetWhere(await strokeLevels({ ...mask, arrows }, stage, size, { zoom, left: place.x, top: place.y })),
    };
  if (typeof mask === "string")
    return {
      ...size,
      bytes: wetWhere(await pictureLevels(mask, { ...params, fit: "stretch", padding: 0 }, { ...stage, ...size })),
    };
  const { design } = stage;
  const corners = mask.map(([x, y]): [number, number] => [
    (x * design.zoom + design.left - place.x) / zoom,
    (y * design.zoom + design.top - place.y) / zoom,
  ]);
  return { ...size, bytes: wetWhere(fillPolygon(corners, size)) };
}

/** The row of the framebuffer at which the water starts, if there is any. A crop may leave it outside the frame. */
export async function topOfWater(params: MaskParams, stage: Stage): Promise<number | undefined> {
  const { place } = await stage.picture();
  const { width, bytes } = await wetPicture(params, stage);
  const first = bytes.indexOf(1);
  return first < 0
    ? undefined
    : place.y + (Math.max(place.width, place.height) / PICTURE_SIDE) * Math.floor(first / width);
}
