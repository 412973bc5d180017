// Renders a photo as the bare command would, but with one fold's probes, and measures what moves.

import { checkPreset } from "../../src/preset/load.ts";
import { openFrames } from "../../src/scene/open.ts";
import { changeOver } from "../../src/scene/stillness.ts";
import { waterFrom } from "../../src/water/mask/model/index.ts";
import { LAND, WATER } from "./photos.js";

/** So many frames of the loop are compared. The number is prime, so that it keeps step with no wave. */
const SAMPLES = 13;
/** In levels over the loop: the change that harms land, and the one at which water counts as moving. */
const HARMFUL_CHANGE = 20;
const VISIBLE_CHANGE = 4;

/** The frames of a `choice` for the photo at `image`, with the mask that `surveyed` gives. */
export async function framesOf(image, { preset }, surveyed, width = 400) {
  return openFrames(await checkPreset({ ...preset, coordinates: "picture", width }, { image }), {
    searchWater: async (search) => waterFrom(surveyed, search),
  });
}

/** `harm` is the share of the photo that is harmed land. `moving` is the share of its water that is seen to move. */
export async function motionScores(source, truth) {
  const { width, height } = source;
  let [harmed, water, moving] = [0, 0, 0];
  for (const [pixel, change] of (await changeOver(source, SAMPLES)).entries()) {
    const [x, y] = [((pixel % width) + 0.5) / width, (Math.floor(pixel / width) + 0.5) / height];
    const kind = truth.bytes[Math.floor(y * truth.height) * truth.width + Math.floor(x * truth.width)];
    harmed += kind === LAND && change >= HARMFUL_CHANGE;
    water += kind === WATER;
    moving += kind === WATER && change >= VISIBLE_CHANGE;
  }
  return { harm: harmed / (width * height), moving: moving / (water || 1) };
}
