// Water that flows in a still picture. Arrows are spread into currents (currents.ts), the path of each pixel is traced
// along those (paths.ts), and the picture is carried along the paths (carry.ts).

import { random } from "../../maths/noise.js";
import { mod } from "../../maths/scalar.js";
import type { Picture } from "../../raster/bitmap.js";
import type { Checker } from "../../schema/checker.js";
import { DRAW_ARROWS } from "../../water/advice.js";
import { longForm } from "../../water/mask/params.js";
import type { Cycle, Motion } from "../../water/motion.js";
import { openBackdrop } from "../../water/refraction/backdrop.js";
import type { Stage } from "../../water/stage.js";
import type { Effect, PostEffect } from "../effect.js";
import { createCarrier, type Moment } from "./carry.js";
import { findCourse } from "./course.js";
import { type FlowParams, PARAMS, type Params, POST_PARAMS } from "./params.js";
import { CYCLE } from "./paths.js";

/** At a speed of 1: the seconds in which water crosses the picture's longer side, and those for which a copy lasts. */
const CROSSING_SECONDS = 12;
const CYCLE_SECONDS = 0.8;
const LOOP_SECONDS = 4;
/** A copy starts up to this far before or after its usual place, in cycles. With more, two copies could lie as one. */
const START_SPREAD = 0.22;
/** And this far to either side, without which some frames would nearly repeat others. */
const SIDE_SPREAD = 0.05;

/**
 * A loop holds a whole number of cycles. It is their length that is fitted and not the speed, so any loop is seamless.
 * Faster water gets longer cycles, or it would flicker.
 */
function clockOf(motion: Motion<FlowParams>, { fps, loop, seed }: Stage) {
  const distance = motion.distance(({ speed }, frames) => (speed * frames) / fps);
  const usual = CYCLE_SECONDS * Math.sqrt(Math.max(0.25, ...motion.extremes().map(({ speed }) => speed)));
  const total = loop === undefined ? 0 : distance(0, loop);
  const cycles = total > 0 ? Math.max(1, Math.round(total / usual)) : Infinity;
  const length = total > 0 ? total / cycles : usual;
  const offsetsFrom = (first: number, spread: number, axis: number) =>
    [0, 1, 2, 3, 4].map((copy) =>
      Math.round((2 * random(seed, mod(first + copy, 2 * cycles), axis) - 1) * spread * CYCLE),
    );
  return {
    travel: length / CROSSING_SECONDS,
    momentAt(time: number): Moment {
      const ticks = Math.round((CYCLE * distance(0, mod(time, loop ?? Infinity))) / length);
      const first = 2 * Math.floor(ticks / CYCLE) + 1;
      return {
        time: ticks % CYCLE,
        starts: offsetsFrom(first, START_SPREAD, 0),
        sides: offsetsFrom(first, SIDE_SPREAD, 1),
      };
    },
  };
}

async function openFlow(motion: Motion<FlowParams>, stage: Stage, alphaFrom?: Uint8Array) {
  const { params } = motion;
  const { travel, momentAt } = clockOf(motion, stage);
  const { width, height, design, seed, smooth } = stage;
  const { key: picture, place } = await stage.picture();
  const key = ["course", picture, place, params, width, height, design, seed, smooth, travel];
  const course = await stage.pictures.remember(key, () => findCourse(params, stage, travel, alphaFrom));
  return { momentAt, ...createCarrier(course, stage, smooth) };
}

const SHARED = {
  cycles: (_: FlowParams, fps: number): Cycle<FlowParams>[] => [
    { name: "the flow", period: LOOP_SECONDS, advance: (_, frames) => frames / fps },
  ],
  check<P extends FlowParams>(params: P, checker: Checker): P {
    if (params.arrows.length === 0) checker.warn(`flow has no arrows, so the water runs straight down; ${DRAW_ARROWS}`);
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

  async create(motion, stage) {
    const backdrop = await openBackdrop(motion.params.image, motion.params, stage);
    const hasFixedAlpha = backdrop.transparent && !stage.video;
    const { momentAt, prepare, draw } = await openFlow(
      motion,
      stage,
      hasFixedAlpha ? backdrop.picture().data : undefined,
    );
    let prepared: Picture | undefined;
    return {
      ...backdrop,
      draw(time, target) {
        const picture = backdrop.picture();
        if (picture !== prepared) prepare(picture.data);
        prepared = picture;
        draw(momentAt(time), picture.data, target);
      },
    };
  },
};

export const postEffect: PostEffect<FlowParams> = {
  ...SHARED,
  params: POST_PARAMS,
  needsRgba: true,

  async create(motion, stage) {
    const { momentAt, prepare, draw } = await openFlow(motion, stage);
    return {
      apply(time, source, target) {
        prepare(source);
        draw(momentAt(time), source, target);
      },
    };
  },
};
