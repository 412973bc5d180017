import { smoothstep } from "../maths/scalar.js";
import { openFitted } from "../pictures/fit.js";
import type { Fit } from "../pictures/request.js";
import { brightness, type Size } from "../raster/bitmap.js";
import { BLACK } from "../raster/colour.js";
import { either, field, list, number, OFF, PICTURE, tuple, type Value } from "../schema/fields.js";
import type { Stage } from "./effect.js";

const COORDINATE = number(-100_000, 100_000);
const POLYGON = list(tuple([COORDINATE, COORDINATE]), 3, 1000);

export const MASK_KEYS = {
  mask: field(
    either([OFF, POLYGON, PICTURE]),
    false,
    "Where the water is: a picture (white is water, fitted like `image`) or a polygon of `[x, y]` pixels.",
  ),
  maskFeather: field(number(0, 1000), 10, "Pixels from the shore over which motion eases off."),
};

interface MaskParams {
  readonly mask: Value<typeof MASK_KEYS.mask>;
  readonly maskFeather: number;
  readonly fit: Fit;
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

export async function openMask({ mask, maskFeather, fit }: MaskParams, stage: Stage): Promise<Mask | undefined> {
  if (mask === false) return undefined;
  const levels =
    typeof mask === "string"
      ? brightness(await openFitted(stage.pictures, mask, stage, { fit, background: BLACK })).bytes
      : fillPolygon(mask, stage);
  const wet = levels.map((level) => (level < DRY_BELOW ? 0 : 1));
  if (!wet.includes(1))
    stage.warn("the mask leaves no water (white, or the inside of a polygon in pixels), so nothing moves");
  const distance = distanceToShore(wet, stage);
  const reach = Math.max(1, maskFeather) * STRAIGHT;
  return { wet, weights: levels.map((level, cell) => Math.round(level * smoothstep(0, reach, distance[cell]))) };
}
