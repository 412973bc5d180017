// The presets that the operands of `snapshot` stand for. A folder or a glob stops at the edge of another repository.

import { dirname, resolve } from "node:path";
import type { Warn } from "../errors.js";
import { displayPath, isWithin } from "../files/paths.js";
import { discover, type Entry, warnOfBases } from "../tasks/discover.js";
import { repositoryOf } from "../tasks/project.js";
import type { Survey } from "./survey.js";

/** `ownStores` are this project's. A repository whose presets they already record, such as a shared library, is taken. */
export async function discoverPresets(
  references: readonly string[],
  ownStores: readonly string[],
  survey: Survey,
  warn: Warn,
): Promise<Entry[]> {
  const isRecorded = async (repository: string) => {
    const snapshots = (await Promise.all(ownStores.map(survey.snapshotsIn))).flat();
    return snapshots.some(({ source = "" }) => isWithin(source, repository));
  };
  const withinEdge = async (reference: string, presets: string[]) => {
    const repositories = presets.map((path) => repositoryOf(dirname(path)));
    const leftOut = new Set<string | undefined>();
    for (const repository of new Set(repositories)) {
      if (!repository || [resolve(), resolve(reference)].some((folder) => isWithin(folder, repository))) continue;
      if (await isRecorded(repository)) continue;
      warn(`${displayPath(repository)} is another repository, so its presets are left out; name it to take them`);
      leftOut.add(repository);
    }
    return presets.filter((_, index) => !leftOut.has(repositories[index]));
  };
  const entries = await discover(references, withinEdge);
  warnOfBases(entries, warn);
  return entries;
}
