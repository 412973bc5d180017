// The photos that the probes are fitted to, with their masks, their labels and the product's own features.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import { readWeights } from "../../src/model/file.ts";
import { pictureLoader } from "../../src/pictures/load.ts";
import { shrunkTo } from "../../src/pictures/resample.ts";
import { brightness } from "../../src/raster/bitmap.ts";
import { runOn } from "../../src/water/mask/model/features.ts";
import { withLettering } from "./lettering.js";

export const FOLDS = 5;
export const [WATER, LAND, UNSURE] = [1, 0, 2];

/** A file in the photos' folder, or else the one of that name in this project. */
const fileIn = (folder, name) => [join(folder, name), join("test/probes", name)].find(existsSync);

function tableOf(folder, name) {
  const path = fileIn(folder, name);
  const rows = readFileSync(path, "utf8").trim().split(/\r?\n/);
  return rows.map((row) => row.split("\t")).filter(([file]) => file !== "file");
}

/** Each photographer goes to the fold that has fewest photos, the most prolific first. */
function foldsOf(photographers) {
  const counts = new Map();
  for (const name of photographers) counts.set(name, (counts.get(name) ?? 0) + 1);
  const sizes = Array(FOLDS).fill(0);
  const sorted = [...counts].sort(([a, more], [b, fewer]) => fewer - more || (a < b ? -1 : 1));
  return new Map(
    sorted.map(([name, count]) => {
      const fold = sizes.indexOf(Math.min(...sizes));
      sizes[fold] += count;
      return [name, fold];
    }),
  );
}

const open = async (path) => shrunkTo(await pictureLoader(() => {}).open(path), 1280);
let weights;

/** The network's features of a picture. They are kept in files that start with `stored`. */
async function featuresOf(stored, picture) {
  if (!existsSync(`${stored}.json`)) {
    weights ??= await readWeights();
    const { vectors, ...shape } = await runOn(await picture(), weights);
    writeFileSync(`${stored}.f32`, vectors);
    writeFileSync(`${stored}.json`, JSON.stringify(shape));
  }
  const vectors = new Float32Array(readFileSync(`${stored}.f32`).buffer);
  return { ...JSON.parse(readFileSync(`${stored}.json`, "utf8")), vectors };
}

export function photosIn(folder, cache) {
  mkdirSync(cache, { recursive: true });
  const credits = tableOf(folder, "credits.tsv");
  const labels = new Map(
    tableOf(folder, "labels.tsv").map(([file, motion, view, sand, fall]) => [file, { motion, view, sand, fall }]),
  );
  const folds = foldsOf(credits.map((row) => row[2]));
  return credits.map(([file, , photographer], seed) => {
    const { dir, name } = parse(file);
    const [path, stored] = [join(folder, file), join(cache, `${dir}-${name}`)];
    const picture = () => open(path);
    /** WATER, LAND or UNSURE for each pixel. */
    const truth = async () => {
      const mask = brightness(await (dir === "wet" ? open(fileIn(folder, `masks/${name}.png`)) : picture()));
      return {
        ...mask,
        bytes: mask.bytes.map((level) => (dir !== "wet" || level < 64 ? LAND : level > 192 ? WATER : UNSURE)),
      };
    };
    const lettered = async () => {
      const { bytes } = await truth();
      const copy = await withLettering(
        await picture(),
        [...bytes.keys()].filter((pixel) => bytes[pixel] === WATER),
        seed,
      );
      return { ...copy, features: await featuresOf(`${stored}-lettered`, () => copy.picture) };
    };
    return {
      ...{ name: `${dir}-${name}`, path, picture, truth, lettered },
      hasWater: dir === "wet",
      fold: folds.get(photographer),
      labels: labels.get(file),
      features: () => featuresOf(stored, picture),
    };
  });
}

/** Pasted ink counts where it changes a pixel by this many levels. */
export const PLAIN_INK = 24;

/**
 * For each patch: its centre in normalised coordinates, the share of it that is known, the share of that which is water,
 * and the share that has ink on it.
 */
export function patchesOf({ width, height, area }, truth, ink = []) {
  const counts = Array.from({ length: width * height }, () => [0, 0, 0, 0]);
  for (let y = 0; y < area.height; y++) {
    for (let x = 0; x < area.width; x++) {
      const patch = Math.floor((y * height) / area.height) * width + Math.floor((x * width) / area.width);
      const pixel = (area.y + y) * truth.width + area.x + x;
      counts[patch][truth.bytes[pixel]]++;
      if (ink[pixel] >= PLAIN_INK) counts[patch][3]++;
    }
  }
  return counts.map(([land, water, unsure, inked], index) => ({
    index,
    x: ((index % width) + 0.5) / width,
    y: (Math.floor(index / width) + 0.5) / height,
    known: (land + water) / (land + water + unsure || 1),
    water: water / (land + water || 1),
    ink: inked / (land + water + unsure || 1),
  }));
}
