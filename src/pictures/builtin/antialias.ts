import type { LongWork } from "../../long-work.js";
import { type Picture, paintRows, pixelAt } from "../../raster/bitmap.js";
import { mix, type Rgb } from "../../raster/colour.js";

/** A pixel lies on an edge if a channel of it differs from the mean of two opposite neighbours by more than this. */
const EDGE_CONTRAST = 4;

/** Draws the pixels that lie on edges again, each as the mean of four samples on a rotated grid. */
export function antialiased(picture: Picture, colourAt: (x: number, y: number) => Rgb): LongWork<Picture> {
  const { width, data } = picture;
  const differs = (at: number, step: number) =>
    Math.abs(data[at - step] + data[at + step] - 2 * data[at]) > 2 * EDGE_CONTRAST;
  return paintRows(picture, (x, y) => {
    const pixel = y * width + x;
    let isEdge = false;
    for (let at = 4 * pixel; at < 4 * pixel + 3; at++) isEdge ||= differs(at, 4) || differs(at, 4 * width);
    if (!isEdge) return pixelAt(picture, pixel);
    const upper = mix(colourAt(x - 0.125, y - 0.375), colourAt(x + 0.375, y - 0.125), 0.5);
    return mix(upper, mix(colourAt(x - 0.375, y + 0.125), colourAt(x + 0.125, y + 0.375), 0.5), 0.5);
  });
}
