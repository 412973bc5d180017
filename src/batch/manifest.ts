// One small record for each output, so that the folders of several shards merge by copying.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { FORMAT_NAMES, type FormatName } from "../encode/formats.js";
import { hashFiles } from "../files/hash-files.js";
import { MANIFEST_FOLDER, recordPath } from "../files/names.js";
import { writeAtomically } from "../files/output/file.js";
import { namesIn, statOf } from "../files/paths.js";
import { readJson } from "../files/read.js";
import { packageVersion } from "../package.js";
import type { Preset } from "../preset/preset.js";
import type { Stored } from "../tasks/orphans.js";

const VERSION = 1;
const LARGEST_TEXT = 100_000_000;

export interface ManifestRecord {
  readonly version: number;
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

/** Git may check a text file out with either line ending. Like git, this takes a file with no NUL byte for text. */
function hashInput(path: string): string | undefined {
  if ((statOf(path)?.size ?? Infinity) > LARGEST_TEXT) return hashFiles([path]);
  const bytes = readFileSync(path);
  const content = bytes.includes(0) ? bytes : Buffer.from(bytes.toString("latin1").replaceAll("\r\n", "\n"), "latin1");
  return createHash("sha256").update(content).digest("hex");
}

/** Files count by their content, not their place or time, so the hash is the same in any clone. */
export function hashInputs(preset: Preset): (format: string) => string {
  const { name, description, output, sources, inputs, warnings, stated, video, photo, ...recipe } = preset;
  const contents = new Map(inputs.map((path) => [path, hashInput(path)]));
  if (video?.source.kind === "files")
    contents.set(video.path, video.source.files.map((file) => contents.get(file)).join());
  const canonical = (_: string, value: unknown) => {
    if (typeof value === "string") return contents.get(value) ?? value;
    if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  };
  const text = JSON.stringify([packageVersion(), recipe], canonical);
  return (format) => createHash("sha256").update(`${format}\n${text}`).digest("hex");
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
  hashes: Omit<ManifestRecord, "version">,
): void {
  writeAtomically(recordPath(folder, name, format), `${JSON.stringify({ version: VERSION, ...hashes }, null, 2)}\n`);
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
