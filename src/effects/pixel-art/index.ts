// Water in pixel art. It works on the grid at which the picture was drawn, moves whole pixels, and adds no colour.

import { mod } from "../../maths/scalar.js";
import { openFitted, type Placement, TRANSPARENT } from "../../pictures/fit.js";
import { edgeIndex } from "../../raster/bilinear.js";
import { hasTransparency, type Size, wordsOf } from "../../raster/bitmap.js";
import { PALETTE_SIZE } from "../../raster/colour.js";
import { cellsOf, type PixelGrid, pixelGridOf } from "../../raster/pixel-grid.js";
import { formatNumber } from "../../text/numbers.js";
import { openMask } from "../../water/mask/index.js";
import { isStrokes } from "../../water/mask/params.js";
import type { Cycle } from "../../water/motion.js";
import type { Stage } from "../../water/stage.js";
import { type Effect, type Layout, plainLayout } from "../effect.js";
import { darkerAmong, lighterAmong, rgbOf } from "./colours.js";
import { PARAMS, type Params } from "./params.js";
import { waterPainter } from "./water.js";

const LOOP_SECONDS = 2.4;
/** The share of the height that the picture keeps above its reflection. */
const ABOVE = 0.625;
const PLACEMENT: Placement = { fit: "cover", background: TRANSPARENT };

function cycleAt(fps: number): Cycle<Params> {
  return {
    name: "the waves",
    key: "speed",
    period: LOOP_SECONDS,
    advance: ({ speed }, frames) => (speed * frames) / fps,
  };
}

function layout({ mode }: Params, { width, height }: Size): Layout {
  if (mode === "animate") return plainLayout(PLACEMENT, { width, height });
  return {
    ...plainLayout({ ...PLACEMENT, align: [0.5, 1] }, { width, height: Math.max(1, Math.round(ABOVE * height)) }),
    standsAt: ABOVE,
  };
}

/** The picture over its mirror image, which is the water. */
function withReflection(grid: PixelGrid, height: number, darker: (pixel: number) => number) {
  const { width } = grid;
  const pixels = new Uint32Array(width * height).map((_, cell) => {
    const own = grid.pixels[edgeIndex(Math.floor(cell / width), grid.height, "mirror") * width + (cell % width)];
    return cell < grid.pixels.length ? own : darker(own);
  });
  return { grid: { ...grid, height, pixels }, wet: new Uint8Array(pixels.length).fill(1, grid.pixels.length) };
}

async function withOwnWater(grid: PixelGrid, { mask }: Params, stage: Stage) {
  const opened = await openMask({ mask, maskFeather: 0, fit: "cover" }, stage);
  const wet = new Uint8Array(grid.pixels.length);
  for (const [pixel, cell] of cellsOf(grid, stage).entries())
    wet[cell] = Number((opened?.wet[pixel] ?? 1) && grid.pixels[cell] !== 0);
  if (!wet.includes(1)) stage.warn("to add water under a picture that has none, set params.mode=reflect");
  return { grid, wet };
}

export const effect: Effect<Params> = {
  params: PARAMS,
  starterKeys: "image mode speed strength sparkles",
  mainControls: { mode: "Mode", strength: "Sway", speed: "Speed", sparkles: "Glints" },
  pictureKey: "image",
  seamlessByDefault: true,
  cycles: (_, fps) => [cycleAt(fps)],
  unused: ({ mode }) => [[mode === "reflect", "mask", 'mode is "reflect"']],
  layout,
  check({ mask, ...params }) {
    if (params.mode === "reflect") return { ...params, mask: false };
    return { ...params, mask: isStrokes(mask) ? { method: "colours", ...mask } : mask };
  },

  async create(motion, stage) {
    const { params } = motion;
    const { area, placement } = layout(params, stage);
    const picture = await openFitted({ ...stage, smooth: false }, params.image, area, placement);
    const drawn = pixelGridOf(picture);
    const colours = [...new Set(drawn.pixels)];
    const isFew = colours.length <= PALETTE_SIZE;
    if (!isFew) {
      const { name } = await stage.picture();
      stage.warn(
        `${name} has ${formatNumber(colours.length)} colours, too many for pixel art; for a photo, use the preset ${params.mode === "reflect" ? "lake" : "sea"}`,
      );
    }
    const { grid, wet } =
      params.mode === "reflect"
        ? withReflection(drawn, Math.ceil((stage.height + drawn.top) / drawn.factor), darkerAmong(isFew ? colours : []))
        : await withOwnWater(drawn, params, stage);
    const paint = wet.includes(1)
      ? waterPainter(grid, wet, lighterAmong(isFew ? colours : []), params.sparkles, stage.seed)
      : undefined;
    const phase = motion.phase(cycleAt(stage.fps));
    const cells = cellsOf(grid, stage);
    const moved = grid.pixels.slice();
    const transparent = hasTransparency(picture);
    const indices = new Map(colours.map((colour, index) => [colour, index]));
    const palette = colours.filter((colour) => colour !== 0).map(rgbOf);
    const isIndexed = isFew && !transparent && !stage.palette;
    return {
      transparent,
      ...(isIndexed ? { palette } : { colours: isFew && palette.length > 0 ? palette : undefined }),
      draw(time, target) {
        paint?.(mod(phase(time) / LOOP_SECONDS, 1), motion.at(time).strength, moved);
        const pixels = isIndexed ? target : wordsOf(target);
        for (let pixel = 0; pixel < cells.length; pixel++)
          pixels[pixel] = isIndexed ? (indices.get(moved[cells[pixel]]) ?? 0) : moved[cells[pixel]];
      },
    };
  },
};
