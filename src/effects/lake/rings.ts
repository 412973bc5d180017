// Splashes on the lake. The shared simulation runs on a grid that lies on the water, so its rings are seen in
// perspective. A preset gives splashes in pixels of the frame, and they are converted to cells here.

import { clamp, lerp, smoothstep } from "../../maths/scalar.js";
import type { RenderContext } from "../../water/context.js";
import type { Mask } from "../../water/mask/index.js";
import { type Motion, motionOfPart } from "../../water/motion.js";
import { simulate } from "../../water/waves/index.js";
import type { Splash } from "../../water/waves/params.js";
import { toFrame, toWater, viewOf } from "../../water/wind/view.js";
import type { SampleRow } from "../../water/wind/waves.js";
import type { Params } from "./params.js";

/** Cells that cover the frame's mean side, at its bottom. */
const CELLS_PER_SIDE = 190;
/** The grid ends where things look this large. Beyond that, a ring would be too thin to see. */
const SMALLEST_SCALE = 0.3;
const LARGEST_GRID_SIDE = 1536;
/** Cells below the bottom of the frame, so that rings can come in from there. */
const MARGIN = 16;
/** The height from one cell to the next that counts as a slope of 1, and that which is only rounding noise. */
const STEEP = 28;
const CALM = 1.5;
const STEEPEST = 3;

/** The grid, and how the frame and the design map onto it. Row 0 is the farthest. */
function layOut(horizon: number, context: RenderContext) {
  const view = viewOf(context, horizon);
  const cell = Math.sqrt(context.width * context.height) / CELLS_PER_SIDE;
  const cells = (pixels: number) => clamp(Math.round(pixels / cell), 4, LARGEST_GRID_SIDE);
  const width = cells(context.width / SMALLEST_SCALE);
  const nearRow = cells(view.nearDistance * (1 / SMALLEST_SCALE - 1));
  const { zoom, left, top } = context.design;
  const fromWater = (across: number, away: number): [number, number] => [
    width / 2 + across / cell,
    nearRow - away / cell,
  ];
  return {
    ...{ width, height: nearRow + MARGIN, cell, fromWater },
    locate: (x: number, y: number) => fromWater(...toWater(view, x * zoom + left, y * zoom + top)),
    toFrame: (column: number, row: number) =>
      toFrame(view, (column - width / 2) * cell, Math.max(0, nearRow - row) * cell),
    /** Cells to a unit of the design, and the water's part of the design. */
    perUnit: zoom / cell,
    water: { x: -left / zoom, y: (view.shore - top) / zoom, width: context.width / zoom, height: view.depth / zoom },
  };
}

function inCells(splash: Splash, { locate, perUnit, water }: ReturnType<typeof layOut>): Splash {
  const centre = ({ x = water.x + water.width / 2, y = water.y + 0.65 * water.height }: { x?: number; y?: number }) => {
    const [column, row] = locate(x, y);
    return { x: column, y: row };
  };
  const cells = (length: number) => Math.max(1, length * perUnit);
  switch (splash.type) {
    case "drop":
      return { ...splash, ...centre(splash), radius: cells(splash.radius) };
    case "block": {
      const { x, y } = centre(splash);
      return { ...splash, x: Math.round(x), y: Math.round(y), size: Math.round(cells(splash.size)) };
    }
    case "rain": {
      const { area, radius } = splash;
      const [x, y] = [Math.max(area.x, water.x), Math.max(area.y, water.y + 0.2 * water.height)];
      const right = area.width ? area.x + area.width : water.x + water.width;
      const bottom = area.height ? area.y + area.height : water.y + water.height;
      const radii =
        typeof radius === "number" ? cells(radius) : ([cells(radius[0]), cells(radius[1])] as [number, number]);
      return {
        ...splash,
        radius: radii,
        area: { x, y, width: Math.max(0, right - x), height: Math.max(0, bottom - y) },
      };
    }
    case "trail": {
      const { radiusX = 0.4 * water.width, radiusY = 0.5 * water.height } = splash.lissajous;
      const lissajous = {
        ...splash.lissajous,
        ...centre(splash.lissajous),
        radiusX: radiusX * perUnit,
        radiusY: radiusY * perUnit,
      };
      return {
        ...splash,
        lissajous,
        points: splash.points?.map(([x, y]) => locate(x, y)),
        radius: cells(splash.radius),
      };
    }
    case "sine":
      return {
        ...splash,
        y: centre(splash).y,
        amplitude: splash.amplitude * perUnit,
        wavelength: cells(splash.wavelength),
        radius: cells(splash.radius),
      };
    case "text": {
      const longest = Math.max(4, ...splash.text.split("\n").map((line) => line.length));
      return {
        ...splash,
        ...centre(splash),
        size: cells(splash.size ?? ((splash.span ?? 0.8) * water.width) / (4.8 * longest)),
        scroll: splash.scroll * perUnit,
      };
    }
    case "stamp":
      return {
        ...splash,
        ...centre(splash),
        width: Math.round(cells(splash.width ?? water.width / 2)),
        scroll: splash.scroll * perUnit,
      };
  }
}

