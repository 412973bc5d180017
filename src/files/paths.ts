import { type Stats, statSync } from "node:fs";
import { isAbsolute, relative, sep } from "node:path";

const shownAs = new Map<string, string>();

/** Has messages call a temporary file by what it is a copy of. */
export function showAs(path: string, name: string): void {
  shownAs.set(path, name);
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

/** Undefined where the path leads nowhere, for whatever reason. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
