// Reports and removes the snapshots that a run has not compared. tasks/orphans.ts judges which of them may go.

import { dirname, join, resolve } from "node:path";
import { writing } from "../files/output/destination.js";
import { foldersUpFrom, isWithin } from "../files/paths.js";
import type { Entry } from "../tasks/discover.js";
import { judge, type Stored, storedName, type Verdict } from "../tasks/orphans.js";
import { isInOwnProject, packageOf, projectOf } from "../tasks/project.js";
import { removeSnapshot } from "./store.js";
import type { Survey } from "./survey.js";

/** A snapshot that the run has not compared. */
export interface OrphanSnapshot extends Stored, Verdict {
  readonly path: string;
  readonly isRemoved: boolean;
  /** Why no run from this folder may remove it. */
  readonly protection?: "outside" | "newer";
}

export interface SnapshotScope {
  readonly references: readonly string[];
  /** The store of each preset, in every shard. */
  readonly stores: ReadonlyMap<Entry, string>;
  /** The folder that was named with `--dir`, or else `__snapshots__` in the working directory. */
  readonly usual: string;
  readonly survey: Survey;
  readonly dir?: string;
  readonly strict?: boolean;
  readonly update?: boolean;
}

/** For each store that the run uses, the names that it has compared there. */
function comparedNames(stores: SnapshotScope["stores"]): Map<string, Set<string>> {
  const compared = new Map([...stores.values()].map((store) => [store, new Set<string>()]));
  for (const [{ name, missing }, store] of stores)
    if (!missing) compared.get(store)?.add(storedName(join(store, name)));
  return compared;
}

export async function handleOrphans(scope: SnapshotScope): Promise<OrphanSnapshot[]> {
  const { references, stores, usual, survey, dir, strict, update = false } = scope;
  const entries = [...stores.keys()];
  const compared = comparedNames(stores);
  const named = new Set(references.map((reference) => resolve(reference)));
  const packages = new Set([...new Set(entries.map(({ path }) => dirname(path)))].map(packageOf));

  /** A run speaks for all of its usual store. Elsewhere it speaks only for the folders and the packages that it names. */
  const speaksFor = (store: string, source: string | undefined) => {
    if (store === usual && compared.has(usual)) return true;
    if (!source || !(store === usual || isWithin(source, resolve()))) return false;
    if (foldersUpFrom(source).some((folder) => named.has(folder))) return true;
    return (store === usual || compared.has(store)) && packages.has(packageOf(dirname(source)));
  };

  const others = strict && dir === undefined ? (await survey.search(projectOf(resolve()))).stores : [];
  const isCompared = (store: string, name: string) => compared.get(store)?.has(storedName(join(store, name)));
  const unmade = [];
  for (const store of new Set([usual, ...compared.keys(), ...others]))
    for (const stored of await survey.snapshotsIn(store))
      if (!isCompared(store, stored.name) && speaksFor(store, stored.source)) unmade.push({ ...stored, store });
  const orphans: OrphanSnapshot[] = [];
  for (const { store, isNewer, ...orphan } of await judge(unmade, { entries, store: usual, strict, ...survey })) {
    const path = join(store, orphan.name);
    const protection = isNewer ? "newer" : store === usual || isInOwnProject(store) ? undefined : "outside";
    const isRemoved = update && orphan.mayRemove && !protection;
    if (isRemoved) writing(path, () => removeSnapshot(path));
    orphans.push({ ...orphan, path, isRemoved, protection });
  }
  return orphans;
}
