// Moves the sea of a photo. Its own waves are taken out (split.ts), sorted by their rates (bands.ts) and drawn
// travelling (waves.ts). What is left is bent by a swell (swell.ts), foam rolls over it (foam.ts), and last the water
// runs up the shore (shore.ts).

import { noise } from "../../maths/noise.js";
import { sineOfTurns } from "../../maths/sine-table.js";
import { mixPixels } from "../../raster/bilinear.js";
import { bytesOf, type Picture, wordsOf } from "../../raster/bitmap.js";
import type { RenderContext } from "../../water/context.js";
import { type Mask, wetPicture } from "../../water/mask/index.js";
import { waterOf } from "../../water/mask/moving.js";
import type { Motion } from "../../water/motion.js";
import { findHorizon, type Perspective, perspectiveOf } from "../../water/perspective.js";
import { openBackdrop } from "../../water/refraction/backdrop.js";
import { createSampler } from "../../water/refraction/sampler.js";
import { windAlong } from "../../water/wind/direction.js";
import { waveClock } from "../../water/wind/waves.js";
import type { Effect } from "../effect.js";
import { type Analysis, analysisOf, gridFor } from "./analysis.js";
import { RATES } from "./bands.js";
import { openFoam } from "./foam.js";
import { PARAMS, type Params } from "./params.js";
import { openShore } from "./shore.js";
import { swellDisplacement } from "./swell.js";
import { wavePainter } from "./waves.js";

export { PARAMS };

/** A beach gets a longer loop, so that two unlike waves run up it. */
const LOOP_SECONDS = { open: 4, shore: 8 };
/** The bands' phases drift slowly. These are the drift's frequency in hertz, and its amplitude in turns. */
const DRIFT_RATE = 0.11;
const DRIFT = 0.3;
/** A slow band drifts less: this many turns for each of its own cycles within one cycle of the drift. */
const DRIFT_SHARE = 0.025;
/**
 * The land counts as lying to one side if the water's first moment about the centre is this large, in normalised
 * coordinates.
 */
const ONE_SIDED = 0.04;

/** Returns the phase of each band in a row. They drift apart and back, so that not even a long clip repeats. */
function phaseClock(motion: Motion<Params>, context: RenderContext, { side }: Perspective) {
  const { secondsAt, fitted } = waveClock(motion, context);
  const rates = RATES.map((rate) => fitted(rate / Math.sqrt(motion.params.waveSize)));
  const driftRate = fitted(DRIFT_RATE);
  const phases = new Float64Array(rates.length);
  return (time: number, y: number): Float64Array => {
    const seconds = secondsAt(time);
    for (const [band, rate] of rates.entries()) {
      const start = noise(context.seed + 100 + band, 0.5, (4 * y) / side);
      const drift =
        Math.min(DRIFT, (DRIFT_SHARE * rate) / driftRate) * sineOfTurns(driftRate * seconds + 2 * start + 0.38 * band);
      phases[band] = (rate * seconds + start + drift) % 1;
    }
    return phases;
  };
}

