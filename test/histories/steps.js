// The steps of a history: what a user does to the files, and the commands that they run.

import { statSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect } from "vitest";
import { baselineOf, recordOf, syncBaselines } from "./baselines.js";
import { moveNeighbours, NESTED, ownerOf, PACKAGE, runNeighbours, writeFile } from "./neighbours.js";
import { filesIn, INKS, PHOTOS, presetText, sidecarText } from "./project.js";

const one = fc.constantFrom;
const NAMES = { presets: ["a", "b", "c", "d"], photos: ["x", "y", "z"] };
const FOLDERS = { presets: ["presets", "presets/sub", "presets/other"], photos: ["shoot", "rejects"] };
const variant = fc.nat(2);
const seldom = one(false, false, true);

/** Picks one of a part's live presets or photos, if there is any. */
function pick(project, part, index) {
  const names = [...project[part].keys()].sort();
  return names[index % names.length];
}

const sidecarPath = (project, name) => project.pathOf("photos", name).replace(/png$/, "json");

function addOrChange(project, { part, name, folder, variant }) {
  project[part].set(name, { folder, ...project[part].get(name), variant });
  project.write(
    project.pathOf(part, name),
    part === "presets" ? presetText(variant, project[part].get(name).folder) : PHOTOS[variant],
  );
}

function saveSidecar(project, { index, variant }) {
  const name = pick(project, "photos", index);
  if (!name) return;
  project.photos.get(name).sidecar = variant;
  project.write(sidecarPath(project, name), sidecarText(name, variant));
}

function remove(project, { part, index }) {
  const name = pick(project, part, index);
  if (!name) return;
  if (part === "photos") project.remove(sidecarPath(project, name));
  project.remove(project.pathOf(part, name));
  project[part].delete(name);
}

/** A photo's sidecar goes with it. */
function moveOrRename(project, { part, index, name, folder }) {
  const old = pick(project, part, index);
  if (!old) return;
  const to = name && !project[part].has(name) ? name : old;
  const [item, from] = [project[part].get(old), project.pathOf(part, old)];
  if (item.sidecar !== undefined) project.remove(sidecarPath(project, old));
  project[part].delete(old);
  project[part].set(to, { ...item, folder: folder ?? item.folder });
  project.move(from, project.pathOf(part, to));
  if (part === "presets") addOrChange(project, { part, name: to, variant: item.variant });
  if (item.sidecar !== undefined) project.write(sidecarPath(project, to), sidecarText(to, item.sidecar));
}

/** Beside the photos it is a video, since a picture there would be one more photo. */
function putInTheWay(project, { part, name, format, isHere }) {
  const folder = isHere ? "." : project.parts[part].out;
  project.write(
    join(folder, `${name}.${folder === "shoot" ? "mp4" : format}`).replaceAll("\\", "/"),
    `the user's own ${name}`,
  );
}

/** The operands, and the names that they stand for. */
function scopeOf(project, part, { scope, index }) {
  const all = project.namesIn(part);
  const files = all.map((name) => project.pathOf(part, name));
  if (scope === "one") return { operands: [files[index % all.length]], named: [all[index % all.length]] };
  return { operands: scope === "files" ? files : [project.parts[part].source], named: all };
}

const shardsFor = (scope) => (scope === "shards" ? ["1/2", "2/2"].map((shard) => ["--shard", shard]) : [[]]);
const flagsOf = (flags) =>
  Object.keys(flags)
    .filter((flag) => flags[flag])
    .map((flag) => `--${flag}`);

async function batch(project, { part, from, flags, ...how }) {
  if (project.namesIn(part).length === 0) return {};
  const { operands, named } = scopeOf(project, part, how);
  const statuses = [];
  for (const shard of shardsFor(how.scope))
    statuses.push((await project.batch(part, operands, [...flagsOf(flags), ...shard], from)).status);
  if (flags.clean && flags.strict && statuses.every((status) => status === 0)) {
    const { status, stderr } = await project.batch(part, operands, ["--check", "--strict"], from);
    expect(status, `a check after a clean batch said: ${stderr}`).toBe(0);
  }
  const { out, formats } = project.parts[part];
  // With --strict the user says that all else is unwanted.
  const isUnwanted = (name, format) =>
    flags.clean && flags.strict && !(named.includes(name) && formats.includes(format));
  return {
    mayDelete: (store, ...output) => store === out && isUnwanted(...output),
    replacesIn: part === "presets" && out,
  };
}

