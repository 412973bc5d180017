// A snapshot is a folder: one file of hashes, a line a frame, and a few frames as PNG to look at.

import { lstatSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { array, number, object, optional, safeParse, string, tuple, unknown } from "valibot";
import { InputError } from "../errors.js";
import { SNAPSHOT_FILE } from "../files/names.js";
import { writeAtomically } from "../files/output/file.js";
import { existingFrames, FRAME_NAMES, frameName } from "../files/output/numbering.js";
import { displayPath, namesIn, statOf } from "../files/paths.js";
import { readInput, readJson } from "../files/read.js";
import type { LongWork } from "../long-work.js";
import type { Stored } from "../tasks/orphans.js";
import { recordText } from "../tasks/recipe.js";

const VERSION = 1;

export interface Snapshot {
  /** The preset's path from the snapshot's folder, unless it is built in. */
  readonly preset?: string;
  /** The release that recorded it, and its `Recipe`. They only explain a failure, so they may be missing or damaged. */
  readonly release?: unknown;
  readonly settings?: unknown;
  readonly inputs?: unknown;
  readonly width: number;
  readonly height: number;
  readonly scale: readonly [number, number];
  /** Snapshots of 1.0.0 have no timing, and pass at any. */
  readonly fps?: number;
  readonly plays?: number;
  /** For each frame, the first 16 hex digits of the SHA-256 of its RGB bytes, or its RGBA if it has alpha. */
  readonly frames: readonly string[];
}

const STORED = object({
  preset: optional(string()),
  release: optional(unknown()),
  settings: optional(unknown()),
  inputs: optional(unknown()),
  width: number(),
  height: number(),
  scale: tuple([number(), number()]),
  fps: optional(number()),
  plays: optional(number()),
  frames: array(string()),
});

/** A snapshot that `--update` may replace without loss. */
export class DamagedSnapshot extends InputError {}

/** The frames that a snapshot keeps as PNG. */
export function keptFrames(count: number): number[] {
  return [...new Set([0, count >> 1, count - 1])];
}

export function picturePath(folder: string, frame: number): string {
  return join(folder, frameName(frame));
}

/**
 * Whose `snapshot.json` a folder holds, since other tools use that name too. A file that cannot be read as ours is taken
 * for a damaged snapshot only if our first picture lies beside it.
 */
function examine(folder: string): Snapshot | "none" | "damaged" | "foreign" | { readonly newer: number } {
  const path = join(folder, SNAPSHOT_FILE);
  if (!statOf(path)) return "none";
  const stored = readJson(path) as { version?: unknown } | null | undefined;
  if (typeof stored?.version === "number" && stored.version > VERSION) return { newer: stored.version };
  const parsed = safeParse(STORED, stored);
  if (parsed.success && stored?.version === VERSION) return parsed.output;
  return (stored === undefined || stored?.version === VERSION) && hasPictures(folder) ? "damaged" : "foreign";
}

const hasPictures = (folder: string) => statOf(picturePath(folder, 0)) !== undefined;

export function readSnapshot(folder: string): Snapshot | undefined {
  const found = examine(folder);
  if (found === "none") return undefined;
  const path = join(folder, SNAPSHOT_FILE);
  const file = displayPath(path);
  if (typeof found === "object") {
    if ("frames" in found) return found;
    throw new InputError(file, `this snapshot has format version ${found.newer}, from a newer water-fx; upgrade`);
  }
  if (found === "damaged" || /^<{7}/m.test(String(readInput(path, Infinity))))
    throw new DamagedSnapshot(file, "this snapshot is damaged, perhaps by a merge; record it again with --update");
  throw new InputError(file, "this is no snapshot of water-fx, so it is left alone; rename the preset, or give --dir");
}

function removePictures(folder: string, except: readonly number[]): void {
  for (const [frame, path] of existingFrames({ ...FRAME_NAMES, folder })) if (!except.includes(frame)) rmSync(path);
}

/** `pictures` are those to write. The other kept frames stay as they are. */
export function writeSnapshot(folder: string, snapshot: Snapshot, pictures: ReadonlyMap<number, Uint8Array>): void {
  for (const [frame, png] of pictures) writeAtomically(picturePath(folder, frame), png);
  writeAtomically(join(folder, SNAPSHOT_FILE), `${recordText({ version: VERSION, ...snapshot })}\n`);
  removePictures(folder, keptFrames(snapshot.frames.length));
}

/** Removes what a snapshot is made of, and nothing else that may be in its folder. */
export function removeSnapshot(folder: string): void {
  removePictures(folder, []);
  rmSync(join(folder, SNAPSHOT_FILE));
  if (readdirSync(folder).length === 0) rmdirSync(folder);
}

export function hasSnapshot(folder: string): boolean {
  return statOf(join(folder, SNAPSHOT_FILE)) !== undefined;
}

/** The absolute path of the preset that a snapshot was recorded from, if it can be read and names one. */
export function sourceOfSnapshot(folder: string, found = examine(folder)): string | undefined {
  return typeof found === "object" && "frames" in found && found.preset ? resolve(folder, found.preset) : undefined;
}

export interface StoredSnapshot extends Stored {
  /** A newer release's snapshot is ours, but cannot be read. */
  readonly isNewer: boolean;
}

/** The snapshots in a store. Other tools' files and links are left out. */
export function* snapshotsIn(store: string): LongWork<StoredSnapshot[]> {
  const snapshots: StoredSnapshot[] = [];
  for (const name of namesIn(store)) {
    const folder = join(store, name);
    const found = statOf(folder, lstatSync)?.isDirectory() ? examine(folder) : "none";
    const isNewer = typeof found === "object" && "newer" in found;
    if (found !== "none" && found !== "foreign" && (!isNewer || hasPictures(folder)))
      snapshots.push({ name, source: sourceOfSnapshot(folder, found), isNewer });
    yield;
  }
  return snapshots;
}
