// Draws any kind of mask on any grid, from 0 for land to 255 for water.

import { cacheable } from "../../cache.js";
import { clamp, mod } from "../../maths/scalar.js";
import { openFitted, type Rendition } from "../../pictures/fit.js";
import { brightness, greyPicture, type Plane, type Size } from "../../raster/bitmap.js";
import { BLACK } from "../../raster/colour.js";
import { valueAt } from "../../raster/planes.js";
import { fillPolygon } from "../../raster/polygon.js";
import type { Rect } from "../../raster/rect.js";
import type { RenderContext } from "../context.js";
import { paintBrushes } from "./brushes.js";
import { type FitMask, fittedLevels, type MaskGrid } from "./grid.js";
import type { MaskFit, MaskParams, SearchedMask } from "./params.js";
import { type Water, waterIn } from "./searched.js";

/** A plane that lies at `place` on a grid, read between its pixels. Beyond it there is no water, unless it is tiled. */
export function sampled(plane: Plane, place: Rect, isTiled: boolean, { width, height }: Size): Uint8Array {
  const positionOf = (cell: number, start: number, length: number) => {
    const position = (cell + 0.5 - start) / length;
    return isTiled ? mod(position, 1) : position < 0 ? Infinity : position;
  };
  const levels = new Uint8Array(width * height);
  const columns = new Float64Array(width).map((_, x) => positionOf(x, place.x, place.width));
  for (let y = 0; y < height; y++) {
    const down = positionOf(y, place.y, place.height);
    for (let x = 0; x < width && down < 1; x++) {
      if (columns[x] < 1)
        levels[y * width + x] = valueAt(plane.bytes, plane, columns[x] * plane.width - 0.5, down * plane.height - 0.5);
    }
  }
  return levels;
}

/** Samples a method's result straight onto a grid, thresholds it unless it has greys, and paints the brushes over it. */
export async function foundLevels(
  { found, brushes, hasGreys }: Water,
  grid: MaskGrid,
  context: RenderContext,
): Promise<Uint8Array> {
  const picture = await context.picture();
  const place = grid.fromFrame(picture.place);
  const bytes = sampled(found, place, picture.isTiled, grid);
  if (!hasGreys) for (let cell = 0; cell < bytes.length; cell++) bytes[cell] = bytes[cell] < 128 ? 0 : 255;
  paintBrushes(brushes, { ...grid, bytes }, place, 255, 0);
  return bytes;
}

/** What was found, at the picture's own size, as `water-fx mask` writes it. A photo is large, so flat stretches are filled at once. */
export function asMaskFile({ found, brushes }: Water, { width, height }: Size): Plane {
  const plane = { width, height, bytes: new Uint8Array(width * height) };
  const firstColumn = (x: number) => (x <= 0 ? 0 : Math.min(width, Math.ceil(((x + 0.5) * width) / found.width - 0.5)));
  for (let y = 0; y < height; y++) {
    const down = clamp(((y + 0.5) * found.height) / height - 0.5, 0, found.height - 1);
    const [above, below] = [Math.floor(down) * found.width, Math.ceil(down) * found.width];
    for (let x = 0; x < found.width; x++) {
      const [from, level] = [firstColumn(x), found.bytes[above + x]];
      const isFlat = (next: number) =>
        next < found.width && found.bytes[above + next] === level && found.bytes[below + next] === level;
      const start = x;
      if (isFlat(x)) while (isFlat(x + 1)) x++;
      const end = x > start ? firstColumn(x) : from;
      plane.bytes.fill(level, y * width + from, y * width + end);
      for (let column = end; column < firstColumn(x + 1); column++)
        plane.bytes[y * width + column] = valueAt(
          found.bytes,
          found,
          ((column + 0.5) * found.width) / width - 0.5,
          down,
        );
    }
  }
  paintBrushes(brushes, plane, { x: 0, y: 0, width, height }, 255, 0);
  return plane;
}

const fittedAsFile = cacheable(
  "found mask as a file",
  ({ water, ownSize, size, how }: { water: Water; ownSize: Size; size: Size; how: [MaskFit, Rendition] }) =>
    fittedLevels(greyPicture(asMaskFile(water, ownSize)), size, ...how),
);

async function searchedLevels(
  mask: SearchedMask,
  params: MaskParams,
  grid: MaskGrid,
  context: RenderContext,
): Promise<Uint8Array> {
  const water = await waterIn(mask, params.arrows, context);
  const picture = await context.picture();
  if (!water.hasGreys || !picture.placement) return foundLevels(water, grid, context);
  // It is fitted just as a file would be, so that the file which `water-fx mask` writes draws the same frames.
  const { fit, align, padding } = picture.placement;
  const fitMask: FitMask = (size, ...how) =>
    fittedAsFile(context.pictures.cache, { water, ownSize: picture.size, size, how });
  return grid.fitted(fitMask, { fit, align, padding });
}

/** With no mask, all is water. */
export async function rasterise(params: MaskParams, grid: MaskGrid, context: RenderContext): Promise<Uint8Array> {
  const { mask, fit, align, padding } = params;
  if (mask === false) return new Uint8Array(grid.width * grid.height).fill(255);
  if (Array.isArray(mask)) return fillPolygon(mask.map(grid.fromDesign), grid);
  if (typeof mask !== "string") return searchedLevels(mask, params, grid, context);
  const fitMask: FitMask = async (size, maskFit, rendition) =>
    brightness(await openFitted({ ...context, ...rendition }, mask, size, { ...maskFit, background: BLACK })).bytes;
  return grid.fitted(fitMask, { fit, align, padding });
}
