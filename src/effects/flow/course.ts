// Works out, once, all that does not change from frame to frame. Most of it is done on a coarse grid over the frame.

import { clamp } from "../../maths/scalar.js";
import { averaged } from "../../pictures/resample.js";
import { brightness, largestWithin, type Size } from "../../raster/bitmap.js";
import { valueAt } from "../../raster/planes.js";
import type { Point } from "../../raster/polygon.js";
import type { Course } from "../../water/carry/carrier.js";
import { forWetPixels, pixelRecords, tracePaths } from "../../water/carry/paths.js";
import { fillOf, waterOf } from "../../water/mask/moving.js";
import { longForm } from "../../water/mask/params.js";
import type { Stage } from "../../water/stage.js";
import { type Arrow, spreadArrows } from "./currents.js";
import type { FlowParams } from "./params.js";
import { streaksOf } from "./streaks.js";

const GRID_SIDE = 480;
/** With no arrows the water falls. */
function arrowsOn(grid: Size, { arrows }: FlowParams, { width, height, design }: Stage): Arrow[] {
  const toGrid = ([x, y]: Point): Point => [
    ((x * design.zoom + design.left) * grid.width) / width,
    ((y * design.zoom + design.top) * grid.height) / height,
  ];
  if (arrows.length === 0)
    return [
      {
        points: [
          [0, 0],
          [0, grid.height],
        ],
        speed: 1,
      },
    ];
  return arrows.map(longForm).map(({ points, speed = 1 }) => ({ points: points.map(toGrid), speed }));
}

/** `travel` is how far water of speed 1 goes in a cycle, as a share of the picture's longer side. */
export async function findCourse(
  params: FlowParams,
  stage: Stage,
  travel: number,
  alphaFrom?: Uint8Array,
): Promise<Course> {
  const { width, height, seed } = stage;
  const grid =
    Math.max(width, height) > GRID_SIDE
      ? largestWithin(stage, { width: GRID_SIDE, height: GRID_SIDE })
      : { width, height };
  const { place, shrunk } = await stage.picture();
  const side = (Math.max(place.width, place.height) * grid.width) / width;
  const mask = await waterOf(params, stage, alphaFrom);
  const centreOf = (cell: number): Point => [
    (((cell % grid.width) + 0.5) * width) / grid.width,
    ((Math.floor(cell / grid.width) + 0.5) * height) / grid.height,
  ];
  const wet = new Uint8Array(grid.width * grid.height).map((_, cell) => {
    const [x, y] = centreOf(cell);
    return mask.wet[Math.floor(y) * width + Math.floor(x)];
  });
  const paths = tracePaths(spreadArrows(arrowsOn(grid, params, stage), wet, grid, side), wet, travel * side);

  const whole = await shrunk();
  const bound = clamp(Math.round(side), 1, Math.max(whole.width, whole.height));
  const picture = brightness(averaged(whole, largestWithin(whole, { width: bound, height: bound })));
  const light = new Float32Array(wet.length).map((_, cell) => {
    const [x, y] = centreOf(cell);
    return valueAt(
      picture.bytes,
      picture,
      ((x - place.x) * picture.width) / place.width - 0.5,
      ((y - place.y) * picture.height) / place.height - 0.5,
    );
  });
  const levels = streaksOf(light, paths, wet, grid, seed);
  const streaks = new Uint8Array(width * height).fill(128);
  forWetPixels(mask.weights, stage, grid, (pixel, x, y) => {
    streaks[pixel] = clamp(Math.round(128 + params.streaks * valueAt(levels, grid, x, y)), 0, 255);
  });
  return {
    records: pixelRecords(paths, mask.weights, stage, grid, travel * side, seed),
    fill: fillOf(mask, stage),
    streaks,
  };
}
