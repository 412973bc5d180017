// A snapshot is a folder: one file of hashes, a line a frame, and a few frames as PNG to look at.

import { readdirSync, readFileSync, rmdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { array, number, object, optional, safeParse, string, tuple } from "valibot";
import { writeAtomically } from "../encode/output/file.js";
import { existingFrames, FRAME_NAMES, frameName } from "../encode/output/numbering.js";
import { InputError } from "../errors.js";
import { SNAPSHOT_FILE } from "../files/names.js";
import { displayPath, namesIn, statOf } from "../files/paths.js";

const VERSION = 1;

export interface Snapshot {
  /** The preset's path from the snapshot's folder, unless it is built in. */
  readonly preset?: string;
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
  width: number(),
  height: number(),
  scale: tuple([number(), number()]),
  fps: optional(number()),
  plays: optional(number()),
  frames: array(string()),
});

/** A snapshot that `--update` may replace without loss. */
export class DamagedSnapshot extends InputError {}

export function picturePath(folder: string, frame: number): string {
  return join(folder, frameName(frame));
}

export function readSnapshot(folder: string): Snapshot | undefined {
  const path = join(folder, SNAPSHOT_FILE);
  if (!statOf(path)) return undefined;
  let stored: { version?: unknown } | undefined;
  try {
    stored = JSON.parse(readFileSync(path, "utf8").replace(/^\ufeff/, ""));
  } catch {
    // Reported below, like any other damage.
  }
  if (typeof stored?.version === "number" && stored.version > VERSION) {
    throw new InputError(
      displayPath(path),
      `this snapshot has format version ${stored.version}, from a newer water-fx; upgrade`,
    );
  }
  const parsed = safeParse(STORED, stored);
  if (parsed.success && stored?.version === VERSION) return parsed.output;
  throw new DamagedSnapshot(
    displayPath(path),
    "this snapshot is damaged, perhaps by a merge; record it again with --update",
  );
}

function removePictures(folder: string, except: readonly number[]): void {
  for (const [frame, path] of existingFrames({ ...FRAME_NAMES, folder })) if (!except.includes(frame)) rmSync(path);
}

export function writeSnapshot(folder: string, snapshot: Snapshot, pictures: ReadonlyMap<number, Uint8Array>): void {
  for (const [frame, png] of pictures) writeAtomically(picturePath(folder, frame), png);
  writeAtomically(join(folder, SNAPSHOT_FILE), `${JSON.stringify({ version: VERSION, ...snapshot }, null, 2)}\n`);
  removePictures(folder, [...pictures.keys()]);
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

export function snapshotNames(root: string): string[] {
  return namesIn(root).filter((name) => hasSnapshot(join(root, name)));
}

/** The absolute path of the preset that a snapshot was recorded from, if it can be read and names one. */
export function sourceOfSnapshot(folder: string): string | undefined {
  try {
    const preset = readSnapshot(folder)?.preset;
    return preset && resolve(folder, preset);
  } catch {
    return undefined;
  }
}
