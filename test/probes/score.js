// Scores masks against the truth, and tries strokes on their mistakes as a user would.

import { choose } from "../../src/photo/choose.ts";
import { patchGridOf } from "../../src/photo/patch-grid.ts";
import { paintBrushes } from "../../src/water/mask/brushes.ts";
import { distanceToShore, STRAIGHT } from "../../src/water/mask/distance.ts";
import { DRY_BELOW } from "../../src/water/mask/index.ts";
import { clearOfLettering } from "../../src/water/mask/model/confidence.ts";
import { waterFrom } from "../../src/water/mask/model/index.ts";
import { survey } from "../../src/water/mask/model/survey.ts";
import { framesOf, motionScores } from "./motion.js";
import { LAND, PLAIN_INK, UNSURE, WATER } from "./photos.js";

/** A stroke is at most this share of the picture's width long. */
const STROKE_LENGTH = 0.08;

/** Intersection over union, where the truth is known. */
export function overlapOf(wet, { bytes }) {
  let [both, either] = [0, 0];
  for (let pixel = 0; pixel < bytes.length; pixel++) {
    const kind = bytes[pixel];
    both += kind === WATER && wet[pixel] === WATER;
    either += kind === WATER || (kind === LAND && wet[pixel] === WATER);
  }
  return either > 0 ? both / either : 1;
}

/** A short stroke through the middle of the thickest mistake, in the direction in which it stays furthest inside. */
function strokeOnMistake(wet, truth) {
  const { width, height, bytes } = truth;
  const [best] = [WATER, LAND]
    .map((kind) => {
      const depths = distanceToShore(
        bytes.map((label, pixel) => label === kind && wet[pixel] !== kind),
        truth,
      );
      const pixel = depths.reduce((most, depth, at) => (depth > depths[most] ? at : most), 0);
      return { kind, depths, pixel, depth: depths[pixel] };
    })
    .sort((a, b) => b.depth - a.depth);
  if (best.depth < 2 * STRAIGHT) return undefined;
  const [x, y] = [(best.pixel % width) + 0.5, Math.floor(best.pixel / width) + 0.5];
  const endToward = (angle) => {
    const at = (length) => [x + length * Math.cos(angle), y + length * Math.sin(angle)];
    const isInside = ([u, v]) =>
      u >= 0 && u < width && best.depths[Math.floor(v) * width + Math.floor(u)] >= best.depth / 2;
    let length = 0;
    while (length < (STROKE_LENGTH * width) / 2 && isInside(at(length + 1))) length++;
    return { length, point: [at(length)[0] / width, at(length)[1] / height] };
  };
  const lines = Array.from({ length: 8 }, (_, step) => [0, 8].map((turn) => endToward(((step + turn) * Math.PI) / 8)));
  const [ends] = lines.sort(([a, b], [c, d]) => c.length + d.length - a.length - b.length);
  return { points: ends.map(({ point }) => point), radius: 0.003, isWater: best.kind === WATER };
}

/**
 * The kind of water that is chosen for a photo, and its mask with no stroke and after each of `count` strokes. `spoilt` is
 * the share that a stroke made wrong. `harm` and `moving` are those of the render with no stroke.
 */
export async function tryPhoto(photo, probes, count) {
  const [picture, truth] = [await photo.picture(), await photo.truth()];
  const surveyed = survey(picture, await photo.features(), probes);
  const steps = [];
  for (const brushes = []; steps.length <= count; ) {
    const before = steps.at(-1);
    const stroke = before && strokeOnMistake(before.wet, truth);
    if (before && !stroke) {
      steps.push({ ...before, spoilt: undefined });
      continue;
    }
    if (stroke) brushes.push(stroke);
    const found = waterFrom(surveyed, { picture, brushes, hints: [] });
    paintBrushes(brushes, found, { ...found, x: 0, y: 0 }, 255, 0);
    const wet = found.bytes.map((level) => Number(level >= DRY_BELOW));
    const isSpoilt = (label, pixel) => label !== UNSURE && before.wet[pixel] === label && wet[pixel] !== label;
    const spoilt = before && truth.bytes.filter(isSpoilt).length / wet.length;
    steps.push({ wet, spoilt, certainty: found.certainty, overlap: overlapOf(wet, truth) });
  }
  if (steps[0].certainty === "none" || !photo.hasWater) return { steps, harm: 0, moving: 0 };
  const choice = choose(patchGridOf(surveyed, probes, picture));
  return { steps, kind: choice.kind, ...(await motionScores(await framesOf(photo.path, choice, surveyed), truth)) };
}

/** Of the ink that is pasted over a photo's water, the share that is kept still. */
export async function tryLettering(photo, probes) {
  const [{ features, ink }, truth] = [await photo.lettered(), await photo.truth()];
  const { area } = features;
  const clear = clearOfLettering(features, probes, area);
  let [inked, still] = [0, 0];
  for (let at = 0; at < clear.length; at++) {
    const pixel = (area.y + Math.floor(at / area.width)) * truth.width + area.x + (at % area.width);
    if (ink[pixel] < PLAIN_INK || truth.bytes[pixel] !== WATER) continue;
    inked++;
    still += 255 * clear[at] < DRY_BELOW;
  }
  return inked > 0 ? still / inked : 1;
}
