import { readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, extname, isAbsolute, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { systemCode, UsageError } from "../errors.js";

const shownAs = new Map<string, string>();

/** Has messages call a temporary file by what it is a copy of. */
export function showAs(path: string, name: string): void {
  shownAs.set(path, name);
}

export function isTemporary(path: string): boolean {
  return shownAs.has(path);
}

/** A path as messages show it: relative to the working directory where it lies below it. */
export function displayPath(path: string): string {
  const name = shownAs.get(path);
  if (name) return name;
  if (!isAbsolute(path)) return path;
  const near = relative(process.cwd(), path);
  return near.split(sep)[0] === ".." || isAbsolute(near) ? path : near || ".";
}

/** A relative path with forward slashes, for files that are read on any system. */
export function portablePath(from: string, to: string): string {
  return relative(from, to).split(sep).join("/");
}

/** Undefined where the path leads nowhere, for whatever reason. With `lstatSync`, a link counts as itself. */
export function statOf(path: string, stat = statSync): Stats | undefined {
  try {
    return stat(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Whether nothing is at a path. That is not known where a folder on the way cannot be read. */
export function isGone(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false }) === undefined;
  } catch (error) {
    return systemCode(error) === "ENOTDIR";
  }
}

/** The same for every spelling of a path, whether or not its last parts exist yet. */
export function canonicalPath(path: string): string {
  if (statOf(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : join(canonicalPath(dirname(path)), basename(path));
}

/** Undefined for a user who has none, as in a container. */
export function homeFolder(): string | undefined {
  try {
    return homedir() || undefined;
  } catch {
    return undefined;
  }
}

/** The form in which Windows and macOS compare file names. */
export function caseless(name: string): string {
  return name.normalize("NFC").toLowerCase();
}

/** An absolute path, with each name in the letter case that it has on disk. Windows and macOS open it in any case. */
export function asOnDisk(path: string): string {
  return dirname(path) === path ? path : join(asOnDisk(dirname(path)), nameOnDisk(path));
}

/** The same for only the last name of a path. */
export function nameOnDisk(path: string): string {
  const [folder, name] = [dirname(path), basename(path)];
  const otherCase = name === name.toLowerCase() ? name.toUpperCase() : name.toLowerCase();
  if (otherCase === name || !statOf(join(folder, otherCase))) return name;
  const names = namesIn(folder);
  const stored = names.includes(name) ? name : names.find((other) => caseless(other) === caseless(name));
  return (statOf(path) && stored) ?? name;
}

/** The names in a folder, in order. There are none where it cannot be read. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** A folder and those above it, nearest first. */
export function foldersUpFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
}

/** A file's name without its extension. Presets, snapshots and outputs are named by it. */
export function stemOf(path: string): string {
  return basename(path, extname(path));
}

/** Whether a path is a folder, or lies below it. */
export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(join(folder, sep));
}

/** The path that a file URL stands for. Any other text is a path already. */
export function pathFrom(source: string | URL): string {
  if (typeof source === "string" && !source.startsWith("file://")) return source;
  if (String(source).startsWith("file:")) return fileURLToPath(source);
  throw new UsageError(
    `expected a name, a path or a file URL; found ${source instanceof URL ? source.protocol : typeof source}`,
  );
}
