// npm run fit -- FOLDER [--cache DIR] [--no-strokes]
//
// Fits the probes to a folder of photos, writes them to the source, and scores them by folds. The folder holds wet/, dry/,
// masks/NAME.png for each photo in wet/, and tables like the two beside this file, which serve if it has none.
//
// The five folds keep each photographer's photos together. credits.tsv gives each photo's photographer, its licence and
// its source, which is a repository on GitHub and a path in it. The masks began as the guesses of a similar finder.
//
// Overlap counts every grey as water. Harm and motion are measured on renders 400 pixels wide, over 13 frames of the loop.
// A photo is harmed if at least 0.3% of it is land that changes by 20 levels. Water moves if it changes by 4 levels.
// The lettering is pasted onto copies of the photos.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { KINDS } from "../../src/photo/patch-grid.ts";
import { printTable } from "../bench/measure.js";
import { fitProbes } from "./fit.js";
import { FOLDS, photosIn } from "./photos.js";
import { tryLettering, tryPhoto } from "./score.js";

const { values, positionals } = parseArgs({
  options: { cache: { type: "string" }, "no-strokes": { type: "boolean" } },
  allowPositionals: true,
});
if (positionals.length !== 1) throw new Error("name the folder of photos");
const [folder, kept] = [positionals[0], values.cache].map((path) => path && resolve(process.env.INIT_CWD ?? "", path));
const cache = kept ?? mkdtempSync(join(tmpdir(), "water-fx-fit-"));
const photos = photosIn(folder, cache);
const sets = await fitProbes(photos, cache);
writeFileSync("src/water/mask/model/probes.json", `${JSON.stringify(sets[FOLDS])}\n`);

const strokes = values["no-strokes"] ? 0 : 3;
const [wet, dry, kinds] = [[], [], []];
for (const photo of photos) {
  const { steps, kind, harm, moving } = await tryPhoto(photo, sets[photo.fold], photo.hasWater ? strokes : 0);
  if (KINDS.includes(photo.labels?.motion)) kinds.push(kind === photo.labels.motion);
  const lettering = photo.hasWater && (await tryLettering(photo, sets[photo.fold]));
  (photo.hasWater ? wet : dry).push({ harm, moving, lettering, steps: steps.map(({ wet: _, ...scores }) => scores) });
}
if (!kept) rmSync(cache, { recursive: true });

/** A photo is harmed if this share of it is land that changes plainly. */
const MOST_HARM = 0.003;
const mean = (scoreOf) => (wet.reduce((sum, photo) => sum + scoreOf(photo), 0) / wet.length).toFixed(3);
const meanOverlap = (step) => mean(({ steps }) => steps[step].overlap);
const countOf = (items, holds) => `${items.filter(holds).length} of ${items.length}`;
printTable(
  ["By five folds", "Result"],
  [
    ["Mean overlap", meanOverlap(0)],
    ["Photos with an overlap of 0.8 or more", countOf(wet, ({ steps }) => steps[0].overlap >= 0.8)],
    ["Photos that are harmed", countOf(wet, ({ harm }) => harm >= MOST_HARM)],
    ["Mean share of the water that moves", mean(({ moving }) => moving)],
    ["Mean share of pasted lettering that stays still", mean(({ lettering }) => lettering)],
    ["Dry photos in which something moves", countOf(dry, ({ steps }) => steps[0].certainty !== "none")],
    ["Photos whose kind of water is chosen as it is labelled", countOf(kinds, Boolean)],
    ...Array.from({ length: strokes }, (_, step) => [`Mean overlap after stroke ${step + 1}`, meanOverlap(step + 1)]),
    [
      "Strokes that spoil more than 1% of the picture",
      countOf(
        wet.flatMap(({ steps }) => steps.flatMap(({ spoilt }) => spoilt ?? [])),
        (share) => share > 0.01,
      ),
    ],
  ],
);
