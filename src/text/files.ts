import { readFileSync, type Stats, statSync } from "node:fs";
import { isAbsolute, relative, sep } from "node:path";
import { InputError, reasonOf, type Warn } from "../errors.js";
import { LIMITS } from "../limits.js";
import { decodeText } from "./decode.js";
import { formatBytes } from "./numbers.js";

/** A path as messages show it: relative to the working directory where it lies below it. */
export function displayPath(path: string): string {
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

export function tooLarge(file: string, limit: number): InputError {
  return new InputError(file, `the file is too large: the limit is ${formatBytes(limit)}`);
}

/** Reads a regular file. A device or a pipe is refused, since it might never end. */
export function readInput(path: string, limit: number): Buffer {
  const file = displayPath(path);
  try {
    const stats = statSync(path);
    if (!stats.isFile())
      throw new InputError(file, stats.isDirectory() ? "a folder, not a file" : "not a regular file");
    if (stats.size > limit) throw tooLarge(file, limit);
    return readFileSync(path);
  } catch (cause) {
    throw cause instanceof InputError ? cause : new InputError(file, `cannot read it: ${reasonOf(cause)}`, { cause });
  }
}

export function readText(path: string, warn: Warn): string {
  return decodeText(readInput(path, LIMITS.textBytes), displayPath(path), warn);
}
