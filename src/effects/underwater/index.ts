// Quake's underwater warp. Each frame has one table of shifts for its columns and one for its rows, and a pixel is read
// from its own place plus the two.

import { TRANSPARENT } from "../../pictures/fit.js";
import type { Plane } from "../../raster/bitmap.js";
import type { Palette } from "../../raster/colour.js";
import { fitPalette, palettise } from "../../raster/palettise.js";
import type { RenderContext } from "../../water/context.js";
import { openMask } from "../../water/mask/index.js";
import type { Motion } from "../../water/motion.js";
import { isIndexable, openBackdrop } from "../../water/refraction/backdrop.js";
import type { Effect, Framebuffer, Layout, PostEffect, Unused } from "../effect.js";
import { borderAdder, bordered, borderFor } from "./border.js";
import { PARAMS, type Params, POST_PARAMS, type WarpParams } from "./params.js";
import { sampledWarp } from "./sampled.js";
import { shiftsOf, warpCycle } from "./shifts.js";
import { createTint } from "./tint.js";
import { warp, warpMasked } from "./warp.js";

export { PARAMS, POST_PARAMS };

/** The warp over palette indices. `prepare` readies a frame to be the source of `draw`. */
async function indexedWarp(motion: Motion<WarpParams>, context: RenderContext, palette: Palette) {
  const { params } = motion;
  const { width, height } = context;
  const mask = await openMask(params, context);
  const tint = createTint(palette, params.tint, mask, width);
  const shiftsAt = shiftsOf(motion, context);
  return {
    palette: tint.palette,
    prepare: mask
      ? (bytes: Uint8Array): Plane => ({ width, height, bytes })
      : borderAdder(
          context,
          borderFor(motion.extremes(), context.design),
          params.mode === "quake" ? "overscan" : params.edges,
        ),
    draw(time: number, source: Plane, target: Uint8Array) {
      const [columns, rows] = shiftsAt(time);
      if (mask) warpMasked(source, columns, rows, mask, target);
      else warp(source, columns, rows, context, target);
      tint.apply?.(target);
    },
  };
}

const cycles = (params: WarpParams, fps: number) => [warpCycle(params, fps)];

const unused = ({ mode, mask }: WarpParams): Unused[] => [
  [mode === "quake", "amplitudeX amplitudeY periodX periodY periodFrames edges", 'mode is "quake"'],
  [mode === "horizontal", "amplitudeY", 'mode is "horizontal"'],
  [mode === "vertical", "amplitudeX", 'mode is "vertical"'],
  [mask !== false && mode !== "quake", "edges", "there is a mask"],
];

/** A picture, unlike a frame, can supply a real border of extra pixels. */
const overscans = ({ edges, mode, mask }: Params) => edges === "overscan" && mode !== "quake" && mask === false;

function layout(params: Params, frame: Framebuffer, extremes: readonly Params[]): Layout {
  const border = overscans(params) ? borderFor(extremes, frame.design) : { width: 0, height: 0 };
  // Padding counts from the edge of the frame, and a transparent shape must not be cut off by the border.
  const isInset = params.padding > 0 || (params.background === TRANSPARENT && params.fit === "contain");
  const padding = params.padding + (isInset ? Math.max(border.width, border.height) / frame.design.zoom : 0);
  return {
    area: { x: -border.width, y: -border.height, ...bordered(frame, border) },
    placement: { ...params, padding },
  };
}

export const effect: Effect<Params> = {
  params: PARAMS,
  starterKeys: "image fit mode edges amplitudeX amplitudeY periodX periodY periodFrames tint",
  mainControls: { amplitudeX: "Sway across", amplitudeY: "Sway down", periodFrames: "Slowness", tint: "Tint" },
  pictureKey: "image",
  cycles,
  unused,
  layout,

  async create(motion, context) {
    const { params } = motion;
    const { area, placement } = layout(params, context, motion.extremes());
    const backdrop = await openBackdrop(params.image, placement, context, area);
    if (!isIndexable(params, context)) {
      const warp = await sampledWarp(motion, context);
      return { ...backdrop, draw: (time, target) => warp(time, backdrop.picture(), target) };
    }
    const picture = backdrop.picture();
    const framePalette = context.palette ?? fitPalette(picture);
    const indexed = palettise(picture, framePalette, context.dither);
    const { palette, prepare, draw } = await indexedWarp(motion, context, framePalette);
    const source = overscans(params) ? indexed : prepare(indexed.bytes);
    return { palette, drawsIndexed: true, draw: (time, target) => draw(time, source, target) };
  },
};

export const postEffect: PostEffect<WarpParams> = {
  params: POST_PARAMS,
  cycles,
  unused,

  async create(motion, context, given) {
    if (!given) {
      const warp = await sampledWarp(motion, context);
      return {
        apply: (time, data, target) => warp(time, { width: context.width, height: context.height, data }, target),
      };
    }
    const { palette, prepare, draw } = await indexedWarp(motion, context, given);
    return { palette, apply: (time, source, target) => draw(time, prepare(source), target) };
  },
};
