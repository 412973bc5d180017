// A mask's strokes as they lie on the picture, whatever its size.

import type { Plane } from "../../raster/bitmap.js";
import { alongLine } from "../../raster/lines.js";
import type { Point } from "../../raster/polygon.js";
import type { Rect } from "../../raster/rect.js";
import type { Viewport } from "../../raster/viewport.js";
import { longForm, type Strokes } from "./params.js";

/** The radius of a stroke with no width, as a share of the picture's longer side. */
const THIN = 0.003;

/** In shares of the picture. The radius is a share of its width. */
export interface Brush {
  readonly points: readonly Point[];
  readonly radius: number;
  readonly isWater: boolean;
}

/** In the order of painting: where strokes cross, the narrower wins, or else the land. */
export function brushesOf({ water, land }: Strokes, { zoom, left, top }: Viewport, place: Rect): Brush[] {
  // The last bits differ with the output's size, and must not move a stroke by a pixel.
  const rounded = (share: number) => Math.round(share * 100_000) / 100_000;
  const brushes = [...water, ...land].map(longForm).map(({ points, width }, index) => ({
    points: points.map(
      ([x, y]): Point => [
        rounded((x * zoom + left - place.x) / place.width),
        rounded((y * zoom + top - place.y) / place.height),
      ],
    ),
    radius: rounded(
      (width === undefined ? THIN * Math.max(place.width, place.height) : (width * zoom) / 2) / place.width,
    ),
    isWater: index < water.length,
  }));
  return brushes.sort((a, b) => b.radius - a.radius);
}

/** Sets the pixels of `plane` under each brush, given where the picture lies on it. */
export function paintBrushes(brushes: readonly Brush[], plane: Plane, place: Rect, water: number, land: number): void {
  for (const { points, radius, isWater } of brushes) {
    const line = points.map(([x, y]): Point => [place.x + x * place.width, place.y + y * place.height]);
    alongLine(line, Math.max(0.75, radius * place.width), plane, (pixel) => {
      plane.bytes[pixel] = isWater ? water : land;
    });
  }
}
