import { clamp } from "../../maths/scalar.js";
import { edgeIndex } from "../../raster/bilinear.js";
import type { Size } from "../../raster/bitmap.js";
import type { Viewport } from "../../raster/viewport.js";
import type { Mask } from "../../water/mask/index.js";
import type { Lighting, LightTable, StoreCell } from "./light-table.js";
import type { RippleParams } from "./params.js";

const STILL = 128;

/** The article's multiplication table. */
export const CLASSIC_LIGHTING: Lighting = {
  levels: 256,
  rest: STILL,
  shade: ([red, green, blue], light) => [(red * light) >> 8, (green * light) >> 8, (blue * light) >> 8],
  fitted: [8, 32, 56, 80, 100, 116, 140, 156, 176, 200, 226, 252].map((light) => [
    light,
    2 / (20 + Math.abs(light - STILL)),
  ]),
};

export function paintClassic(
  heights: Int16Array,
  { refractionX, refractionY, edges }: RippleParams,
  { picture, table }: LightTable,
  mask: Mask | undefined,
  { width, height }: Size,
  target: Uint8Array,
): void {
  const wraps = edges === "wrap";
  const beyond = wraps ? "wrap" : "clamp";
  for (let y = 0, cell = 0; y < height; y++) {
    for (let x = 0; x < width; x++, cell++) {
      let dx = heights[cell] - (y + 1 < height ? heights[cell + width] : wraps ? heights[x] : 0);
      let dy = heights[cell] - (x + 1 < width ? heights[cell + 1] : wraps ? heights[cell - x] : 0);
      if (mask) {
        dx = ((dx * mask.feather[cell]) / 255) | 0;
        dy = ((dy * mask.feather[cell]) / 255) | 0;
      }
      let from =
        edgeIndex(y + ((dy / refractionY) | 0), height, beyond) * width +
        edgeIndex(x + ((dx / refractionX) | 0), width, beyond);
      if (mask && !mask.wet[from]) from = cell;
      target[cell] = table[(clamp(STILL - dx, 0, 255) << 8) | picture[from]];
    }
  }
}

/** The same water as a displacement map, with a cell for each height. */
export function classicDisplacement(
  heights: Int16Array,
  params: RippleParams,
  { width, height, zoom }: Viewport,
  store: StoreCell,
): void {
  // Differences are taken across the cell, as those between neighbours would show the checkerboard noise enlarged.
  const at = (x: number, y: number) => heights[clamp(y, 0, height - 1) * width + clamp(x, 0, width - 1)];
  for (let y = 0, cell = 0; y < height; y++) {
    for (let x = 0; x < width; x++, cell++) {
      const dx = (at(x, y - 1) - at(x, y + 1)) / 2;
      const dy = (at(x - 1, y) - at(x + 1, y)) / 2;
      store(cell, (dx * zoom) / params.refractionX, (dy * zoom) / params.refractionY, clamp(-dx / STILL, -1, 1), 0);
    }
  }
}
