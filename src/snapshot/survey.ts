// What one run has learnt of its surroundings. Each project is walked once, and each store is read once.

import { once } from "../cache.js";
import { withPauses } from "../long-work.js";
import { createSearch, type Search } from "../tasks/project.js";
import { type StoredSnapshot, snapshotsIn } from "./store.js";

export interface Survey {
  readonly search: Search;
  snapshotsIn(store: string): Promise<StoredSnapshot[]>;
  /** For each preset's path that a snapshot in the project records, that snapshot's store. */
  storesBySource(project: string): Promise<ReadonlyMap<string | undefined, string>>;
}

export function createSurvey(signal: AbortSignal | undefined): Survey {
  const search = createSearch(signal);
  const contents = new Map<string, Promise<StoredSnapshot[]>>();
  const indexes = new Map<string, Promise<Map<string | undefined, string>>>();
  const read = (store: string) => once(contents, store, () => withPauses(snapshotsIn(store), signal));
  const index = async (project: string) => {
    const stores = new Map<string | undefined, string>();
    for (const store of (await search(project)).stores.toReversed())
      for (const { source } of await read(store)) stores.set(source, store);
    return stores;
  };
  return { search, snapshotsIn: read, storesBySource: (project) => once(indexes, project, () => index(project)) };
}