async function snapshot(project, { from, flags, ...how }) {
  if (project.presets.size === 0) return {};
  const { operands, named } = scopeOf(project, "presets", how);
  const baselines = named.map((name) => [baselineOf(project, name, from), recordOf(project, name)]);
  let hasFailed = false;
  for (const shard of shardsFor(how.scope)) {
    const args = ["snapshot", ...operands.map((path) => ({ path })), "--jobs", "1", ...flagsOf(flags), ...shard];
    hasFailed = (await project.run(from, args)).status !== 0 || hasFailed;
  }
  const hasChanged = baselines.some(([old, now]) => old && old.variant !== now.variant);
  if (hasChanged && !flags.update) expect(hasFailed, "a changed preset must fail").toBe(true);
  if (!flags.strict) expect(hasFailed).toBe(hasChanged && !flags.update);
  for (const [old, now] of baselines) if (old && flags.update) Object.assign(old, now);
  syncBaselines(project, named);
  return {
    mayDelete: (store, name) => store === "__snapshots__" && flags.update && flags.strict && !named.includes(name),
  };
}

async function render(project, { index, format }) {
  const name = pick(project, "photos", index);
  if (!name) return;
  const flags = ["--format", format, "--jobs", "1", ...project.parts.photos.flags];
  const { status, stderr } = await project.run("", ["render", project.pathOf("photos", name), ...flags]);
  const output = `${name}.${format}`;
  expect(/did not write it/.test(stderr), stderr).toBe(project.usersFiles.has(output));
  if (status === 0) expect(statSync(join(project.root, output)).size).toBeGreaterThan(0);
}

/** As Save As in the editor does. A folder whose photos have media must not turn into a folder of presets. */
async function copySidecar(project, { index, flags }) {
  const name = pick(project, "photos", index);
  const before = filesIn(project.root);
  const isRecorded = [...before.keys()].some((path) => path.includes(`water-fx-manifest/${name}.`));
  if (!name || !isRecorded || project.photos.get(name).folder !== "shoot") return;
  project.write(`shoot/${name} copy.json`, sidecarText(name, 0));
  const { status, stderr } = await project.batch("photos", ["shoot"], flagsOf(flags));
  project.remove(`shoot/${name} copy.json`);
  expect([status, stderr]).toEqual([2, expect.stringContaining(`${name} copy.json`)]);
  expect(filesIn(project.root)).toEqual(before);
}

