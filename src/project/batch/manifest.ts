// One small record for each output, so that the folders of several shards merge by copying.

import { createHash, type Hash } from "node:crypto";
import { closeSync, openSync, readFileSync, readSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "../../encode/output/file.js";
import { packageVersion } from "../../package.js";
import type { Preset } from "../../preset/preset.js";
import { statOf } from "../../text/files.js";
import { MANIFEST_FOLDER } from "../discover.js";

const VERSION = 1;

export interface ManifestRecord {
  readonly version: number;
  /** Of all that decides the output. */
  readonly recipe: string;
  /** Of the output's bytes; for a sequence, of its files in order. */
  readonly output: string;
}

function addFile(hash: Hash, path: string): void {
  const descriptor = openSync(path, "r");
  const buffer = Buffer.allocUnsafe(1 << 18);
  try {
    for (let read = readSync(descriptor, buffer); read > 0; read = readSync(descriptor, buffer)) {
      hash.update(buffer.subarray(0, read));
    }
  } finally {
    closeSync(descriptor);
  }
}

/** Undefined where one of them is missing. */
export function hashFiles(paths: readonly string[]): string | undefined {
  if (!paths.every((path) => statOf(path)?.isFile())) return undefined;
  const hash = createHash("sha256");
  for (const path of paths) addFile(hash, path);
  return hash.digest("hex");
}

/** Files count by their content, not their place or time, so the hash is the same in any clone. */
export function hashRecipe(preset: Preset): (format: string) => string {
  const { name, description, output, sources, inputs, warnings, ...recipe } = preset;
  const contents = new Map(inputs.map((path) => [path, hashFiles([path])]));
  const canonical = (_: string, value: unknown) => {
    if (typeof value === "string") return contents.get(value) ?? value;
    if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  };
  const text = JSON.stringify([packageVersion(), recipe], canonical);
  return (format) => createHash("sha256").update(`${format}\n${text}`).digest("hex");
}

function recordPath(folder: string, name: string, format: string): string {
  return join(folder, MANIFEST_FOLDER, `${name}.${format}.json`);
}

/** A record that is missing, damaged or of an unknown version vouches for nothing, so the output is made again. */
export function readRecord(folder: string, name: string, format: string): ManifestRecord | undefined {
  try {
    const record = JSON.parse(readFileSync(recordPath(folder, name, format), "utf8")) as ManifestRecord;
    return record.version === VERSION ? record : undefined;
  } catch {
    return undefined;
  }
}

export function writeRecord(
  folder: string,
  name: string,
  format: string,
  hashes: Omit<ManifestRecord, "version">,
): void {
  writeAtomically(recordPath(folder, name, format), `${JSON.stringify({ version: VERSION, ...hashes }, null, 2)}\n`);
}
