import { basename, dirname, resolve } from "node:path";
import { UsageError, type Warn } from "../errors.js";
import { MANIFEST_FOLDER, SNAPSHOT_FILE, SNAPSHOT_FOLDER } from "../files/names.js";
import { frameName } from "../files/output/numbering.js";
import { caseless, displayPath, statOf, stemOf } from "../files/paths.js";
import { findPreset, missingPreset, withSlashes } from "../preset/paths.js";
import { expandGlob, jsonFilesIn } from "./glob.js";

/** A preset among many. */
export interface Entry {
  readonly name: string;
  readonly path: string;
  /** Set where there is no such preset. It counts as one that failed. */
  readonly missing?: string;
  /** Set where `path` is a picture or a video, over which this preset is drawn. */
  readonly over?: { readonly preset: string; readonly kind: "image" | "video" };
  /** Set where `path` is a photo that has a saved preset. */
  readonly sidecar?: string;
}

export interface Shard {
  /** Counts from 1. */
  readonly index: number;
  readonly count: number;
}

const NOT_PRESETS = /^(_.*|package(-lock)?\.json|[jt]sconfig.*\.json|biome\.jsonc?|.*\.schema\.json)$/i;
export const IGNORED = ["**/node_modules/**", `**/${SNAPSHOT_FOLDER}/**`, `**/${MANIFEST_FOLDER}/**`];

/** Given the JSON files that a folder or a glob has, returns the files that it stands for. */
type Choose = (reference: string, presets: string[]) => Promise<string[]>;

async function expand(reference: string, choose?: Choose): Promise<string[] | undefined> {
  const found = findPreset(reference, resolve());
  const isFolder = statOf(reference)?.isDirectory() === true;
  if (found && !isFolder) return [found];
  const files = await (isFolder ? jsonFilesIn(reference, IGNORED) : expandGlob(withSlashes(reference), IGNORED));
  const presets = files?.filter(isPreset);
  const paths = presets && choose ? await choose(reference, presets) : presets;
  if (paths?.length === 0) throw new UsageError(`no presets ${isFolder ? "in" : "match"} ${reference}`);
  return paths;
}

function isPreset(path: string): boolean {
  const isRecord = basename(dirname(path)) === MANIFEST_FOLDER;
  return /\.jsonc?$/i.test(path) && !NOT_PRESETS.test(basename(path)) && !isRecord && !isSnapshot(path);
}

/** Snapshots may be kept in a folder of any name. */
function isSnapshot(path: string): boolean {
  return basename(path) === SNAPSHOT_FILE && statOf(resolve(path, "..", frameName(0))) !== undefined;
}

/** The presets that files, built-in names, folders and globs stand for, each once, in order of name. */
export async function discover(references: readonly string[], choose?: Choose): Promise<Entry[]> {
  const entries = new Map<string, Entry>();
  for (const reference of references) {
    const paths = await expand(reference, choose);
    const missing = paths ? undefined : `${reference}: ${missingPreset(reference, resolve())}`;
    for (const path of paths ?? [resolve(reference)]) entries.set(path, { name: stemOf(path), path, missing });
  }
  return inOrderOfName([...entries.values()]);
}

/** A folder leaves out a file whose name starts with `_`, but a shell or a hook may name one. */
export function warnOfBases(entries: readonly Entry[], warn: Warn): void {
  for (const { path, missing } of entries)
    if (!missing && /^_.*\.jsonc?$/is.test(basename(path)))
      warn(
        `${displayPath(path)} is a base, going by the _ in its name, and naming it does not take the presets that extend it; name their folder`,
      );
}

export function inOrderOfName(entries: readonly Entry[]): Entry[] {
  const order = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);
  return entries.toSorted((a, b) => order(a.name, b.name) || order(a.path, b.path));
}

/** Names that differ only in case are one file on Windows and macOS. */
export function refuseClashes(entries: readonly Entry[], pathOf: (name: string) => string): void {
  const seen = new Map<string, Entry>();
  for (const entry of entries) {
    const key = caseless(entry.name);
    const other = seen.get(key);
    if (other) {
      const both = `${displayPath(other.path)} and ${displayPath(entry.path)}`;
      throw new UsageError(`${both} would both write ${displayPath(pathOf(entry.name))}; rename one`);
    }
    if (/^\.{0,2}$/.test(entry.name))
      throw new UsageError(`${displayPath(entry.path)} needs a name before its extension`);
    seen.set(key, entry);
  }
}

/** A shard takes every Nth entry, so shards differ in size by at most one. */
export function inShard<T>(entries: readonly T[], shard: Shard | undefined): T[] {
  return entries.filter((_, position) => !shard || position % shard.count === shard.index - 1);
}