/** What Prettier and mdformat do to the gallery's comment. */
const FORMATTERS = [(page) => page.replace(/# \((.*)\)/, '# "$1"'), (page) => page.replace(/\[\/\/\].*\n\n/, "")];

/** A formatter goes over our text files. What was current stays so, and is not written again. */
async function reformat(project, { part, formatter }) {
  const { source, out } = project.parts[part];
  const check = async () => (await project.batch(part, [source], ["--check", "--gallery"])).status;
  const status = await check();
  for (const [path, bytes] of filesIn(project.root)) {
    if (ownerOf(path)) continue;
    if (path === `${out}/index.md`) writeFile(project.root, path, FORMATTERS[formatter](String(bytes)));
    else if (/(__snapshots__|water-fx-manifest)\/.*\.json$/.test(path))
      writeFile(project.root, path, `${JSON.stringify(JSON.parse(bytes), null, "\t")}\r\n`);
  }
  expect(await check()).toBe(status);
  if (status !== 0) return;
  const before = filesIn(project.root);
  await project.batch(part, [source], ["--gallery"]);
  // A record follows a preset that has moved.
  const withoutPaths = (files) => [...files].filter(([path]) => !path.includes("water-fx-manifest"));
  expect(withoutPaths(filesIn(project.root))).toEqual(withoutPaths(before));
}

function changeInks(project, { inks }) {
  project.inks = inks;
  project.write("inks.hex", INKS[inks]);
}

/** A comment and a default that is written out, or damage to every recorded recipe, change no result. */
async function scribble(project, { index, damage }) {
  const name = pick(project, "presets", index);
  if (!name) return;
  const check = async () => (await project.batch("presets", ["presets"], ["--check"])).status;
  const status = await check();
  const path = project.pathOf("presets", name);
  if (!damage)
    project.write(path, `// A note\n${String(project.usersFiles.get(path)).replace(/\{("FPS":25,)?/, '{"FPS":25,')}`);
  for (const [file, bytes] of damage ? filesIn(project.root) : [])
    if (!ownerOf(file) && /(__snapshots__|water-fx-manifest)\/.*\.json$/.test(file))
      writeFile(project.root, file, JSON.stringify({ ...JSON.parse(bytes), ...damage }));
  expect(await check()).toBe(status);
}

function changeFormats(project, { part, formats }) {
  project.parts[part].formats = formats;
}

const step = (weight, action, fields) => ({
  weight,
  arbitrary: fc.record(fields).map((values) => ({
    run: (project) => action(project, values),
    toString: () => `${action.name} ${JSON.stringify(values)}`,
  })),
});

export const FORMATS = fc.subarray(["gif", "png", "apng", "mp4"], { minLength: 1, maxLength: 2 });
const index = fc.nat(3);
const scope = one("folder", "folder", "files", "one", "one", "shards");
const owner = one(PACKAGE, NESTED);
const from = one("", "", "presets", "presets/sub");

const batchFlags = fc.record({
  clean: one(true, true, false),
  strict: fc.boolean(),
  force: seldom,
  gallery: seldom,
  review: seldom,
});

function stepsOn(partName) {
  const [part, name, folder] = [one(partName), one(...NAMES[partName]), one(...FOLDERS[partName])];
  return [
    step(3, addOrChange, { part, name, folder: partName === "photos" ? one("shoot") : folder, variant }),
    step(1, remove, { part, index }),
    step(2, moveOrRename, { part, index, folder }),
    step(1, moveOrRename, { part, index, name }),
    step(1, changeFormats, {
      part,
      formats: FORMATS,
    }),
    step(1, putInTheWay, { part, name, format: one("gif", "mp4"), isHere: seldom }),
    step(5, batch, { part, scope, index, from, flags: batchFlags }),
    step(1, reformat, { part, formatter: fc.nat(1) }),
  ];
}

/** A history works on the presets or on the photos, so that its steps bear on each other. */
export const STEPS = {
  presets: fc.oneof(
    ...stepsOn("presets"),
    step(5, snapshot, { scope, index, from, flags: fc.record({ update: fc.boolean(), strict: seldom }) }),
    step(1, changeInks, { inks: fc.nat(1) }),
    step(1, scribble, { index, damage: one(undefined, { inputs: null }, { settings: JSON.parse(presetText(0)) }) }),
    step(2, moveNeighbours, { owner, name: one("a", "c") }),
    step(1, runNeighbours, { owner, name: one(...NAMES.presets), variant }),
  ),
  photos: fc.oneof(
    ...stepsOn("photos"),
    step(2, saveSidecar, { index, variant }),
    step(1, copySidecar, { index, flags: batchFlags }),
    step(2, render, { index, format: one("gif", "mp4") }),
  ),
};

/** Most histories start from a project whose media and snapshots are current. */
export async function start(project, part, formats) {
  for (const [variant, name] of NAMES[part].slice(0, 2).entries())
    addOrChange(project, { part, name, folder: FOLDERS[part][0], variant });
  changeFormats(project, { part, formats });
  if (formats.includes("apng")) return;
  await batch(project, { part, scope: "folder", flags: { gallery: true } });
  if (part === "presets") await snapshot(project, { scope: "folder", from: "", flags: {} });
}
