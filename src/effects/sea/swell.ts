// The swell bends what stays in place. It rocks reflections a little, heaves the foam, and moves water that the photo
// shows smooth. It is the lake's wind waves, lying in the photo's perspective. The numbers were chosen by eye.

import { clamp, lerp, smoothstep } from "../../maths/scalar.js";
import { splineTaps } from "../../maths/spline.js";
import type { Size } from "../../raster/bitmap.js";
import { type CoarseGrid, valueAt } from "../../raster/planes.js";
import type { RenderContext } from "../../water/context.js";
import type { Motion } from "../../water/motion.js";
import type { Perspective } from "../../water/perspective.js";
import { type DisplacementMap, gridDisplacement, toFixed, VALUES } from "../../water/refraction/displacement.js";
import { SLOPE_UNIT, windWaves } from "../../water/wind/waves.js";
import type { Analysis } from "./analysis.js";
import type { Params } from "./params.js";

/** The most rows and columns of samples along the picture's longer side. */
const MOST_ROWS = 640;
const MOST_COLUMNS = 200;
/** How far a slope of 1 shifts the nearest water down, as a share of that side: among waves, where it is calm, and in foam. */
const SHIFT = { waves: 0.003, calm: 0.0065, foam: 0.008 };
/** How much a slope of 1 darkens calm water. */
const SHADE = 0.05;
/** The swell lies a little flatter than the water does, so that it reaches nearly to the horizon. */
const FAR_SCALE = 0.14;
const NEAR_ASPECT = 0.42;
/** The swell's wavelengths, relative to those of a `lake` of the same size. */
const WAVE_SCALE = 0.8;
/** It fades in from the horizon over this much of the perspective's scale. */
const FADE_IN = 0.08;
/** The share of its shift that is left far off, and beside land. */
const FAR_STRENGTH = 0.35;
const SHORE_STRENGTH = 0.15;
/**
 * A short wave with a large shift smears the photo's ripples into blocks. So `faithful` lengthens the shortest wave by
 * one of these factors, and multiplies every shift by `shift`.
 */
const FAITHFUL = { slanted: 6, above: 2, shift: 0.6 };

/** Returns the displacement map at a time, over the rows of the water. */
export function swellDisplacement(
  motion: Motion<Params>,
  context: RenderContext,
  view: Perspective,
  { top, foam, calm, openness }: Analysis,
  size: Size,
  coarse: CoarseGrid,
) {
  const { faithful } = motion.params;
  const isSlanted = view.horizon !== undefined;
  const [rowStep, columnStep] = [isSlanted ? MOST_ROWS : MOST_COLUMNS, MOST_COLUMNS].map((most) =>
    Math.max(1, view.side / most),
  );
  const grid = { width: Math.ceil(size.width / columnStep) + 1, height: Math.ceil(size.height / rowStep) + 1 };
  const displacement = gridDisplacement(
    grid,
    splineTaps(size.width, (x) => x / columnStep, grid.width),
    splineTaps(size.height, (y) => y / rowStep, grid.height),
  );
  const side = WAVE_SCALE * view.side;
  const windAt = windWaves(motion, { ...context, width: side, height: side }, grid.width);

  let away = 0;
  const rows = Array.from({ length: grid.height }, (_, line) => {
    const nearness = view.scaleAt(top + line * rowStep);
    const scale = (nearness + FAR_SCALE) / (1 + FAR_SCALE);
    const recedes = isSlanted ? rowStep / (NEAR_ASPECT * scale * scale) : rowStep;
    away -= recedes;
    const reach = smoothstep(0, FADE_IN, nearness) * lerp(FAR_STRENGTH, 1, Math.min(1, nearness));
    const leastLength = faithful ? FAITHFUL[isSlanted ? "slanted" : "above"] : 1;
    return { across: -size.width / 2 / scale, away, step: columnStep / scale, rowStep: leastLength * recedes, reach };
  });
  const atSamples = (cells: Float32Array) =>
    new Float32Array(grid.width * grid.height).map((_, at) =>
      valueAt(
        cells,
        coarse,
        ((at % grid.width) * columnStep) / coarse.step - 0.5,
        (Math.floor(at / grid.width) * rowStep) / coarse.step - 0.5,
      ),
    );
  const [calms, foams, open] = [calm, foam, openness].map(atSamples);
  const fullShift = view.side * (faithful ? FAITHFUL.shift : 1);
  const shifts = calms.map(
    (calmness, at) =>
      fullShift *
      lerp(SHORE_STRENGTH, 1, open[at]) *
      lerp(lerp(SHIFT.waves, SHIFT.calm, calmness), SHIFT.foam, foams[at]),
  );
  const shades = calms.map((calmness, at) => SHADE * calmness * (1 - foams[at]));

  return (time: number): DisplacementMap => {
    const slopesAlong = windAt(time);
    const { cells } = displacement;
    for (const [line, row] of rows.entries()) {
      const slopes = slopesAlong(row);
      const gain = (motion.at(time).strength * row.reach) / SLOPE_UNIT;
      for (let column = 0, at = line * grid.width; column < grid.width; column++, at++) {
        const [across, down] = [gain * slopes[2 * column], gain * slopes[2 * column + 1]];
        cells[VALUES * at] = toFixed(shifts[at] * across * (isSlanted ? 0.6 : 0.5));
        cells[VALUES * at + 1] = toFixed(shifts[at] * down * (isSlanted ? 1 : 0.5));
        cells[VALUES * at + 2] = toFixed(clamp(shades[at] * down, -0.5, 0.5));
      }
    }
    displacement.update();
    return displacement;
  };
}
