// Turns the lake's slopes into a displacement map. Waves are wide and flat on the screen, so the displacement map has fewer columns than rows.

import { clamp, lerp, smoothstep, square } from "../../maths/scalar.js";
import { splineTaps } from "../../maths/spline.js";
import type { RenderContext } from "../../water/context.js";
import type { Mask } from "../../water/mask/index.js";
import type { Motion } from "../../water/motion.js";
import { type DisplacementMap, gridDisplacement, toFixed, VALUES } from "../../water/refraction/displacement.js";
import { foreshortening, scaleAt, toWater, viewOf } from "../../water/wind/view.js";
import { SLOPE_UNIT, windWaves } from "../../water/wind/waves.js";
import type { Params } from "./params.js";
import { openRings } from "./rings.js";

/** The most rows and columns of samples along the frame's mean side. */
const MOST_ROWS = 1000;
const MOST_COLUMNS = 260;
/** How far a slope of 1 shifts the nearest water, as a share of that side. A reflection moves far more down than across. */
const SHIFT_DOWN = 0.034;
const SHIFT_ACROSS = 0.012;
/** How far a slope of 1 changes the angle at which the water is seen, where the bottom of the frame has 1. */
const TILT = 0.42;
/** Light on the faces of waves. */
const SHEEN = 0.035;
/** More of it on those of rings, which shows them even where the picture is black. */
const RING_CONTRAST = 0.07;
/** The share of the water's height over which everything fades in, so that no line is drawn at the shore. */
const FADE_IN = 0.1;
/** How quickly a glint brightens as its wave steepens, and how much steeper it must be beside the sun's path. */
const GLINT_GAIN = 1.6;
const OFF_PATH_SLOPE = 0.7;
/** A wave glints from this slope on. */
const GLINT_SLOPE = 0.95;
/** Half the width of the sun's path at the bottom of the frame, as a share of the mean side. */
const PATH_WIDTH = 0.2;

/** Where the sun stands, as a share of the width, and how bright it is, from 0 to 1. */
export interface Sun {
  readonly x: number;
  readonly brightness: number;
}

export async function openSurface(motion: Motion<Params>, context: RenderContext, mask: Mask | undefined, found: Sun) {
  const { width, height } = context;
  const side = Math.sqrt(width * height);
  const [rowStep, columnStep] = [Math.max(1, side / MOST_ROWS), Math.max(1, side / MOST_COLUMNS)];
  const grid = { width: Math.ceil(width / columnStep) + 1, height: Math.ceil(height / rowStep) + 1 };
  const displacement = gridDisplacement(
    grid,
    splineTaps(width, (x) => x / columnStep, grid.width),
    splineTaps(height, (y) => y / rowStep, grid.height),
  );
  const { cells } = displacement;
  const windAt = windWaves(motion, context, grid.width);
  const rings = await openRings(motion, context, mask);
  const ringSlopes = new Float32Array(2 * grid.width);

  const displacementAt = (time: number): DisplacementMap => {
    const { horizon, mode, wind, reflectivity, sun } = motion.at(time);
    const view = viewOf(context, horizon);
    const [windAlong, heights] = [windAt(time), rings?.heightsAt(time)];
    const gust = wind.strength / SLOPE_UNIT;
    const sunX = (sun.x ?? found.x) * width;
    const glints = sun.glints * (sun.x === undefined ? found.brightness : 1);
    const firstRow = Math.ceil(view.shore / rowStep) + 1;
    cells.fill(0, 0, VALUES * grid.width * Math.max(0, firstRow));

    for (let line = Math.max(0, firstRow); line < grid.height; line++) {
      const y = line * rowStep + 0.5;
      const scale = scaleAt(view, y);
      const [across, away] = toWater(view, 0.5, y);
      const row = { across, away, step: columnStep / scale, rowStep: rowStep * foreshortening(scale) };
      const slopes = windAlong(row);
      if (heights) rings?.slopesAlong(heights, row, ringSlopes);

      const nearness = (y - view.shore) / view.depth;
      const fadeIn = smoothstep(0, FADE_IN, (y - firstRow * rowStep) / view.depth);
      const reach = (side * fadeIn * 1.6 * (nearness + 0.04)) / (nearness + 0.64);
      // The picture's own water already has the colour of its angle, and only the waves change that.
      const ownColour = mode === "reflect" ? 1 - lerp(reflectivity.far, reflectivity.near, nearness) : 0;
      const perSlope = TILT * (reflectivity.far - reflectivity.near);
      const pathWidth = PATH_WIDTH * side * (0.3 + 0.7 * nearness);
      for (let column = 0, at = VALUES * line * grid.width; column < grid.width; column++, at += VALUES) {
        const slopeAcross = slopes[2 * column] * gust + ringSlopes[2 * column];
        const slopeAway = slopes[2 * column + 1] * gust + ringSlopes[2 * column + 1];
        const offPath = square((column * columnStep - sunX) / pathWidth);
        const glint = -slopeAway - GLINT_SLOPE * (0.45 + 0.55 * nearness) - OFF_PATH_SLOPE * offPath;
        cells[at] = toFixed(SHIFT_ACROSS * reach * slopeAcross);
        cells[at + 1] = toFixed(SHIFT_DOWN * reach * slopeAway);
        const ringShade = RING_CONTRAST * ringSlopes[2 * column + 1];
        const sheen = Math.max(0, -SHEEN * slopeAway - ringShade);
        cells[at + 2] = toFixed(fadeIn * clamp(ownColour + perSlope * slopeAway + ringShade, -0.5, 1));
        cells[at + 3] = toFixed(fadeIn * (clamp(glint * glints * GLINT_GAIN, 0, 1) + sheen));
      }
    }
    displacement.update();
    return displacement;
  };
  return { simulateToward: rings?.simulateToward, displacementAt };
}
