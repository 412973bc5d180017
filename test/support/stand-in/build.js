// Builds a copy of the product whose model is a few bytes long, and takes whatever is blue for water. So commands on
// photos can be tested quickly, with no download. All else is the product's own code. Vitest runs this once, first.

import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { bundle } from "../../../src/build/bundle.js";
import { HOME, SCRATCH, STAND_IN, STAND_IN_MODEL } from "./paths.js";

const MODEL = "a stand-in for the model";
const digest = createHash("sha256").update(MODEL).digest("hex");

/** The tests' photos are small, so these presets do not enlarge them to 800 pixels. */
const PHOTO_PRESETS = ["sea", "river", "lake-photo"];
const PHOTO_WIDTH = 240;

/** For a source file, each text that is replaced. */
const REPLACEMENTS = [
  [
    /model.file\.ts$/,
    [/MODEL_BYTES = [\d_]+/, `MODEL_BYTES = ${MODEL.length}`],
    [/sha256: "\w+"/, `sha256: "${digest}"`],
  ],
  [/model.features\.ts$/, [/PATCHES = \d+/, "PATCHES = 150"]],
  [/src.transformer.index\.ts$/, [/^.*$/s, readFileSync(new URL("network.js", import.meta.url), "utf8")]],
];

const standIn = {
  name: "stand-in",
  setup(bundler) {
    for (const [filter, ...replacements] of REPLACEMENTS)
      bundler.onLoad({ filter }, ({ path }) => {
        let contents = readFileSync(path, "utf8");
        for (const [pattern, text] of replacements) {
          if (!pattern.test(contents)) throw new Error(`${path} no longer holds ${pattern}`);
          contents = contents.replace(pattern, () => text);
        }
        return { contents, loader: "ts" };
      });
  },
};

/** The weights are for red, green, blue and the least of those. */
const probe = (bias, ...weights) => ({ bias, weights });

/** Blue water has waves, violet water is still, teal water runs, and pale water falls. */
const PROBES = {
  water: probe(-4, -50, 0, 50),
  open: probe(5),
  waves: probe(1),
  still: probe(0, 30, -30),
  running: probe(3, 0, 30, -30),
  above: probe(-5),
  fall: probe(-18, 0, 0, 0, 36),
  sand: probe(-5),
  lettering: probe(-5),
};

export async function setup() {
  rmSync(SCRATCH, { recursive: true, force: true });
  mkdirSync(HOME, { recursive: true });
  for (const name of ["bin", "dist", "presets", "package.json", "docs/preset.schema.json"])
    cpSync(name, join(STAND_IN, name), { recursive: true, filter: (path) => !path.endsWith("types") });
  for (const name of PHOTO_PRESETS) {
    const path = join(STAND_IN, "presets", `${name}.json`);
    writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path)), width: PHOTO_WIDTH }));
  }
  await bundle(join(STAND_IN, "dist"), [standIn]);
  await build({
    ...{ entryPoints: ["test/support/stand-in/internals.js"], outdir: join(STAND_IN, "dist"), plugins: [standIn] },
    ...{ bundle: true, platform: "node", format: "esm", packages: "external" },
  });
  writeFileSync(join(STAND_IN, "dist", "probes.json"), JSON.stringify(PROBES));
  writeFileSync(STAND_IN_MODEL, MODEL);
}
