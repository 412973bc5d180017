// A mask's strokes as they lie on the picture, whatever its size.

import type { Plane, Size } from "../../raster/bitmap.js";
import { alongLine } from "../../raster/lines.js";
import type { Point } from "../../raster/polygon.js";
import type { Rect } from "../../raster/rect.js";
import { toFramebuffer, type Viewport } from "../../raster/viewport.js";
import { isExact, longForm, type Stroke } from "./stroke-forms.js";

/** The radius of a stroke with no width, as a share of the picture's longer side. */
const THIN = 0.003;

/** In normalised coordinates of the picture. The radius is a share of its width. */
export interface Brush {
  readonly points: readonly Point[];
  readonly radius: number;
  readonly isWater: boolean;
}

/** Coordinates are rounded, because their last bits differ with the output's size and could move a stroke by a pixel. */
const rounded = (value: number) => Math.round(value * 100_000) / 100_000;

/** From the design's units to normalised coordinates of a picture that lies at `place`. */
export function normalised(points: readonly Point[], design: Viewport, place: Rect): Point[] {
  return points
    .map((point) => toFramebuffer(point, design))
    .map(([x, y]) => [rounded((x - place.x) / place.width), rounded((y - place.y) / place.height)]);
}

function brushOf(stroke: Stroke, isWater: boolean, design: Viewport, place: Rect): Brush {
  const { points, width } = longForm(stroke);
  const radius = width === undefined ? THIN * Math.max(place.width, place.height) : (width * design.zoom) / 2;
  return {
    points: normalised(points, design, place),
    radius: rounded(radius / place.width),
    isWater,
  };
}

/**
 * The strokes as brushes, in the order of painting. Where two cross, the narrower wins. If they are equally wide, land
 * wins.
 */
export function brushesOf(water: readonly Stroke[], land: readonly Stroke[], design: Viewport, place: Rect): Brush[] {
  return [...water, ...land]
    .map((stroke, index) => brushOf(stroke, index < water.length, design, place))
    .sort((a, b) => b.radius - a.radius);
}

/** The exact strokes, in the order of painting: by their `order`, and otherwise as they are listed, water before land. */
export function exactBrushesOf(
  water: readonly Stroke[],
  land: readonly Stroke[],
  design: Viewport,
  place: Rect,
): Brush[] {
  return [...water, ...land]
    .map((stroke, index) => ({ stroke, isWater: index < water.length, order: longForm(stroke).order ?? 0 }))
    .filter(({ stroke }) => isExact(stroke))
    .sort((a, b) => a.order - b.order)
    .map(({ stroke, isWater }) => brushOf(stroke, isWater, design, place));
}

function underBrush({ points, radius }: Brush, grid: Size, place: Rect, visit: (cell: number) => void): void {
  const line = points.map(([x, y]): Point => [place.x + x * place.width, place.y + y * place.height]);
  alongLine(line, Math.max(0.75, radius * place.width), grid, visit);
}

/** The cells of a grid under a brush, given where the picture lies on it. */
export function cellsUnder(brush: Brush, grid: Size, place: Rect): number[] {
  const cells = new Set<number>();
  underBrush(brush, grid, place, (cell) => cells.add(cell));
  return [...cells];
}

/** Sets the pixels of `plane` under each brush, given where the picture lies on it. */
export function paintBrushes(brushes: readonly Brush[], plane: Plane, place: Rect, water: number, land: number): void {
  for (const brush of brushes) {
    underBrush(brush, plane, place, (pixel) => {
      plane.bytes[pixel] = brush.isWater ? water : land;
    });
  }
}
