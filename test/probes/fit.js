// What each probe is fitted to.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { random } from "../../src/maths/noise.ts";
import { vectorOf } from "../../src/water/mask/model/features.ts";
import { fitPerceptron } from "./perceptron.js";
import { FOLDS, patchesOf } from "./photos.js";
import { fitLinear } from "./regression.js";

/** `keep` is the share of such patches that is used, which saves time and evens out the classes. */
const sample = (target, keep, weight = 1) => ({ target: Number(target), keep, weight });

/** Whether a patch lies in one of a label's rectangles, or within `margin` of one. */
function isWithin(label, { x, y }, margin) {
  const boxes = label === "-" ? [] : label.split(" ").map((box) => box.split(",").map(Number));
  return boxes.some(
    ([left, top, right, bottom]) => x > left - margin && x < right + margin && y > top - margin && y < bottom + margin,
  );
}

function byRectangles(label, patch, keepOthers) {
  if (label === "?" || isWithin(label, patch, 0.04) !== isWithin(label, patch, 0)) return undefined;
  return isWithin(label, patch, 0) ? sample(1, 1) : sample(0, label === "-" ? keepOthers : 3 * keepOthers);
}

/** About as many patches from each photo, however much water it has. */
const evenly = (patches, count) => count / patches.filter(({ water }) => water > 0.9).length;
const kind = (name) => ({
  penalty: 0.3,
  sampleOf: (patch, { motion } = {}, patches) =>
    patch.water > 0.9 &&
    motion !== "mixed" &&
    sample(motion === name, evenly(patches, { waves: 30, still: 70, running: 150 }[motion])),
});

const PROBES = {
  // Rivers and falls are few among the photos, so all of their water is used.
  water: {
    penalty: 0.001,
    units: 24,
    sampleOf: ({ water, known }, { motion } = {}) =>
      sample(water, water > 0.3 && ["running", "mixed"].includes(motion) ? 1 : 0.4, known),
  },
  open: {
    penalty: 0.01,
    sampleOf: ({ water, known }) => water > 0.3 && known > 0.9 && sample(water > 0.97, water > 0.97 ? 0.25 : 1),
  },
  waves: kind("waves"),
  still: kind("still"),
  running: kind("running"),
  above: {
    penalty: 0.3,
    sampleOf: (patch, { view } = {}, patches) =>
      patch.water > 0.9 && view !== "?" && sample(view === "above", evenly(patches, view === "above" ? 100 : 30)),
  },
  sand: {
    penalty: 0.05,
    sampleOf: (patch, labels) => labels && patch.water < 0.3 && byRectangles(labels.sand, patch, 0.1),
  },
  fall: { penalty: 0.05, sampleOf: (patch, labels) => patch.water > 0.5 && byRectangles(labels.fall, patch, 0.05) },
  // A patch that the ink only touches is left out. Only water matters, since land stays still anyway. Reflections are
  // the likeliest to be mistaken for lettering, so all still water is used.
  lettering: {
    penalty: 0.001,
    units: 8,
    isLettered: true,
    sampleOf: ({ water, ink }, { motion } = {}) =>
      water > 0.3 &&
      (ink > 0.04 ? sample(1, 1) : ink === 0 && (motion === "still" ? sample(0, 1, 2) : sample(0, 0.35))),
  },
};

async function samplesFor(photos, { sampleOf, isLettered }) {
  const samples = [];
  for (const [seed, photo] of photos.entries()) {
    if (isLettered && !photo.hasWater) continue;
    const { features, ink } = isLettered ? await photo.lettered() : { features: await photo.features() };
    const patches = patchesOf(features, await photo.truth(), ink);
    for (const patch of patches) {
      const wanted = sampleOf(patch, photo.labels, patches);
      if (wanted && random(seed, patch.index) < wanted.keep)
        samples.push({ ...wanted, fold: photo.fold, vector: vectorOf(features, patch.index).slice() });
    }
  }
  return samples;
}

/** The probes without each fold, and last those of all the photos. What `cache` holds is not fitted again. */
export async function fitProbes(photos, cache) {
  const sets = Array.from({ length: FOLDS + 1 }, () => ({}));
  for (const [name, probe] of Object.entries(PROBES)) {
    const stored = join(cache, `probe-${name}.json`);
    if (!existsSync(stored)) {
      console.error(`Fitting ${name}`);
      const samples = await samplesFor(photos, probe);
      const fit = probe.units ? fitPerceptron : fitLinear;
      const fitted = sets.map((_, left) =>
        fit(
          samples.filter(({ fold }) => fold !== left),
          probe.penalty,
          probe.units,
        ),
      );
      writeFileSync(stored, JSON.stringify(fitted));
    }
    for (const [fold, fitted] of JSON.parse(readFileSync(stored, "utf8")).entries()) sets[fold][name] = fitted;
  }
  return sets;
}
