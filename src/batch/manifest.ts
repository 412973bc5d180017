// One small record for each output, so that the folders of several shards merge by copying.

import { join, resolve } from "node:path";
import { loadEffect } from "../effects/registry.js";
import { FORMAT_NAMES, type FormatName } from "../encode/formats.js";
import { withFile } from "../files/fragment.js";
import { MANIFEST_FOLDER, recordPath } from "../files/names.js";
import { writeAtomically } from "../files/output/file.js";
import { namesIn } from "../files/paths.js";
import { readJson } from "../files/read.js";
import { sha256 } from "../hash.js";
import type { Preset } from "../preset/preset.js";
import { passSchemas, presetSchema } from "../preset/schema.js";
import { isObject, withoutDefaults } from "../preset/written.js";
import type { Stored } from "../tasks/orphans.js";
import { type Recipe, recordText } from "../tasks/recipe.js";

const VERSION = 1;

export interface ManifestRecord extends Partial<Recipe> {
  readonly version: number;
  /** The release that made the output. Records before 1.6.0 have none, and no `Recipe`. */
  readonly release?: string;
  /** The path of the preset, or of the picture that it was drawn over, from the media's folder. Built-in presets, and records of 1.0.0, have none. */
  readonly preset?: string;
  /** Of all that decides the output. */
  readonly recipe: string;
  /** Of the output's bytes; for a sequence, of its files in order. */
  readonly output: string;
  readonly notes?: Notes;
}

/** What only a render could know of an output. The review page shows it. */
export interface Notes {
  readonly width: number;
  readonly height: number;
  /** In words: what was chosen for a photo, or the preset that was used. */
  readonly chosen: string;
  readonly warnings: readonly string[];
  /** Set if a warning says that the wrong thing may move, or nothing. */
  readonly isDoubtful?: true;
  /** For `--image` and `--video`: that flag, and the preset's built-in name or its path from the media's folder. */
  readonly over?: { readonly flag: string; readonly preset: string };
}

/** In a record, in place of the hash of an output. */
export const NO_WATER = "no water";

/** The values that decide a preset's output, with none that is at its default. */
async function decisive(preset: Preset): Promise<unknown> {
  const { name, description, output, sources, inputs, warnings, stated, written, video, photo, panels, ...drawn } =
    preset;
  const passes = preset.post.length > 0 ? await passSchemas() : [];
  const values = withoutDefaults(presetSchema((await loadEffect(preset.effect)).params, passes), drawn);
  return panels ? [values, await Promise.all(panels.map(decisive))] : values;
}

/**
 * Returns what gives the `recipe` of a record. Files count by their content, and defaults not at all, so the hash is the
 * same in any clone and in later releases.
 */
export async function recipeHasher(preset: Preset, files: ReadonlyMap<string, string>) {
  const canonical = (_: string, value: unknown) => {
    if (typeof value === "string") return withFile(value, (file) => files.get(file)) ?? value;
    return isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  };
  const text = JSON.stringify([await decisive(preset), [...new Set(files.values())].sort()], canonical);
  return (format: string) => sha256(Buffer.from(`${format}\n${text}`));
}

/** A record that is missing, damaged or of an unknown version is ignored, so the output is made again. */
export function readRecord(folder: string, name: string, format: string): ManifestRecord | undefined {
  const record = readJson(recordPath(folder, name, format)) as ManifestRecord | undefined;
  return record?.version === VERSION ? record : undefined;
}

export function writeRecord(
  folder: string,
  name: string,
  format: string,
  record: Omit<ManifestRecord, "version">,
): void {
  writeAtomically(recordPath(folder, name, format), `${recordText({ version: VERSION, ...record })}\n`);
}

export interface Listed extends Stored {
  readonly format: FormatName;
  /** Undefined where it is damaged, or of an unknown version. */
  readonly record: ManifestRecord | undefined;
}

/** Every record, in order of name. */
export function listRecords(folder: string): Listed[] {
  return namesIn(join(folder, MANIFEST_FOLDER)).flatMap((file) => {
    const [, name, extension] = /^(.+)\.(\w+)\.json$/s.exec(file) ?? [];
    const format = FORMAT_NAMES.find((known) => known === extension);
    if (!format || /^\.+$/.test(name)) return [];
    const record = readRecord(folder, name, format);
    const source = typeof record?.preset === "string" ? resolve(folder, record.preset) : undefined;
    return { name, format, record, source };
  });
}
