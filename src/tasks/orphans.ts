// Delete only on evidence, and pass only what was checked. Snapshots and manifest records name their preset, so a run
// can tell which of them it has not made. A preset that is missing from its recorded path may only have moved, so it
// counts as gone only if the project has no file of its name. With `--strict` the user says that the command names
// everything, and no more evidence is needed.

import { renameSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { glob } from "tinyglobby";
import { writing } from "../encode/output/destination.js";
import { foldersUpFrom, isWithin, nameOnDisk, portablePath, statOf } from "../files/paths.js";
import { builtinPresetNames, isBuiltinPreset } from "../preset/paths.js";
import type { Preset } from "../preset/preset.js";
import { type Entry, IGNORED } from "./discover.js";

const SEARCH_DEPTH = 12;

/** Something stored for a preset. */
export interface Stored {
  readonly name: string;
  /** The absolute path that it was made from, if that was recorded. */
  readonly source: string | undefined;
}

/** What is known of something stored that a run has not made. */
export interface Verdict {
  /** With `unnamed`, its preset is where it was, but a strict run does not make this. */
  readonly cause: "gone" | "moved" | "unnamed";
  /** A file that may be its preset, if that has moved. */
  readonly movedTo?: string;
  readonly mayRemove: boolean;
}

export interface Run {
  readonly entries: readonly Entry[];
  /** The folder of the snapshots or the media. */
  readonly store: string;
  readonly strict?: boolean;
}

/** The path of a preset's file from `folder`, or undefined for a built-in preset. */
export function sourceFrom(folder: string, { sources: [source] }: Preset): string | undefined {
  return isBuiltinPreset(source) ? undefined : portablePath(folder, source);
}

/** The top of the git repository that holds a folder. */
export function repositoryOf(folder: string): string | undefined {
  return foldersUpFrom(folder).find((above) => statOf(join(above, ".git")));
}

/** Everything in some folders that matches a pattern, leaving out installed packages. */
export async function search(
  folders: readonly string[],
  pattern: string,
  ignore: readonly string[],
): Promise<string[]> {
  const options = { absolute: true, dot: true, onlyFiles: false, expandDirectories: false, deep: SEARCH_DEPTH };
  const found = await Promise.all(
    folders.map((cwd) => glob(pattern, { ...options, cwd, ignore: [...ignore, "**/node_modules/**", "**/.git/**"] })),
  );
  return found
    .flat()
    .map((path) => resolve(path))
    .sort();
}

/** Where presets may have been moved to: the repository, and whatever holds both the store and a preset. */
function foldersToSearch(sources: readonly string[], { entries, store }: Run): string[] {
  const presets = [...sources, ...entries.map(({ path }) => path).filter((path) => !isBuiltinPreset(path))];
  const near = [...new Set(presets.map(dirname))].flatMap((folder) => [
    folder,
    foldersUpFrom(folder).find((above) => isWithin(dirname(store), above)) ?? folder,
  ]);
  const holdsOtherProjects = (folder: string) =>
    dirname(folder) === folder || isWithin(homedir(), folder) || folder === tmpdir();
  const wider = [repositoryOf(resolve()) ?? resolve(), ...near];
  const all = [...new Set([resolve(), ...wider.filter((folder) => !holdsOtherProjects(folder))])];
  return all.filter((folder) => !all.some((other) => other !== folder && isWithin(folder, other)));
}

/** A preset may change its extension between `.json` and `.jsonc`. A picture is looked for under its whole name. */
const searchKey = (file: string) =>
  basename(file)
    .normalize("NFC")
    .replace(/\.jsonc?$/i, ".json");

/** Judges what a run has not made. Whatever it need not mention is left out. */
export async function judge<T extends Stored>(unmade: readonly T[], run: Run): Promise<(T & Verdict)[]> {
  const { entries, strict = false } = run;
  const named = new Set(entries.filter(({ missing }) => !missing).map(({ name }) => name.normalize("NFC")));
  const isAtHand = ({ name, source }: Stored) =>
    named.has(name.normalize("NFC")) || (source ? statOf(source) !== undefined : builtinPresetNames().includes(name));
  const lost = unmade.filter((stored) => !isAtHand(stored));
  const sources = lost.flatMap(({ source }) => source ?? []);
  const paths = lost.length > 0 ? await search(foldersToSearch(sources, run), "**/*", IGNORED) : [];
  const files = new Map(paths.map((path) => [searchKey(path), path]));
  // A mistyped operand must not make a strict run delete all that it should have named.
  const namesEverything = strict && !entries.some(({ missing }) => missing);
  return unmade.flatMap((stored): (T & Verdict)[] => {
    if (!lost.includes(stored)) return strict ? [{ ...stored, cause: "unnamed", mayRemove: namesEverything }] : [];
    const movedTo = files.get(searchKey(stored.source ?? `${stored.name}.json`));
    if (!movedTo) return [{ ...stored, cause: "gone", mayRemove: true }];
    // Release 1.0.0 recorded no path, so such a preset has not been seen to move.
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
