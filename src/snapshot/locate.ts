// Finds the store, which is a `__snapshots__` folder, that holds each preset's snapshot. Without this, a command that
// is run from another folder of the project would record a second baseline, and a changed preset would pass.

import { dirname, join, resolve } from "node:path";
import { SNAPSHOT_FOLDER } from "../files/names.js";
import { canonicalPath, isGone, isWithin } from "../files/paths.js";
import { pause } from "../long-work.js";
import { isBuiltinPreset } from "../preset/paths.js";
import type { Entry } from "../tasks/discover.js";
import { foldersUpToPackage, foldersUpToRepository, packageOf, projectOf } from "../tasks/project.js";
import { hasSnapshot, sourceOfSnapshot } from "./store.js";
import type { Survey } from "./survey.js";

const storeIn = (folder: string) => join(folder, SNAPSHOT_FOLDER);
const folderOf = ({ path }: Entry) => (isBuiltinPreset(path) ? resolve() : dirname(path));

/** A snapshot belongs to the preset whose path it records. */
async function storeRecording(entry: Entry, survey: Survey): Promise<string | undefined> {
  const starts = [resolve(), folderOf(entry)];
  const records = (store?: string) => store && sourceOfSnapshot(join(store, entry.name)) === entry.path;
  const above = starts.flatMap(foldersUpToRepository).map(storeIn).find(records);
  if (above || isBuiltinPreset(entry.path)) return above;
  const indexes = await Promise.all(starts.map(projectOf).map(survey.storesBySource));
  return indexes.map((stores) => stores.get(entry.path)).find(records);
}

/** A nearby snapshot of the same name is taken for that of a moved preset, unless its own package has a likelier one. */
async function storeOfNamesake(entry: Entry, { search }: Survey): Promise<string | undefined> {
  const near = [resolve(), folderOf(entry)].flatMap(foldersUpToPackage).map(storeIn);
  for (const store of near.filter((store) => hasSnapshot(join(store, entry.name)))) {
    const source = sourceOfSnapshot(join(store, entry.name));
    if (!source || canonicalPath(source) === canonicalPath(entry.path)) return store;
    if (!isGone(source)) continue;
    const home = packageOf(dirname(source));
    if (home === packageOf(folderOf(entry))) return store;
    const rivals = (await search(projectOf(dirname(source)))).namesakesOf(source);
    if (!rivals.some((rival) => packageOf(dirname(rival)) === home)) return store;
  }
  return undefined;
}

/** The store of each entry's snapshot, or the one in which it will be recorded. */
export async function locateSnapshots(entries: readonly Entry[], survey: Survey, signal?: AbortSignal) {
  const usual = storeIn(resolve());
  const stores = new Map<Entry, string>();
  const byPackage = new Map<string, string>();
  for (const entry of entries.filter(({ missing }) => !missing)) {
    await pause(signal);
    const store = (await storeRecording(entry, survey)) ?? (await storeOfNamesake(entry, survey));
    if (store) stores.set(entry, store);
    const home = packageOf(folderOf(entry));
    if (store && byPackage.get(home) !== usual) byPackage.set(home, store);
  }
  // A new snapshot joins those of its package, or else those of the working directory, unless its name is taken there.
  const overHere: string[] = [];
  for (const store of stores.size < entries.length ? foldersUpToRepository(resolve()).map(storeIn) : [])
    if ((await survey.snapshotsIn(store)).some(({ source = "" }) => store === usual || isWithin(source, resolve())))
      overHere.push(store);
  for (const entry of entries.filter((entry) => !stores.has(entry))) {
    const home = packageOf(folderOf(entry));
    const ofPackage = isWithin(home, projectOf(folderOf(entry))) ? storeIn(home) : undefined;
    const choices = [byPackage.get(home), overHere[0], usual, ofPackage, storeIn(folderOf(entry))];
    stores.set(entry, choices.find((store) => store && !hasSnapshot(join(store, entry.name))) ?? usual);
  }
  return stores;
}
