// Works out the flow map, once: all that does not change from frame to frame. Most of it is done on a coarse grid over the frame.

import { cacheable } from "../../cache.js";
import { clamp } from "../../maths/scalar.js";
import { averaged } from "../../pictures/resample.js";
import { brightness, largestWithin, type Picture, type Size } from "../../raster/bitmap.js";
import { valueAt } from "../../raster/planes.js";
import type { Point } from "../../raster/polygon.js";
import { toFramebuffer } from "../../raster/viewport.js";
import type { FlowMap } from "../../water/advection/advector.js";
import { forWetPixels, pixelRecords, tracePaths } from "../../water/advection/paths.js";
import type { RenderContext } from "../../water/context.js";
import { fillOf, greyAt, type MovingWater } from "../../water/mask/moving.js";
import { longForm } from "../../water/mask/stroke-forms.js";
import type { Perspective } from "../../water/perspective.js";
import type { FlowParams } from "./params.js";
import { streaksOf, streaksOrRipplesOf } from "./streaks.js";
import { type Arrow, spreadArrows } from "./velocity-field.js";

const GRID_SIDE = 480;
/** The farthest water still moves this fast, beside the nearest. */
const LEAST_SCALE = 0.1;
/** With no arrows the water falls. */
function arrowsOn(
  grid: Size,
  arrows: FlowParams["arrows"],
  { width, height, design }: FlowMapInputs["frame"],
): Arrow[] {
  const toGrid = (point: Point): Point => {
    const [x, y] = toFramebuffer(point, design);
    return [(x * grid.width) / width, (y * grid.height) / height];
  };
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

interface FlowMapInputs {
  readonly params: Pick<FlowParams, "arrows" | "carry" | "streaks" | "calmGreys">;
  readonly frame: Pick<RenderContext, "width" | "height" | "design" | "seed">;
  readonly mask: MovingWater;
  /** The whole picture, shrunk. */
  readonly whole: Picture;
  readonly view: Perspective;
  /** How far water of speed 1 goes in a cycle, as a share of the picture's longer side. */
  readonly travel: number;
}

function findFlowMap({ params, frame, mask, whole, view, travel }: FlowMapInputs): Required<FlowMap> {
  const { width, height, seed } = frame;
  const grid =
    Math.max(width, height) > GRID_SIDE
      ? largestWithin(frame, { width: GRID_SIDE, height: GRID_SIDE })
      : { width, height };
  const { place } = view;
  const side = (Math.max(place.width, place.height) * grid.width) / width;
  const centreOf = (cell: number): Point => [
    (((cell % grid.width) + 0.5) * width) / grid.width,
    ((Math.floor(cell / grid.width) + 0.5) * height) / grid.height,
  ];
  const pixelOf = (cell: number) => {
    const [x, y] = centreOf(cell);
    return Math.floor(y) * width + Math.floor(x);
  };
  const wet = new Uint8Array(grid.width * grid.height).map((_, cell) => mask.wet[pixelOf(cell)]);
  const velocities = spreadArrows(arrowsOn(grid, params.arrows, frame), wet, grid, side);
  // On level water, speed down the picture goes with the square of the scale. A fall is not level, so that is tempered.
  for (let cell = 0; view.horizon !== undefined && cell < wet.length; cell++) {
    const scale = Math.max(LEAST_SCALE, view.scaleAt(centreOf(cell)[1]));
    velocities.across[cell] *= scale;
    velocities.down[cell] *= scale * Math.sqrt(Math.sqrt(scale));
  }
  // The whole picture cannot be half carried without a ghost, so grey water slows down.
  for (let cell = 0; params.calmGreys && params.carry === "all" && cell < wet.length; cell++) {
    const grey = greyAt(mask, pixelOf(cell));
    velocities.across[cell] *= grey;
    velocities.down[cell] *= grey;
  }
  const paths = tracePaths(velocities, wet, travel * side);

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
  const levels = (params.carry === "detail" ? streaksOrRipplesOf : streaksOf)(light, paths, wet, grid, seed);
  const streaks = new Uint8Array(width * height).fill(128);
  forWetPixels(mask.feather, frame, grid, (pixel, x, y) => {
    streaks[pixel] = clamp(Math.round(128 + params.streaks * valueAt(levels, grid, x, y)), 0, 255);
  });
  return {
    records: pixelRecords(paths, mask.feather, frame, grid, travel * side, seed),
    fill: fillOf(mask.purity, frame),
    streaks,
  };
}

export const flowMapOf = cacheable("flow", findFlowMap);
