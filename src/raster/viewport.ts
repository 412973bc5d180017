import type { Size } from "./bitmap.js";
import type { Point } from "./polygon.js";
import type { Rect } from "./rect.js";

/** A design's size, and how it lies on the framebuffer: `pixel = unit * zoom + left`, and likewise down. */
export interface Viewport extends Size {
  readonly zoom: number;
  readonly left: number;
  readonly top: number;
  /** Whether a unit is a pixel, with nothing cropped. */
  readonly exact: boolean;
}

/** Zooms `design` evenly about its centre until it covers `frame`. */
export function viewportFor({ width, height }: Size, frame: Size): Viewport {
  const zoom = Math.max(frame.width / width, frame.height / height);
  const exact = width === frame.width && height === frame.height;
  return {
    width,
    height,
    zoom,
    left: (frame.width - width * zoom) / 2,
    top: (frame.height - height * zoom) / 2,
    exact,
  };
}

/** Where the centre of a pixel lies in the design, with the centres of its units at whole numbers. */
export function designPosition(pixel: number, offset: number, zoom: number): number {
  return (pixel + 0.5 - offset) / zoom - 0.5;
}

/** The units of the design that show, and `margin` more on each side. */
export function visiblePart({ width, height, zoom, left, top }: Viewport, margin: number): Rect {
  const [x, y] = [left, top].map((offset) => Math.max(0, Math.floor(-offset / zoom) - margin));
  return { x, y, width: width - 2 * x, height: height - 2 * y };
}

/** Where a point of the design lies on the framebuffer. */
export function toFramebuffer([x, y]: Point, { zoom, left, top }: Viewport): Point {
  return [x * zoom + left, y * zoom + top];
}
