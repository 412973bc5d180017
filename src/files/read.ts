// Reads input files. Each read has a size limit, and each failure is an InputError that names the file.

import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { InputError, reasonOf, type Warn } from "../errors.js";
import { LIMITS } from "../limits.js";
import { decodeText } from "../text/decode.js";
import { formatBytes } from "../text/numbers.js";
import { isLfsPointer, NOT_FETCHED } from "./lfs.js";
import { displayPath } from "./paths.js";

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
    const bytes = readFileSync(path);
    if (isLfsPointer(bytes)) throw new InputError(file, NOT_FETCHED);
    return bytes;
  } catch (cause) {
    throw cause instanceof InputError ? cause : new InputError(file, `cannot read it: ${reasonOf(cause)}`, { cause });
  }
}

export function readText(path: string, warn: Warn): string {
  return decodeText(readInput(path, LIMITS.textBytes), displayPath(path), warn);
}

/** The value in a JSON file that water-fx keeps. Undefined where it is missing or damaged. */
export function readJson(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, "utf8").replace(/^\ufeff/, ""));
  } catch {
    return undefined;
  }
}

/** Reads part of a file. It is shorter than `length` where the file ends first. */
export function readPart(path: string, position: number, length: number): Buffer {
  try {
    const descriptor = openSync(path, "r");
    try {
      const bytes = Buffer.alloc(length);
      return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position));
    } finally {
      closeSync(descriptor);
    }
  } catch (cause) {
    throw new InputError(displayPath(path), `cannot read it: ${reasonOf(cause)}`, { cause });
  }
}
