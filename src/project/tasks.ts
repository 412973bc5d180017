// Work on many presets. discover.ts finds them, each becomes a task, and pool.ts runs the tasks in worker processes.

import { type Failure, toFailure } from "../errors.js";
import { type LoadOptions, loadPreset } from "../preset/load.js";
import type { Preset } from "../preset/preset.js";
import { type BatchTask, renderEntry } from "./batch/entry.js";
import type { Entry } from "./discover.js";
import { type SnapshotTask, snapshotEntry } from "./snapshot/entry.js";

/** The work on one preset of many. Tasks and outcomes are plain data, so they can cross to another process. */
export type Task = (BatchTask | SnapshotTask) & { readonly entry: Entry; readonly loaded?: Loaded };

interface Results {
  batch: Awaited<ReturnType<typeof renderEntry>>;
  snapshot: Awaited<ReturnType<typeof snapshotEntry>>;
}

export type Outcome<T extends Task = Task> = { readonly entry: Entry; readonly warnings: readonly string[] } & (
  | { readonly result: Results[T["kind"]]; readonly failure?: undefined }
  | { readonly result?: undefined; readonly failure: Failure }
);

/** A checked preset, or why there is none. */
export type Loaded =
  | { readonly preset: Preset; readonly failure?: undefined }
  | { readonly preset?: undefined; readonly failure: Failure };

export async function loadEntry({ name, path, missing, over }: Entry, options: LoadOptions): Promise<Loaded> {
  if (missing) return { failure: { code: "usage", message: missing } };
  return loadPreset(over?.preset ?? path, over ? { ...options, [over.kind]: path } : options).then(
    (preset) => ({ preset: { ...preset, name } }),
    (error) => ({ failure: toFailure(error) }),
  );
}

/** Never throws: a failure is an outcome, so that the other presets go on. */
export async function runTask(task: Task, signal: AbortSignal | undefined): Promise<Outcome> {
  const { entry } = task;
  const warnings: string[] = [];
  const options = { signal, onWarning: (message: string) => void warnings.push(message) };
  try {
    const { preset, failure } = task.loaded ?? (await loadEntry(entry, { signal }));
    if (failure) return { entry, warnings, failure };
    const result = await (task.kind === "batch"
      ? renderEntry(preset, task, options, entry.over && entry.path)
      : snapshotEntry(preset, task, options));
    return { entry, warnings, result };
  } catch (error) {
    return { entry, warnings, failure: toFailure(error) };
  }
}
