// Finds the folder that holds each preset's snapshot. Without this, a command that is run from another folder of the
// project would record a second baseline, and a changed preset would pass.

import { dirname, join, resolve } from "node:path";
import { SNAPSHOT_FILE, SNAPSHOT_FOLDER } from "../files/names.js";
import { foldersUpFrom, isWithin, statOf } from "../files/paths.js";
import { isBuiltinPreset } from "../preset/paths.js";
import type { Entry } from "../tasks/discover.js";
import { repositoryOf, search } from "../tasks/orphans.js";
import { hasSnapshot, snapshotNames, sourceOfSnapshot } from "./store.js";

export interface Stores {
  /** The folder that was named, or else `__snapshots__` in the working directory. */
  readonly usual: string;
  /** The folder of each entry's snapshot, or the one in which it will be recorded. */
  readonly of: ReadonlyMap<Entry, string>;
  /** Those, and any other that has snapshots of the folders that the command names. */
  readonly all: readonly string[];
}

/** The folders of snapshots in a folder and above it, nearest first, as far as the top of its repository. */
function storesAbove(folder: string): string[] {
  const top = repositoryOf(folder);
  return foldersUpFrom(folder)
    .filter((above) => !top || isWithin(above, top))
    .map((above) => join(above, SNAPSHOT_FOLDER))
    .filter((store) => snapshotNames(store).length > 0);
}

async function storesOfProject(): Promise<string[]> {
  const files = await search([repositoryOf(resolve()) ?? resolve()], `**/${SNAPSHOT_FOLDER}/*/${SNAPSHOT_FILE}`, []);
  return [...new Set(files.map((file) => resolve(file, "..", "..")))];
}

function hasSnapshotsOf(store: string, folder: string): boolean {
  return snapshotNames(store).some((name) => isWithin(sourceOfSnapshot(join(store, name)) ?? "", folder));
}

export async function locateSnapshots(
  references: readonly string[],
  entries: readonly Entry[],
  { dir, strict }: { readonly dir?: string; readonly strict?: boolean },
): Promise<Stores> {
  const usual = resolve(dir ?? SNAPSHOT_FOLDER);
  const isUsual = ({ name }: Entry) => dir !== undefined || hasSnapshot(join(usual, name));
  if (entries.every(isUsual) && !(strict && dir === undefined))
    return { usual, of: new Map(entries.map((entry) => [entry, usual])), all: [usual] };

  const folders = new Set(entries.filter(({ path }) => !isBuiltinPreset(path)).map(({ path }) => dirname(path)));
  const overHere = storesAbove(resolve());
  const near = [...overHere, ...[...folders].flatMap(storesAbove)];
  const stores = [...new Set([...near, ...(await storesOfProject())])];
  // A snapshot of the same name is another preset's if it records a path where a preset still is.
  const storeOf = ({ name, path }: Entry) => {
    const having = stores.filter((store) => hasSnapshot(join(store, name)));
    const sourceIn = (store: string) => sourceOfSnapshot(join(store, name));
    const mayBeIts = (store: string, source = sourceIn(store)) => (source ? !statOf(source) : near.includes(store));
    return having.find((store) => sourceIn(store) === path) ?? having.find((store) => mayBeIts(store));
  };
  const found = entries.map((entry) => (isUsual(entry) ? usual : storeOf(entry)));
  // A new snapshot joins those of the other presets in the working directory.
  const forNew =
    overHere.find((store) => store === usual || hasSnapshotsOf(store, resolve())) ?? found.find(Boolean) ?? usual;
  const of = new Map(entries.map((entry, index) => [entry, found[index] ?? forNew]));
  const ofNamedFolders = stores.filter((store) => references.some((folder) => hasSnapshotsOf(store, resolve(folder))));
  return { usual, of, all: [...new Set([usual, ...of.values(), ...ofNamedFolders])] };
}
