// Delete only on evidence, and pass only what was checked. Snapshots and manifest records name their preset, so a run
// can tell which of them it has not made. A preset that is missing from its recorded path may only have moved, so it
// counts as gone only if the project has no file of its name. With `--strict` the user says that the command names
// everything, and no more evidence is needed.

import { renameSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, resolve } from "node:path";
import { splitFragment } from "../files/fragment.js";
import { writing } from "../files/output/destination.js";
import { foldersUpFrom, homeFolder, isWithin, nameOnDisk, portablePath, statOf } from "../files/paths.js";
import { openWad } from "../pictures/indexed/wad.js";
import { builtinPresetNames, isBuiltinPreset } from "../preset/paths.js";
import type { Preset } from "../preset/preset.js";
import type { Entry } from "./discover.js";
import { projectOf, repositoryOf, type Search } from "./project.js";

/** Something stored for a preset. */
export interface Stored {
  readonly name: string;
  /** The absolute path that it was made from, if that was recorded. */
  readonly source: string | undefined;
}

/** What is known of something stored that a run has not made. */
export interface Verdict {
  /** With `unnamed`, its preset is where it was, but a strict run does not make this. With `unknown`, a folder could not be read. */
  readonly cause: "gone" | "moved" | "unnamed" | "unknown";
  /** A file that may be its preset, if that has moved. */
  readonly movedTo?: string;
  readonly unreadable?: string;
  readonly mayRemove: boolean;
}

export interface Run {
  readonly entries: readonly Entry[];
  /** The folder of the snapshots or the media. */
  readonly store: string;
  readonly strict?: boolean;
  readonly search: Search;
}

/** The path of a preset's file from `folder`, or undefined for a built-in preset. */
export function sourceFrom(folder: string, { sources: [source] }: Preset): string | undefined {
  return isBuiltinPreset(source) ? undefined : portablePath(folder, source);
}

/** Where a preset may have moved to: within its project. Outside git, that may be any folder that holds it and its store. */
function projectAround(source: string, store: string): string {
  const shared = foldersUpFrom(dirname(source)).find((above) => isWithin(store, above)) ?? dirname(source);
  const holdsOtherProjects = dirname(shared) === shared || isWithin(homeFolder() ?? "", shared) || shared === tmpdir();
  const wider = holdsOtherProjects ? dirname(source) : shared;
  return repositoryOf(dirname(source)) ?? (isWithin(wider, resolve()) ? resolve() : wider);
}

/** A texture is there unless its WAD is gone, or can be read and lacks it. */
function isThere(source: string): boolean {
  const { file, name } = splitFragment(source);
  try {
    return statOf(file) !== undefined && (name === undefined || !openWad(file).faultOf(name));
  } catch {
    return true;
  }
}

/** What to search the project for. A texture moves with its WAD. */
function lostFileOf({ name, source = `${name}.json` }: Stored): string {
  const { file } = splitFragment(source);
  return statOf(file) ? source : file;
}

/** Judges what a run has not made. Whatever it need not mention is left out. */
export async function judge<T extends Stored>(unmade: readonly T[], run: Run): Promise<(T & Verdict)[]> {
  const { entries, store, search, strict = false } = run;
  const named = new Set(entries.filter(({ missing }) => !missing).map(({ name }) => name.normalize("NFC")));
  const isAtHand = ({ name, source }: Stored) =>
    named.has(name.normalize("NFC")) || (source ? isThere(source) : builtinPresetNames().includes(name));
  const lost = new Set(unmade.filter((stored) => !isAtHand(stored)));
  // Release 1.0.0 recorded no path, so such a preset is looked for round those that the command names.
  const near = entries.find(({ path }) => !isBuiltinPreset(path))?.path ?? store;
  const projects = [...lost].flatMap(({ source }) => [projectOf(resolve()), projectAround(source ?? near, store)]);
  const listings = await Promise.all([...new Set(projects)].map(search));
  const [unreadable] = listings.flatMap((listing) => listing.unreadable);
  // A mistyped operand must not make a strict run delete all that it should have named.
  const namesEverything = strict && !unreadable && !entries.some(({ missing }) => missing);
  return unmade.flatMap((stored): (T & Verdict)[] => {
    if (!lost.has(stored)) return strict ? [{ ...stored, cause: "unnamed", mayRemove: namesEverything }] : [];
    if (unreadable) return [{ ...stored, cause: "unknown", unreadable, mayRemove: false }];
    const [movedTo] = listings.flatMap(({ namesakesOf }) => namesakesOf(lostFileOf(stored)));
    if (!movedTo) return [{ ...stored, cause: "gone", mayRemove: true }];
    // A preset with no recorded path has not been seen to move.
    return stored.source || strict ? [{ ...stored, cause: "moved", movedTo, mayRemove: namesEverything }] : [];
  });
}

/** The name under which the system finds what is stored at `path`. On Windows and macOS its letter case may differ. */
export function storedName(path: string): string {
  return nameOnDisk(path).normalize("NFC");
}

export function isSpeltOtherwise(path: string): boolean {
  return storedName(path) !== basename(path).normalize("NFC");
}

/** Follows a preset whose name has changed only in letter case, so that Linux finds what is stored for it too. */
export function respell(path: string): void {
  if (!isSpeltOtherwise(path)) return;
  // Some systems take a rename that changes only the case for none at all.
  const between = `${path}.renamed-${process.pid}`;
  writing(path, () => {
    renameSync(path, between);
    renameSync(between, path);
  });
}
