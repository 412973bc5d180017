// The grids on which a mask is needed: the framebuffer, the design, and the whole picture.

import { clamp } from "../../maths/scalar.js";
import { fitPicture, type Rendition } from "../../pictures/fit.js";
import { brightness, type Picture, type Size } from "../../raster/bitmap.js";
import { BLACK } from "../../raster/colour.js";
import type { Point } from "../../raster/polygon.js";
import type { Rect } from "../../raster/rect.js";
import { toFramebuffer } from "../../raster/viewport.js";
import type { RenderContext } from "../context.js";
import type { MaskFit } from "./params.js";

/** Lays a mask's picture on a rectangle of this size, and returns its brightness. */
export type FitMask = (size: Size, fit: MaskFit, rendition: Rendition) => Promise<Uint8Array>;

export interface MaskGrid extends Size {
  /** Where a point of the design lies on the grid. */
  fromDesign(point: Point): Point;
  /** Where a rectangle of the framebuffer lies on it. */
  fromFrame(rect: Rect): Rect;
  /** The levels of a mask that is a picture, for each cell. */
  fitted(fitMask: FitMask, fit: MaskFit): Promise<Uint8Array>;
}

export function fittedLevels(mask: Picture, size: Size, fit: MaskFit, rendition: Rendition): Uint8Array {
  return brightness(fitPicture(mask, size, { ...fit, background: BLACK }, rendition)).bytes;
}

/** For a grid whose cells are `zoom` pixels wide, and whose corner lies at `left` and `top`. */
function scaledBy(zoom: number, left: number, top: number): MaskGrid["fromFrame"] {
  return ({ x, y, width, height }) => ({
    x: (x - left) / zoom,
    y: (y - top) / zoom,
    width: width / zoom,
    height: height / zoom,
  });
}

export function frameGrid({ width, height, design, smooth }: RenderContext): MaskGrid {
  return {
    width,
    height,
    fromDesign: (point) => toFramebuffer(point, design),
    fromFrame: (rect) => rect,
    fitted: (fitMask, fit) => fitMask({ width, height }, fit, { design, smooth }),
  };
}

/** One cell for each unit of the design, so it is the same at every zoom. */
export function designGrid(context: RenderContext): MaskGrid {
  const { design, smooth } = context;
  return {
    width: design.width,
    height: design.height,
    fromDesign: (point) => point,
    fromFrame: scaledBy(design.zoom, design.left, design.top),
    // The mask's picture is fitted to the visible part of the design. Its edge pixels are repeated beyond that.
    async fitted(fitMask, fit) {
      const [width, height] = [context.width, context.height].map((length) =>
        Math.max(1, Math.round(length / design.zoom)),
      );
      const [left, top] = [(design.width - width) >> 1, (design.height - height) >> 1];
      const shown = await fitMask({ width, height }, fit, {
        design: { ...design, zoom: 1, left: -left, top: -top },
        smooth,
      });
      return new Uint8Array(design.width * design.height).map((_, cell) => {
        const [x, y] = [(cell % design.width) - left, Math.floor(cell / design.width) - top];
        return shown[clamp(y, 0, height - 1) * width + clamp(x, 0, width - 1)];
      });
    },
  };
}

/** A grid over the whole picture, which lies at `place`. A cell covers so many pixels of the framebuffer. */
export function pictureGrid(
  { design, smooth }: RenderContext,
  place: Rect,
  size: Size,
  across: number,
  down = across,
): MaskGrid {
  const [inColumns, inRows] = [across, down].map((zoom) => scaledBy(zoom, place.x, place.y));
  return {
    width: size.width,
    height: size.height,
    fromDesign(point) {
      const [x, y] = toFramebuffer(point, design);
      return [(x - place.x) / across, (y - place.y) / down];
    },
    fromFrame: (rect) => ({ ...inColumns(rect), y: inRows(rect).y, height: inRows(rect).height }),
    fitted: (fitMask, fit) => fitMask(size, { ...fit, fit: "stretch", padding: 0 }, { design, smooth }),
  };
}
