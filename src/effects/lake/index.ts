// A lake under a picture, after David Griffiths's Lake applet. The still water is the picture's mirror image
// (scenery.ts). Wind waves and the rings of splashes lie on a receding plane (view.ts), and their slopes shift and light
// that image through the shared sampler (surface.ts).

import type { Picture, Size } from "../../raster/bitmap.js";
import { WHITE } from "../../raster/colour.js";
import type { RenderContext } from "../../water/context.js";
import { openMask, topOfWater } from "../../water/mask/index.js";
import { isSearched } from "../../water/mask/params.js";
import type { Cycle } from "../../water/motion.js";
import { openBackdrop } from "../../water/refraction/backdrop.js";
import { createSampler } from "../../water/refraction/sampler.js";
import { checkSplashes, waveCycles } from "../../water/waves/index.js";
import { type Effect, type Layout, plainLayout } from "../effect.js";
import { fadeOut } from "./fade.js";
import { PARAMS, type Params } from "./params.js";
import { findSun, mirrored } from "./scenery.js";
import { openSurface } from "./surface.js";

export { PARAMS };

/** A loop this long lets the waves keep close to their own rates. */
const LOOP_SECONDS = 4;
/** With `calmGreys`, water of less weight counts as land. It may hold twigs, or the edge of a rock, which a wave would tear off. */
const LEAST_WEIGHT = 96;
/** A video's brightest part moves, so its sun stands in the middle. */
const VIDEO_SUN = { x: 0.5, brightness: 0.15, colour: WHITE };

const standsOnShore = ({ mode, flood }: Params) => mode === "reflect" && !flood;

function windCycle(fps: number): Cycle<Params> {
  return {
    name: "the waves",
    key: "speed",
    period: LOOP_SECONDS,
    advance: ({ speed }, frames) => (speed * frames) / fps,
  };
}

const shoreOf = ({ horizon }: Params, { height }: Size) => Math.max(1, Math.round(horizon * height));

function layout(params: Params, frame: Size): Layout {
  if (!standsOnShore(params)) return plainLayout(params, frame);
  return {
    area: { x: 0, y: 0, width: frame.width, height: shoreOf(params, frame) },
    placement: { ...params, fit: params.fit === "cover" ? "contain" : params.fit, atBottom: true },
    standsAt: Math.max(0.05, params.horizon),
  };
}

export const effect: Effect<Params> = {
  params: PARAMS,
  starterKeys: "image mode horizon flood wind waveSize speed colour reflectivity sun splashes",
  mainControls: {
    horizon: "Horizon",
    "wind.strength": "Wind",
    waveSize: "Wave size",
    speed: "Speed",
    "sun.glints": "Glints",
  },
  pictureKey: "image",
  seamlessByDefault: true,
  cycles: (params, fps) => [windCycle(fps), ...waveCycles(params)],
  check: checkSplashes,
  layout,
  stillAbove: ({ horizon }) => horizon,
  unused: ({ mode, splashes }) => [
    [mode === "animate", "flood", 'mode is "animate"'],
    [splashes.length === 0, "dampingShift stepsPerFrame", "there are no splashes"],
  ],
  defaults: (params) => ({
    async horizon(context: RenderContext) {
      const top = isSearched(params.mask) && !standsOnShore(params) ? await topOfWater(params, context) : undefined;
      return top === undefined ? undefined : Math.min(1, top / context.height);
    },
  }),
  async create(motion, context) {
    const { params } = motion;
    const { area, placement } = layout(params, context);
    const backdrop = await openBackdrop(params.image, placement, context, area);
    const mask = await openMask(params, context, params.calmGreys ? LEAST_WEIGHT : 0);
    const sun = context.video ? VIDEO_SUN : findSun(backdrop.picture(), shoreOf(params, context));
    const { simulateToward, displacementAt } = await openSurface(motion, context, mask, sun);
    const sample = createSampler(context, {
      mask,
      edges: "mirror",
      shadeColour: params.colour,
      highlightColour: params.sun.colour ?? sun.colour,
    });

    let still: { picture: Picture; horizon: number; scenery: Picture } | undefined;
    const sceneryAt = (time: number) => {
      const [picture, { horizon }] = [backdrop.picture(), motion.at(time)];
      if (params.mode === "animate") return picture;
      if (still?.picture !== picture || still.horizon !== horizon)
        still = { picture, horizon, scenery: mirrored(picture, context, horizon, mask) };
      return still.scenery;
    };
    return {
      ...backdrop,
      simulateToward,
      draw(time, target) {
        sample(displacementAt(time), sceneryAt(time), target);
        fadeOut(target, context, motion.at(time), mask);
      },
    };
  },
};
