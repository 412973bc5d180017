// A project has an edge. It is a git repository, or outside git the working directory. A search of it follows no link, and
// enters no other repository, such as a worktree or a submodule.

import { type Dirent, readdirSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { once } from "../cache.js";
import { systemCode } from "../errors.js";
import { MANIFEST_FOLDER, SNAPSHOT_FOLDER } from "../files/names.js";
import { foldersUpFrom, isWithin, statOf } from "../files/paths.js";
import { pause } from "../long-work.js";

const NOT_SEARCHED = [".git", "node_modules", MANIFEST_FOLDER];

/** A folder and those above it, as far as the first that holds one of `markers`. */
function foldersUpTo(folder: string, markers: readonly string[]): string[] {
  const folders = foldersUpFrom(folder);
  const top = folders.findIndex((above) => markers.some((marker) => statOf(join(above, marker))));
  return top < 0 ? folders : folders.slice(0, top + 1);
}

export const foldersUpToRepository = (folder: string) => foldersUpTo(folder, [".git"]);
export const foldersUpToPackage = (folder: string) => foldersUpTo(folder, [".git", "package.json"]);

/** The top of the git repository that holds a folder. In a worktree or a submodule, `.git` is a file. */
export function repositoryOf(folder: string): string | undefined {
  return foldersUpFrom(folder).find((above) => statOf(join(above, ".git")));
}

export function projectOf(folder: string): string {
  return repositoryOf(folder) ?? resolve();
}

/** The nearest folder that has a `package.json`, within the repository. */
export function packageOf(folder: string): string {
  return foldersUpToPackage(folder).at(-1) ?? folder;
}

/** Whether a folder belongs to the project in which the command runs. */
export function isInOwnProject(folder: string): boolean {
  const project = projectOf(resolve());
  return isWithin(folder, project) && projectOf(folder) === project;
}

/** What a project holds. */
export interface Listing {
  /** Its files and folders that have the name of this one. */
  namesakesOf(path: string): readonly string[];
  /** Its `__snapshots__` folders. */
  readonly stores: readonly string[];
  readonly unreadable: readonly string[];
}

export type Search = (project: string) => Promise<Listing>;

/** A preset may change its extension between `.json` and `.jsonc`. A picture is looked for under its whole name. */
const searchKey = (name: string) => name.normalize("NFC").replace(/\.jsonc?$/i, ".json");

async function walk(project: string, signal: AbortSignal | undefined): Promise<Listing> {
  const byName = new Map<string, string[]>();
  const stores: string[] = [];
  const unreadable: string[] = [];
  const folders = [project];
  for (const folder of folders) {
    await pause(signal);
    let items: Dirent[] = [];
    try {
      items = readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      if (systemCode(error) !== "ENOENT") unreadable.push(folder);
    }
    if (folder !== project && items.some(({ name }) => name === ".git")) continue;
    for (const item of items.filter(({ name }) => !NOT_SEARCHED.includes(name))) {
      const path = join(folder, item.name);
      if (item.isDirectory()) (item.name === SNAPSHOT_FOLDER ? stores : folders).push(path);
      const namesakes = byName.get(searchKey(item.name)) ?? [];
      byName.set(searchKey(item.name), namesakes);
      namesakes.push(path);
    }
  }
  return { namesakesOf: (path) => byName.get(searchKey(basename(path))) ?? [], stores, unreadable };
}

/** Returns the search of one run, which walks each project at most once. */
export function createSearch(signal: AbortSignal | undefined): Search {
  const listings = new Map<string, Promise<Listing>>();
  return (project) => once(listings, project, () => walk(project, signal));
}
