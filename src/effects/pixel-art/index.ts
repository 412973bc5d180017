// Water in pixel art. It works on the grid at which the picture was drawn, moves whole pixels, and adds no colour.

import { mod } from "../../maths/scalar.js";
import { openFitted, type Placement, TRANSPARENT } from "../../pictures/fit.js";
import { edgeIndex } from "../../raster/bilinear.js";
import { bytesOf, hasTransparency, type Picture, type Size, wordsOf } from "../../raster/bitmap.js";
import { PALETTE_SIZE } from "../../raster/colour.js";
import { cellsOf, type PixelGrid, pixelGridOf, roughFactorOf } from "../../raster/pixel-grid.js";
import { formatNumber } from "../../text/numbers.js";
import type { RenderContext } from "../../water/context.js";
import { openMask } from "../../water/mask/index.js";
import { isSearched } from "../../water/mask/params.js";
import type { Cycle } from "../../water/motion.js";
import { type Effect, type Layout, plainLayout } from "../effect.js";
import { darkerAmong, lighterAmong, rgbOf } from "./colours.js";
import { PARAMS, type Params } from "./params.js";
import { waterPainter } from "./water.js";

export { PARAMS };

const LOOP_SECONDS = 2.4;
/** The share of the height that the picture keeps above its reflection. */
const ABOVE = 0.625;
const TRIAL_FRAMES = 12;
const ADD_WATER = "to add water under a picture that has none, set params.mode=reflect";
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
    const original = grid.pixels[edgeIndex(Math.floor(cell / width), grid.height, "mirror") * width + (cell % width)];
    return cell < grid.pixels.length ? original : darker(original);
  });
  return { grid: { ...grid, height, pixels }, wet: new Uint8Array(pixels.length).fill(1, grid.pixels.length) };
}

async function withOwnWater(grid: PixelGrid, { mask }: Params, context: RenderContext) {
  const opened = await openMask({ mask, maskFeather: 0, fit: "cover" }, context);
  const wet = new Uint8Array(grid.pixels.length);
  for (const [pixel, cell] of cellsOf(grid, context).entries())
    wet[cell] = Number((opened?.wet[pixel] ?? 1) && grid.pixels[cell] !== 0);
  if (!wet.includes(1)) context.warn(ADD_WATER);
  return { grid, wet };
}

async function warnOfPicture(
  picture: Picture,
  drawn: PixelGrid,
  colours: number,
  { mode }: Params,
  context: RenderContext,
) {
  const { name } = await context.picture();
  if (colours > PALETTE_SIZE) {
    const preset = mode === "reflect" ? "lake" : "sea";
    return context.warn(
      `${name} has ${formatNumber(colours)} colours, too many for pixel art; for a photo, use the preset ${preset}`,
    );
  }
  const factor = roughFactorOf({ ...drawn, data: bytesOf(drawn.pixels) });
  if (!factor) return;
  const side = factor * drawn.factor;
  const size = [picture.width, picture.height].map((length) => Math.round(length / side)).join("x");
  context.warn(
    `${name} seems to be enlarged about ${formatNumber(Number(side.toFixed(1)))} times, but not evenly, so rows will tear inside its large pixels; give it at the size at which it was drawn, about ${size}`,
  );
}

/** Whether some frame of a loop differs from the picture. Water of one flat colour slides unseen. */
function showsMotion(paint: ReturnType<typeof waterPainter>, { pixels }: PixelGrid, strength: number): boolean {
  const moved = pixels.slice();
  return Array.from({ length: TRIAL_FRAMES }).some((_, frame) => {
    paint(frame / TRIAL_FRAMES, strength, moved);
    return moved.some((pixel, cell) => pixel !== pixels[cell]);
  });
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
    return { ...params, mask: isSearched(mask) ? { method: "colours", ...mask } : mask };
  },

  async create(motion, context) {
    const { params } = motion;
    const { area, placement } = layout(params, context);
    const picture = await openFitted({ ...context, smooth: false }, params.image, area, placement);
    const drawn = pixelGridOf(picture);
    const colours = [...new Set(drawn.pixels)];
    const isFew = colours.length <= PALETTE_SIZE;
    await warnOfPicture(picture, drawn, colours.length, params, context);
    const { grid, wet } =
      params.mode === "reflect"
        ? withReflection(
            drawn,
            Math.ceil((context.height + drawn.top) / drawn.factor),
            darkerAmong(isFew ? colours : []),
          )
        : await withOwnWater(drawn, params, context);
    const paint = wet.includes(1)
      ? waterPainter(grid, wet, lighterAmong(isFew ? colours : []), params, context.seed)
      : undefined;
    const strength = Math.max(...motion.extremes().map((extreme) => extreme.strength));
    if (paint && strength + params.sparkles > 0 && !showsMotion(paint, grid, strength)) {
      const advice = params.mode === "animate" ? `; ${ADD_WATER}` : "";
      context.warn(`the water in ${(await context.picture()).name} is of one flat colour, so nothing moves${advice}`);
    }
    const phase = motion.phase(cycleAt(context.fps));
    const cells = cellsOf(grid, context);
    const moved = grid.pixels.slice();
    const transparent = hasTransparency(picture);
    const indices = new Map(colours.map((colour, index) => [colour, index]));
    const palette = colours.filter((colour) => colour !== 0).map(rgbOf);
    const isIndexed = isFew && !transparent && !context.palette;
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
