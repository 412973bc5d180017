// What else a repository holds: another package, a nested repository and another tool's snapshot. All use our presets' names.

import { existsSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { filesIn, presetText } from "./project.js";

export const PACKAGE = "packages/other";
/** It lies in the folder that our commands name, as a worktree or a submodule may. */
export const NESTED = "presets/.nested";
const FOREIGN = "__snapshots__/api/snapshot.json";

const MARKERS = { [PACKAGE]: "package.json", [NESTED]: ".git" };

export function writeFile(root, path, content) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), content);
}

/** Whose a path is: a neighbour's folder, the other tool's file, or "" for ours. */
export function ownerOf(path) {
  return [PACKAGE, NESTED, FOREIGN].find((owner) => `${path}/`.startsWith(`${owner}/`)) ?? "";
}

/** The neighbours' files, with their snapshots recorded. */
export async function neighbourFiles(root, runCommand) {
  writeFile(root, ".git/HEAD", "");
  for (const [folder, marker] of Object.entries(MARKERS)) {
    writeFile(root, `${folder}/${marker}`, "{}");
    for (const name of ["a", "c"]) writeFile(root, `${folder}/presets/${name}.json`, presetText(2));
    await runCommand(join(root, folder), ["snapshot", "presets", "--jobs", "1"]);
  }
  writeFile(root, FOREIGN, '{ "version": 1, "routes": [] }');
  return filesIn(root);
}

/** A neighbour moves a preset and leaves its snapshot as it is. */
export function moveNeighbours({ root }, { owner, name }) {
  const paths = [`${name}.json`, `moved/${name}.json`].map((path) => join(root, owner, "presets", path));
  const [from, to] = existsSync(paths[0]) ? paths : paths.toReversed();
  if (!existsSync(from)) return;
  mkdirSync(dirname(to), { recursive: true });
  renameSync(from, to);
  return { owner };
}

/** A neighbour adds or changes a preset, and runs the commands that remove the most. */
export async function runNeighbours(project, { owner, name, variant }) {
  if (!existsSync(join(project.root, owner, `presets/moved/${name}.json`)))
    writeFile(project.root, `${owner}/presets/${name}.json`, presetText(variant));
  await project.run(owner, ["snapshot", ".", "--strict", "--update", "--jobs", "1"]);
  await project.run(owner, ["batch", "presets", "--out-dir", "media", "--strict", "--clean", "--jobs", "1"]);
  return { owner };
}
