// A model of our snapshots: for each store and name, the path and the variant that were recorded.

import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

const STORES = [".", "presets", "presets/sub", "presets/other"];

const upFrom = (folder) => (folder === "." ? [folder] : [folder, ...upFrom(dirname(folder))]);

/** The snapshot that records the preset's path, or else a namesake above the working directory or the preset. */
export function baselineOf(project, name, from = "") {
  const path = project.pathOf("presets", name);
  const near = [...upFrom(from || "."), ...upFrom(dirname(path))].map((store) => `${store}/${name}`);
  const all = [...near, ...STORES.map((store) => `${store}/${name}`)].map((key) => project.baselines.get(key));
  return all.find((baseline) => baseline?.path === path) ?? all.slice(0, near.length).find(Boolean);
}

/** After a command: notes the snapshots that it has added, and forgets those that it has removed. */
export function syncBaselines(project, named) {
  const isStored = (key) => existsSync(join(project.root, dirname(key), "__snapshots__", key.at(-1)));
  for (const key of project.baselines.keys()) if (!isStored(key)) project.baselines.delete(key);
  for (const name of named)
    for (const key of STORES.map((store) => `${store}/${name}`))
      if (isStored(key) && !project.baselines.has(key)) project.baselines.set(key, recordOf(project, name));
}

/** What decides a preset's frames. */
export function lookOf({ presets, inks }, name) {
  const { variant } = presets.get(name);
  return variant === 2 ? variant + inks : variant;
}

export const recordOf = (project, name) => ({
  path: project.pathOf("presets", name),
  variant: lookOf(project, name),
});
