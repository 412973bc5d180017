// The photos that the probes are fitted to, with their masks, their labels and the product's own features.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import { readWeights } from "../../src/model/file.ts";
import { pictureLoader } from "../../src/pictures/load.ts";
import { shrunkTo } from "../../src/pictures/resample.ts";
import { brightness } from "../../src/raster/bitmap.ts";
import { runOn } from "../../src/water/mask/model/features.ts";

export const FOLDS = 5;
export const [WATER, LAND, UNSURE] = [1, 0, 2];

/** The rows of a table in the photos' folder, or else of the one in this project. */
function tableOf(folder, name) {
  const path = [join(folder, name), join("test/probes", name)].find(existsSync);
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

export function photosIn(folder, cache) {
  mkdirSync(cache, { recursive: true });
  const credits = tableOf(folder, "credits.tsv");
  const labels = new Map(
    tableOf(folder, "labels.tsv").map(([file, motion, view, sand, fall]) => [file, { motion, view, sand, fall }]),
  );
  const folds = foldsOf(credits.map((row) => row[2]));
  return credits.map(([file, , photographer]) => {
    const { dir, name } = parse(file);
    const stored = join(cache, `${dir}-${name}`);
    const picture = () => open(join(folder, file));
    return {
      name: `${dir}-${name}`,
      hasWater: dir === "wet",
      fold: folds.get(photographer),
      labels: labels.get(file),
      picture,
      /** WATER, LAND or UNSURE for each pixel. */
      async truth() {
        const mask = brightness(await (dir === "wet" ? open(join(folder, "masks", `${name}.png`)) : picture()));
        return {
          ...mask,
          bytes: mask.bytes.map((level) => (dir !== "wet" || level < 64 ? LAND : level > 192 ? WATER : UNSURE)),
        };
      },
      async features() {
        if (!existsSync(`${stored}.json`)) {
          weights ??= await readWeights();
          const { vectors, ...shape } = await runOn(await picture(), weights);
          writeFileSync(`${stored}.f32`, vectors);
          writeFileSync(`${stored}.json`, JSON.stringify(shape));
        }
        const vectors = new Float32Array(readFileSync(`${stored}.f32`).buffer);
        return { ...JSON.parse(readFileSync(`${stored}.json`, "utf8")), vectors };
      },
    };
  });
}

/** For each patch: its centre in normalised coordinates, the share of it that is known, and the share of that which is water. */
export function patchesOf({ width, height, area }, truth) {
  const counts = Array.from({ length: width * height }, () => [0, 0, 0]);
  for (let y = 0; y < area.height; y++) {
    for (let x = 0; x < area.width; x++) {
      const patch = Math.floor((y * height) / area.height) * width + Math.floor((x * width) / area.width);
      counts[patch][truth.bytes[(area.y + y) * truth.width + area.x + x]]++;
    }
  }
  return counts.map(([land, water, unsure], index) => ({
    index,
    x: ((index % width) + 0.5) / width,
    y: (Math.floor(index / width) + 0.5) / height,
    known: (land + water) / (land + water + unsure || 1),
    water: water / (land + water || 1),
  }));
}
