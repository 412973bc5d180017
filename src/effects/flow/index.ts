// Water that flows in a still picture. Arrows are spread into a velocity field (velocity-field.ts), the path of each
// pixel is traced through that, and the picture is advected along the paths (water/advection/).

import type { Picture } from "../../raster/bitmap.js";
import type { Checker } from "../../schema/checker.js";
import { createAdvector } from "../../water/advection/advector.js";
import { advectionClock } from "../../water/advection/clock.js";
import type { RenderContext } from "../../water/context.js";
import { waterOf } from "../../water/mask/moving.js";
import { longForm } from "../../water/mask/stroke-forms.js";
import type { Cycle, Motion } from "../../water/motion.js";
import { findHorizon, perspectiveOf, RIVER_GAP } from "../../water/perspective.js";
import { openBackdrop } from "../../water/refraction/backdrop.js";
import type { Effect, PostEffect } from "../effect.js";
import { flowMapOf } from "./flow-map.js";
import { type FlowParams, PARAMS, type Params, POST_PARAMS } from "./params.js";
import { splitRipples } from "./ripples.js";

export { PARAMS, POST_PARAMS };

/** The seconds in which water of speed 1 crosses the picture's longer side. */
const CROSSING_SECONDS = 12;
const LOOP_SECONDS = 4;

async function openFlow(motion: Motion<FlowParams>, context: RenderContext, alphaFrom?: Uint8Array) {
  const { params } = motion;
  const { seconds, momentAt } = advectionClock(motion, context, params.carry);
  const travel = seconds / CROSSING_SECONDS;
  const { width, height, design, seed, smooth } = context;
  const view = await perspectiveOf(params.horizon, context);
  const [mask, whole] = [await waterOf(params, context, alphaFrom), await (await context.picture()).shrunk()];
  const { arrows, carry, streaks, calmGreys } = params;
  const inputs = {
    params: { arrows, carry, streaks, calmGreys },
    frame: { width, height, design, seed },
    mask,
    whole,
    view,
    travel,
  };
  const flowMap = await flowMapOf(context.pictures.cache, inputs);
  if (arrows.length === 0 && mask.feather.some(Boolean)) context.advise({ code: "no-arrows" });
  const advector = createAdvector(flowMap, context, smooth, params.carry);
  let under: Uint8Array;
  return {
    prepare(data: Uint8Array): void {
      const split =
        params.carry === "detail" ? splitRipples({ width, height, data }, flowMap.fill, mask, view) : undefined;
      under = split?.rest ?? data;
      advector.prepare(split?.ripples ?? data);
    },
    draw: (time: number, target: Uint8Array) => advector.draw(momentAt(time), under, target),
  };
}

const SHARED = {
  cycles: (_: FlowParams, fps: number): Cycle<FlowParams>[] => [
    { name: "the flow", period: LOOP_SECONDS, advance: (_, frames) => frames / fps },
  ],
  defaults: (params: FlowParams) => ({
    horizon: async (context: RenderContext) =>
      params.horizon === "auto" ? findHorizon(params, context, RIVER_GAP) : undefined,
  }),
  check<P extends FlowParams>(params: P, checker: Checker): P {
    for (const [index, arrow] of params.arrows.entries()) {
      if (new Set(longForm(arrow).points.map(String)).size === 1)
        checker.reject(`arrows.${index}`, "all its points are the same, so it points nowhere");
    }
    return params;
  },
};

export const effect: Effect<Params> = {
  ...SHARED,
  params: PARAMS,
  starterKeys: "image speed arrows mask",
  mainControls: { speed: "Speed", streaks: "Streaks", maskFeather: "Soft edge" },
  pictureKey: "image",
  seamlessByDefault: true,

  async create(motion, context) {
    const backdrop = await openBackdrop(motion.params.image, motion.params, context);
    const hasFixedAlpha = backdrop.transparent && !context.video;
    const { prepare, draw } = await openFlow(motion, context, hasFixedAlpha ? backdrop.picture().data : undefined);
    let prepared: Picture | undefined;
    return {
      ...backdrop,
      draw(time, target) {
        const picture = backdrop.picture();
        if (picture !== prepared) prepare(picture.data);
        prepared = picture;
        draw(time, target);
      },
    };
  },
};

export const postEffect: PostEffect<FlowParams> = {
  ...SHARED,
  params: POST_PARAMS,
  needsRgba: true,

  async create(motion, context) {
    const { prepare, draw } = await openFlow(motion, context);
    return {
      apply(time, source, target) {
        prepare(source);
        draw(time, target);
      },
    };
  },
};
