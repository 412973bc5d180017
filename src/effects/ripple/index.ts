// Ripples over a picture. The wave simulation gives a height for each pixel. Its slope shifts where the picture is read,
// and picks a level of light.

import { clamp } from "../../maths/scalar.js";
import { TRANSPARENT } from "../../pictures/fit.js";
import type { RenderContext } from "../../water/context.js";
import { type Mask, openMask, wetCells } from "../../water/mask/index.js";
import type { Motion } from "../../water/motion.js";
import { isIndexable, openBackdrop } from "../../water/refraction/backdrop.js";
import { checkSplashes, type SplashInput, simulate, waveCycles } from "../../water/waves/index.js";
import type { Animated, Effect, PostEffect, Scene } from "../effect.js";
import { CLASSIC_LIGHTING, paintClassic } from "./classic.js";
import { openLightTable, placementOf } from "./light-table.js";
import { hasFineLight, naturalLighting, naturalPainter } from "./natural.js";
import { barePainter, indexedPainter, overlayColours, rampColours, sampledPainter } from "./painters.js";
import { PARAMS, type Params, POST_PARAMS, type RippleParams } from "./params.js";

export { PARAMS, POST_PARAMS };

function defaultSplashes(
  { width, height, loop }: Pick<RenderContext, "width" | "height" | "loop">,
  { mode }: RippleParams,
): SplashInput[] {
  // Waves cross a cell in the same time at any size, so a larger picture gets more drops as well as larger ones.
  const zoom = clamp(Math.sqrt((width * height) / (320 * 200)), 0.5, 16);
  const dropScale = Math.sqrt(zoom);
  // Classic mode does not compress steep slopes, so its drops must be smaller.
  const heightScale = mode === "classic" ? 0.4 * dropScale : dropScale;
  // A drop on frame 0 would make the step from the last frame to the first the largest of the loop.
  const frame = loop === undefined ? 0 : 3;
  return [
    {
      type: "rain",
      rate: 4 * zoom,
      radius: [3.5 * dropScale, 5.5 * dropScale],
      height: [-2000 * heightScale, -900 * heightScale],
    },
    {
      type: "drop",
      x: 0.42 * width,
      y: 0.48 * height,
      radius: 6 * dropScale,
      height: -2600 * heightScale,
      frame,
      every: 20,
    },
  ];
}

interface RipplePainter extends Omit<Scene, "draw"> {
  paint(heights: Int16Array, params: RippleParams, target: Uint8Array): void;
}

/** In RGBA, unless the frame can stay in palette indices from the start. */
async function openPainter(
  motion: Motion<Params>,
  context: RenderContext,
  mask: Mask | undefined,
): Promise<RipplePainter> {
  const { params } = motion;
  const isBare = params.image === false && !context.video;
  if (isBare && params.background === TRANSPARENT)
    return { transparent: true, paint: barePainter(params, overlayColours(params.light.colour), context, mask) };
  if (isBare && context.smooth)
    return { paint: barePainter(params, rampColours(context.palette ?? params.water), context, mask) };
  if (isBare || isIndexable(params, context)) return openIndexedPainter(motion, context, mask);
  const backdrop = await openBackdrop(params.image || "", placementOf(params), context);
  const paint = sampledPainter(params, context, mask);
  return { ...backdrop, paint: (heights, now, target) => paint(heights, now, backdrop.picture(), target) };
}

/** The direct painters need one pixel for each cell, and plain light. */
async function openIndexedPainter(
  motion: Motion<Params>,
  context: RenderContext,
  mask: Mask | undefined,
): Promise<RipplePainter> {
  const { params } = motion;
  const classic = params.mode === "classic";
  const lighting = classic ? CLASSIC_LIGHTING : naturalLighting(params.light.colour);
  const table = await openLightTable(params, context, lighting);
  const needsDisplacement =
    !context.design.exact ||
    params.edges === "open" ||
    (!classic && (params.edges === "wrap" || motion.extremes().some(hasFineLight)));
  if (needsDisplacement)
    return { palette: table.palette, paint: indexedPainter(params, table, lighting, context, mask) };
  const paint: RipplePainter["paint"] = classic
    ? (heights, now, target) => paintClassic(heights, now, table, mask, context, target)
    : naturalPainter(table, mask, context);
  return { palette: table.palette, drawsIndexed: true, paint };
}

async function openWater(motion: Motion<RippleParams>, context: RenderContext) {
  const { params } = motion;
  const { design } = context;
  const mask = await openMask(params, context);
  const wet = design.exact ? mask?.wet : await wetCells(params, context);
  const grid = {
    width: design.width,
    height: design.height,
    cellAspect: 1,
    soften: 2,
    wet,
    edges: params.edges,
  };
  return { mask, ...(await simulate(motion, context, grid)) };
}

const SHARED = {
  cycles: waveCycles,
  defaults: (params, design) => ({ splashes: defaultSplashes(design, params) }),
  check: checkSplashes,
  unused: ({ mode }) => [[mode === "classic", "light", 'mode is "classic"']],
} satisfies Partial<Animated<RippleParams>>;

export const effect: Effect<Params> = {
  ...SHARED,
  params: PARAMS,
  starterKeys: "image fit edges dampingShift refractionX refractionY light splashes",
  mainControls: {
    dampingShift: "Damping",
    refractionX: "Calm across",
    refractionY: "Calm down",
    "light.strength": "Light",
  },
  pictureKey: "image",
  unused(params) {
    const isBare = params.image === false && !params.video;
    const isOverlay = isBare && params.background === TRANSPARENT;
    return [
      ...SHARED.unused(params),
      [!isBare || isOverlay, "water", isBare ? "the background is transparent" : "there is a picture"],
      [isBare && !isOverlay, "background", "there is no picture; `water` colours bare water"],
      [isBare && typeof params.mask !== "string", "fit align padding", "there is no picture"],
    ];
  },

  async create(motion, context) {
    const { mask, simulateToward, heightsAt } = await openWater(motion, context);
    const { paint, ...scene } = await openPainter(motion, context, mask);
    return { ...scene, simulateToward, draw: (time, target) => paint(heightsAt(time), motion.at(time), target) };
  },
};

export const postEffect: PostEffect<RippleParams> = {
  ...SHARED,
  params: POST_PARAMS,
  needsRgba: true,

  async create(motion, context) {
    const { width, height } = context;
    const { mask, simulateToward, heightsAt } = await openWater(motion, context);
    const paint = sampledPainter(motion.params, context, mask);
    return {
      simulateToward,
      apply: (time, data, target) => paint(heightsAt(time), motion.at(time), { width, height, data }, target),
    };
  },
};