/** Undefined where the preset has no splashes. */
export async function openRings(motion: Motion<Params>, context: RenderContext, mask: Mask | undefined) {
  if (motion.params.splashes.length === 0) return undefined;
  const layout = layOut(Math.min(...motion.extremes().map(({ horizon }) => horizon)), context);
  const { width, height, cell, locate } = layout;
  const wet =
    mask &&
    new Uint8Array(width * height).map((_, index) => {
      const [x, y] = layout.toFrame(index % width, Math.floor(index / width));
      return mask.wet[
        clamp(Math.floor(y), 0, context.height - 1) * context.width + clamp(Math.floor(x), 0, context.width - 1)
      ];
    });
  const converted = new WeakMap<Params, Params>();
  const onGrid = motionOfPart(motion, (params) => {
    if (!converted.has(params))
      converted.set(params, { ...params, splashes: params.splashes.map((splash) => inCells(splash, layout)) });
    return converted.get(params) ?? params;
  });
  const { simulateToward, heightsAt } = await simulate(onGrid, context, {
    width,
    height,
    cellAspect: 1,
    soften: 2,
    wet,
    edges: "open",
    locate,
  });

  /** Sets `slopes` to those of the rings along a row, in pairs. */
  const slopesAlong = (heights: Int16Array, { across, away, step, rowStep }: SampleRow, slopes: Float32Array) => {
    const [first, row] = layout.fromWater(across, away);
    // A slope is taken over at least the cells that one row of pixels covers, and fades where they are too many.
    const reach = Math.max(1, (0.6 * rowStep) / cell);
    const strength = smoothstep(0, 24, row - reach) * smoothstep(7, 2, reach);
    slopes.fill(0);
    if (strength === 0 || row + reach >= height - 1) return;
    const heightAt = (column: number, at: number) => {
      const index = Math.floor(at) * width + column;
      return lerp(heights[index], heights[index + width], at % 1);
    };
    for (let at = 0, place = first; at < slopes.length; at += 2, place += step / cell) {
      const column = Math.floor(place);
      if (column < 1 || column > width - 3) continue;
      const part = place - column;
      const alongX =
        lerp(
          heightAt(column + 1, row) - heightAt(column - 1, row),
          heightAt(column + 2, row) - heightAt(column, row),
          part,
        ) / 2;
      const alongZ =
        lerp(
          heightAt(column, row - reach) - heightAt(column, row + reach),
          heightAt(column + 1, row - reach) - heightAt(column + 1, row + reach),
          part,
        ) /
        (2 * reach);
      const steepness = Math.sqrt(alongX * alongX + alongZ * alongZ);
      if (steepness <= CALM) continue;
      const scale = (strength * (steepness - CALM)) / (steepness * (STEEP + steepness / STEEPEST));
      slopes[at] = alongX * scale;
      slopes[at + 1] = alongZ * scale;
    }
  };
  return { simulateToward, heightsAt, slopesAlong };
}