/** Returns a function that draws the rows that have water. */
function waterPainter(
  motion: Motion<Params>,
  context: RenderContext,
  photo: Picture,
  mask: Mask,
  view: Perspective,
  analysis: Analysis,
) {
  const { width } = context;
  const { top, height } = analysis;
  const size = { width, height };
  const [wet, feather] = [mask.wet, mask.feather].map((plane) => plane.subarray(top * width, (top + height) * width));
  const grid = gridFor(width, height, view);
  const sample = createSampler({ ...size, smooth: context.smooth }, { mask: { wet, feather }, edges: "mirror" });
  const swellAt = swellDisplacement(motion, context, view, analysis, size, grid);
  const addWaves = wavePainter(analysis.waves, width);
  const phasesAt = phaseClock(motion, context, view);

  // Below full strength, some of the photo's detail is mixed back in, so that the total contrast stays that of the
  // photo.
  let under = { moving: 1, picture: { ...size, data: analysis.rest } };
  const staying = (moving: number) => {
    const original = wordsOf(photo.data).subarray(top * width);
    const share = Math.round(256 * Math.sqrt(1 - moving * moving));
    return { ...size, data: bytesOf(wordsOf(analysis.rest).map((pixel, at) => mixPixels(pixel, original[at], share))) };
  };

  return (time: number, target: Uint8Array): void => {
    const { strength } = motion.at(time);
    const moving = Math.min(1, strength);
    if (under.moving !== moving) under = { moving, picture: staying(moving) };
    const water = target.subarray(4 * top * width, 4 * (top + height) * width);
    sample(swellAt(time), under.picture, water);
    if (strength === 0) return;
    for (let y = 0; y < height; y++)
      addWaves(y, phasesAt(time, y), strength * analysis.gains[y], water.subarray(4 * y * width, 4 * (y + 1) * width));
  };
}

/**
 * The share of the photo's detail to take out, so that the waves which replace it have `weight` of their full height. Both
 * are out of 255. What stays and what moves add up as squares, so taking only a tenth would already give waves of 44%.
 */
const takenFor = (weight: number) => Math.ceil(255 - Math.sqrt(255 * 255 - weight * weight));

/** Seen from above, waves go toward the side where the land is, if it lies on one side. */
async function onshoreWind(params: Params, context: RenderContext): Promise<Params["wind"] | undefined> {
  if ((params.horizon ?? (await findHorizon(params, context))) !== false) return undefined;
  const { width, height, bytes } = await wetPicture(params, context);
  let [right, down] = [0, 0];
  for (const [pixel, wet] of bytes.entries()) {
    right -= (wet * ((pixel % width) / width - 0.5)) / bytes.length;
    down -= (wet * (pixel / width / height - 0.5)) / bytes.length;
  }
  const { direction, projection } = windAlong([right, down]);
  return projection > ONE_SIDED ? { direction } : undefined;
}

export const effect: Effect<Params> = {
  params: PARAMS,
  starterKeys: "image speed strength waveSize surf",
  mainControls: { strength: "Strength", speed: "Speed", waveSize: "Wave size", surf: "Surf" },
  pictureKey: "image",
  seamlessByDefault: true,
  cycles: ({ shore }, fps) => [
    {
      name: "the waves",
      period: shore.length > 0 ? LOOP_SECONDS.shore : LOOP_SECONDS.open,
      advance: ({ speed }, frames) => (speed * frames) / fps,
    },
  ],
  unused: ({ shore }) => [[shore.length === 0, "surf", "there is no shore"]],
  defaults: (params) => ({
    horizon: (context: RenderContext) => findHorizon(params, context),
    wind: (context: RenderContext) => onshoreWind(params, context),
  }),

  async create(motion, context) {
    const { params } = motion;
    const { transparent, picture } = await openBackdrop(params.image, params, context);
    const photo = picture();
    const mask = await waterOf(params, context, transparent ? photo.data : undefined);
    if (!mask.wet.includes(1)) return { transparent, draw: (_, target) => target.set(photo.data) };

    const view = await perspectiveOf(params.horizon, context);
    const taken = params.calmGreys ? { ...mask, feather: mask.feather.map(takenFor) } : mask;
    const inputs = {
      photo,
      mask: taken,
      view,
      direction: params.wind.direction,
      faithful: params.faithful,
      seed: context.seed,
    };
    const analysis = await analysisOf(context.pictures.cache, inputs, context.signal);
    const addFoam = await openFoam(motion, context, view, analysis, taken);
    const drawWater = waterPainter(motion, context, photo, mask, view, analysis);
    const runUp = await openShore(motion, context, photo, mask, view);
    return {
      transparent,
      draw(time, target) {
        target.set(photo.data);
        drawWater(time, target);
        addFoam?.(time, target);
        runUp?.(time, target);
      },
    };
  },
};
