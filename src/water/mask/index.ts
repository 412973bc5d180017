import { clamp, smoothstep } from "../../maths/scalar.js";
import { openFitted } from "../../pictures/fit.js";
import type { Fit } from "../../pictures/request.js";
import { brightness, type Size } from "../../raster/bitmap.js";
import { BLACK } from "../../raster/colour.js";
import { either, field, LENGTH, list, number, OFF, PICTURE, tuple, type Value } from "../../schema/fields.js";
import type { Stage } from "../stage.js";

const COORDINATE = number(-100_000, 100_000);
const POLYGON = list(tuple([COORDINATE, COORDINATE]), 3, 1000);

export const MASK_KEYS = {
  mask: field(
    either([OFF, POLYGON, PICTURE]),
    false,
    "Where the water is: a picture (white is water, fitted like `image`) or a polygon of `[x, y]` pixels.",
    LENGTH,
  ),
  maskFeather: field(number(0, 1000), 10, "Pixels from the shore over which motion eases off.", LENGTH),
};

interface MaskParams {
  readonly mask: Value<typeof MASK_KEYS.mask>;
  readonly maskFeather: number;
  readonly fit: Fit;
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
/** Chamfer distances: 3 along an axis and 4 along a diagonal. */
const STRAIGHT = 3;
const DIAGONAL = 4;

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

/** The edge of the framebuffer is not a shore. */
function distanceToShore(wet: Uint8Array, { width, height }: Size): Uint16Array {
  const distance = new Uint16Array(wet.length).map((_, cell) => (wet[cell] ? 60_000 : 0));
  for (const step of [1, -1]) {
    for (let cell = step > 0 ? 0 : wet.length - 1; cell >= 0 && cell < wet.length; cell += step) {
      const x = cell % width;
      const above = cell - step * width;
      let best = distance[cell];
      if (x - step >= 0 && x - step < width) best = Math.min(best, distance[cell - step] + STRAIGHT);
      if (above >= 0 && above < width * height) {
        best = Math.min(best, distance[above] + STRAIGHT);
        if (x > 0) best = Math.min(best, distance[above - 1] + DIAGONAL);
        if (x < width - 1) best = Math.min(best, distance[above + 1] + DIAGONAL);
      }
      distance[cell] = best;
    }
  }
  return distance;
}

/** For each pixel, the index of a wet pixel that is as few steps away as any. Where nothing is wet, its own. */
export function nearestWater(wet: Uint8Array, { width }: Size): Uint32Array {
  const nearest = new Uint32Array(wet.length).map((_, pixel) => pixel);
  const reached = wet.slice();
  const queue = new Uint32Array(wet.length);
  let end = 0;
  for (let pixel = 0; pixel < wet.length; pixel++) if (wet[pixel]) queue[end++] = pixel;
  const spread = (from: number, to: number) => {
    if (reached[to] !== 0) return;
    reached[to] = 1;
    nearest[to] = nearest[from];
    queue[end++] = to;
  };
  for (let next = 0; next < end; next++) {
    const pixel = queue[next];
    if (pixel >= width) spread(pixel, pixel - width);
    if (pixel + width < wet.length) spread(pixel, pixel + width);
    if (pixel % width > 0) spread(pixel, pixel - 1);
    if (pixel % width < width - 1) spread(pixel, pixel + 1);
  }
  return nearest;
}

function wetWhere(levels: Uint8Array): Uint8Array {
  return levels.map((level) => (level < DRY_BELOW ? 0 : 1));
}

async function pictureLevels(mask: string, params: MaskParams, stage: Stage): Promise<Uint8Array> {
  return brightness(
    await openFitted(stage, mask, stage, { fit: params.fit, padding: params.padding, background: BLACK }),
  ).bytes;
}

/** The mask on the framebuffer. */
export async function openMask(params: MaskParams, stage: Stage): Promise<Mask | undefined> {
  const { mask, maskFeather } = params;
  if (mask === false) return undefined;
  const { zoom, left, top } = stage.design;
  const levels =
    typeof mask === "string"
      ? await pictureLevels(mask, params, stage)
      : fillPolygon(
          mask.map(([x, y]) => [x * zoom + left, y * zoom + top]),
          stage,
        );
  const wet = wetWhere(levels);
  if (!wet.includes(1))
    stage.warn("the mask leaves no water (white, or the inside of a polygon in pixels), so nothing moves");
  const distance = distanceToShore(wet, stage);
  const reach = Math.max(1, maskFeather * zoom) * STRAIGHT;
  return { wet, weights: levels.map((level, cell) => Math.round(level * smoothstep(0, reach, distance[cell]))) };
}

/** Which units of the design are water. It is worked out at the design's size, so it is the same at every zoom. */
export async function wetCells(params: MaskParams, stage: Stage): Promise<Uint8Array | undefined> {
  const { mask } = params;
  const { design } = stage;
  if (typeof mask !== "string") return mask ? wetWhere(fillPolygon(mask, design)) : undefined;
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
