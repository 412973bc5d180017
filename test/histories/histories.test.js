// Runs random histories of a project, and checks after every step what must always hold. HISTORIES sets how many there
// are of each kind, and HISTORY_SEED the seed.

import { rmSync } from "node:fs";
import { join, relative } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { photoSandbox, seeded } from "../support/index.js";
import { baselineOf, lookOf } from "./baselines.js";
import { neighbourFiles, ownerOf, writeFile } from "./neighbours.js";
import { filesIn, INKS, PHOTOS, Project, presetText, sidecarText } from "./project.js";
import { FORMATS, STEPS, start } from "./steps.js";

const { HISTORIES, HISTORY_SEED } = process.env;
const MEDIUM = /^(\w)(?:\.(gif|png|apng|mp4)|\/frame-\d+\.(png))$/;

/** For each medium and snapshot: its store, its name and its format. */
function storedIn(project, files) {
  return [...files.keys()].flatMap((path) => {
    if (ownerOf(path)) return [];
    const snapshot = /__snapshots__\/(\w)\/snapshot.json$/.exec(path);
    const [, name, single, sequence] = MEDIUM.exec(path.replace(/^(media|loops|shoot)\//, "")) ?? [];
    if (snapshot) return [["__snapshots__", snapshot[1]]];
    return name && !project.usersFiles.has(path) ? [[path.split("/")[0], name, single ?? sequence]] : [];
  });
}

function expectUsersFilesIntact(project, files, replacesIn) {
  for (const [path, content] of project.usersFiles) {
    const isPresetsName = path.startsWith(`${replacesIn}/`) && project.presets.has(path.split(/[/.]/)[1]);
    if (isPresetsName && files.has(path) && !files.get(path).equals(content)) project.usersFiles.delete(path);
    else expect(files.get(path)?.equals(content), `${path} is as the user left it`).toBe(true);
  }
}

function expectLiveOnesKept(project, before, files, mayDelete) {
  const after = storedIn(project, files).map(String);
  const isAlive = ([, name]) => project.presets.has(name) || project.photos.has(name);
  expect(
    before.filter((stored) => isAlive(stored) && !after.includes(String(stored)) && !mayDelete?.(...stored)),
  ).toEqual([]);
}

/** Nothing changes but what belongs to whoever took the step. */
function expectOthersIntact(before, after, owner) {
  const ofOthers = (files) => Object.fromEntries([...files].filter(([path]) => ownerOf(path) !== owner));
  expect(ofOthers(after)).toEqual(ofOthers(before));
}

/** Returns what gives the media of a first run over one preset or photo, alone in an empty folder. */
function cleanRuns(box, runCommand) {
  const known = new Map();
  return async (part, name, { variant, sidecar }, format, inks) => {
    const key = [part, name, variant, sidecar, format, inks].join("-");
    if (known.has(key)) return known.get(key);
    const project = new Project(box.path(key), runCommand, false);
    const { source, out } = Object.assign(project.parts[part], { formats: [format] });
    if (part === "presets") project.write(`presets/${name}.json`, presetText(variant, "presets"));
    else project.write(`shoot/${name}.png`, PHOTOS[variant]);
    project.write("inks.hex", INKS[inks]);
    if (sidecar !== undefined) project.write(`shoot/${name}.json`, sidecarText(name, sidecar));
    const { status } = await project.batch(part, [sidecar === undefined ? source : `shoot/${name}.json`], []);
    known.set(
      key,
      status === 0 ? [...filesIn(join(project.root, out))].filter(([path]) => MEDIUM.test(path)) : [["failed", ""]],
    );
    return known.get(key);
  };
}

/** Returns whether the check passed. */
async function expectHonestCheck(project, part, cleanRun) {
  const { source, out, formats } = project.parts[part];
  if ((await project.batch(part, [source], ["--check", "--strict"])).status !== 0) return false;
  const expected = [];
  for (const name of project.namesIn(part))
    for (const format of formats)
      expected.push(...(await cleanRun(part, name, project[part].get(name), format, project.inks)));
  const isMade = ([path]) => MEDIUM.test(path) && !project.usersFiles.has(`${out}/${path}`);
  const inHex = (files) => Object.fromEntries(files.map(([path, bytes]) => [path, bytes.toString("hex")]));
  expect(inHex([...filesIn(join(project.root, out))].filter(isMade))).toEqual(inHex(expected));
  return true;
}

async function expectHonestSnapshots(project) {
  const { presets, baselines } = project;
  const { status, stderr } = await project.run("", ["snapshot", "presets", "--strict", "--jobs", "1"], { CI: "true" });
  const isSame =
    presets.size === baselines.size &&
    [...presets.keys()].every((name) => baselineOf(project, name)?.variant === lookOf(project, name));
  expect(status === 0, stderr).toBe(isSame && presets.size > 0);
}

test.each([
  ["presets", 60],
  ["photos", 20],
])(
  "no history of %s loses a file or passes a check wrongly",
  { timeout: HISTORIES ? 0 : 300_000 },
  async (part, count) => {
    const box = photoSandbox();
    const runCommand = (cwd, args, env) => box.run(args, { cwd: relative(box.root, cwd), env });
    const cleanRun = cleanRuns(box, runCommand);
    const neighbours = await neighbourFiles(box.path("neighbours"), runCommand);
    let passedChecks = 0;
    const history = fc.array(STEPS[part], { minLength: 1, maxLength: 20, size: "max" });
    const property = fc.asyncProperty(history, fc.boolean(), FORMATS, async (steps, inPlace, formats) => {
      rmSync(box.path("project"), { recursive: true, force: true });
      const project = new Project(box.path("project"), runCommand, inPlace);
      for (const [path, content] of part === "presets" ? neighbours : []) writeFile(project.root, path, content);
      await start(project, part, formats);
      let files = filesIn(project.root);
      for (const step of steps) {
        const filesBefore = filesIn(project.root);
        // The checks after the last step were our commands too.
        expectOthersIntact(files, filesBefore, "");
        const before = storedIn(project, filesBefore);
        const usersBefore = new Set(project.usersFiles.keys());
        const { mayDelete, replacesIn, owner = "" } = (await step.run(project)) ?? {};
        files = filesIn(project.root);
        expectOthersIntact(filesBefore, files, owner);
        expectUsersFilesIntact(project, files, replacesIn);
        // A file that the user has just put in the way may itself have replaced a medium.
        if ([...project.usersFiles.keys()].every((path) => usersBefore.has(path)))
          expectLiveOnesKept(project, before, files, mayDelete);
        passedChecks += await expectHonestCheck(project, part, cleanRun);
        if (part === "presets") await expectHonestSnapshots(project);
      }
    });
    const { seed, numRuns } = seeded(count, count / 10);
    const runs = Number(HISTORIES ?? numRuns);
    await fc.assert(property, { seed: Number(HISTORY_SEED ?? seed), numRuns: runs });
    expect(passedChecks).toBeGreaterThan(runs / 2);
  },
);
