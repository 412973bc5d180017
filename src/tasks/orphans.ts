// Snapshots and manifest records name their preset, so that a run over a few presets can tell which others are gone.

import { dirname, join, resolve } from "node:path";
import { portablePath, statOf } from "../files/paths.js";
import { presetName } from "../preset/load.js";
import { builtinPresetNames, isBuiltinPreset } from "../preset/paths.js";
import type { Preset } from "../preset/preset.js";
import { type Entry, IGNORED } from "./discover.js";
import { jsonFilesIn } from "./glob.js";

const SEARCH_DEPTH = 8;

/** Something stored for a preset. */
export interface Stored {
  readonly name: string;
  /** The absolute path that it was made from, if that was recorded. */
  readonly source: string | undefined;
}

/** The path of a preset's file from `folder`, or undefined for a built-in preset. */
export function sourceFrom(folder: string, { sources: [source] }: Preset): string | undefined {
  return isBuiltinPreset(source) ? undefined : portablePath(folder, source);
}

/**
 * Those whose preset is gone. It is looked for in this run, at its recorded path, and beside this run's presets.
 * Without a recorded path, any built-in preset or any file of its name under the working directory counts too.
 */
export async function orphansAmong<T extends Stored>(stored: readonly T[], entries: readonly Entry[]): Promise<T[]> {
  const present = entries.filter(({ missing }) => !missing);
  const inRun = new Set(present.map(({ name }) => name.normalize("NFC")));
  const folders = [...new Set(present.map(({ path }) => dirname(path)))];
  const isBeside = (name: string) =>
    folders.some((folder) => statOf(join(folder, `${name}.json`)) ?? statOf(join(folder, `${name}.jsonc`)));
  const unclaimed = stored.filter(
    ({ name, source }) => !inRun.has(name.normalize("NFC")) && !(source && statOf(source)) && !isBeside(name),
  );
  if (unclaimed.every(({ source }) => source)) return unclaimed;
  const files = await jsonFilesIn(resolve(), IGNORED, SEARCH_DEPTH);
  const known = new Set([...builtinPresetNames(), ...files.map((file) => presetName(file).normalize("NFC"))]);
  return unclaimed.filter(({ name, source }) => source || !known.has(name.normalize("NFC")));
}
