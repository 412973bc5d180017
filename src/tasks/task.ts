// Work on many presets. discover.ts finds them, each becomes a task, and pool.ts runs the tasks in worker processes.

import { type Failure, toFailure } from "../errors.js";
import { type LoadOptions, loadPreset } from "../preset/load.js";
import type { Preset } from "../preset/preset.js";
import type { AnimationOptions } from "../scene/context.js";
import type { Entry } from "./discover.js";

/** The work on one preset of many. Tasks and outcomes are plain data, so they can cross to another process. */
export interface Task {
  /** It has nothing to draw, so it is not worth sending to a worker. */
  readonly isIdle?: boolean;
  /** Tells a worker process which `Work` to do. */
  readonly kind: string;
  readonly entry: Entry;
  readonly loaded?: Loaded;
}

export type Work<T extends Task, Result> = (preset: Preset, task: T, options: AnimationOptions) => Promise<Result>;

/** It has either a result or a failure. */
export interface Outcome<Result> {
  readonly entry: Entry;
  readonly warnings: readonly string[];
  readonly result?: Result;
  readonly failure?: Failure;
  /** How long it took. */
  readonly seconds?: number;
}

/** A checked preset, or why there is none. */
export type Loaded =
  | { readonly preset: Preset; readonly failure?: undefined }
  | { readonly preset?: undefined; readonly failure: Failure };

export async function loadEntry({ name, path, missing, over, sidecar }: Entry, options: LoadOptions): Promise<Loaded> {
  if (missing) return { failure: { code: "usage", message: missing } };
  return loadPreset(over?.preset ?? sidecar ?? path, over ? { ...options, [over.kind]: path } : options).then(
    (preset) => ({ preset: { ...preset, name } }),
    (error) => ({ failure: toFailure(error) }),
  );
}

/** Never throws: a failure is an outcome, so that the other presets go on. */
export async function runTask<T extends Task, R>(work: Work<T, R>, task: T, signal?: AbortSignal): Promise<Outcome<R>> {
  const { entry } = task;
  const warnings: string[] = [];
  const options = { signal, onWarning: (message: string) => void warnings.push(message) };
  try {
    const { preset, failure } = task.loaded ?? (await loadEntry(entry, { signal }));
    if (failure) return { entry, warnings, failure };
    return { entry, warnings, result: await work(preset, task, options) };
  } catch (error) {
    return { entry, warnings, failure: toFailure(error) };
  }
}
