import { setTimeout } from "node:timers/promises";
import { InputError, PresetError } from "../errors.js";
import { statOf } from "./paths.js";
import { sequenceFiles } from "./sequence.js";

/** Polling sees saves by rename, files that do not exist yet, and network drives, all of which fs.watch can miss. */
const POLL_MILLISECONDS = 100;

export interface Watcher {
  /** Follows these files too, from now on. */
  track(paths: readonly string[]): void;
  /** Follows the files that an error names, so that mending them counts as a change. */
  trackBlamed(error: unknown): void;
  /** Resolves once a file has changed since it was last looked at. */
  changed(signal: AbortSignal): Promise<void>;
}

export function stampOf(path: string): string {
  const files = sequenceFiles(path);
  if (files) return files.join();
  const stats = statOf(path);
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : "missing";
}

function filesBlamedBy(error: unknown): string[] {
  if (error instanceof InputError) return [error.file];
  return error instanceof PresetError
    ? error.problems.flatMap(({ file, missingFile }) => [file ?? [], missingFile ?? []].flat())
    : [];
}

export function createWatcher(first: string): Watcher {
  const stamps = new Map<string, string>();
  const track = (paths: readonly string[]) => {
    for (const path of paths) if (!stamps.has(path)) stamps.set(path, stampOf(path));
  };
  const refresh = () => {
    const changed = [...stamps].filter(([path, stamp]) => stampOf(path) !== stamp);
    for (const [path] of changed) stamps.set(path, stampOf(path));
    return changed.length > 0;
  };
  track([first]);
  return {
    track,
    trackBlamed: (error) => track(filesBlamedBy(error)),
    async changed(signal) {
      while (!refresh()) await setTimeout(POLL_MILLISECONDS, undefined, { signal });
      // An editor may take several writes to save.
      do await setTimeout(POLL_MILLISECONDS / 2, undefined, { signal });
      while (refresh());
    },
  };
}
