import type { Hash } from "node:crypto";
import { startSha256 } from "../hash.js";
import { statOf } from "./paths.js";
import { readPart } from "./read.js";

const PART_BYTES = 1 << 20;

/** Adds the first `length` bytes of a file to a hash. */
export function addFile(hash: Hash, path: string, length = statOf(path)?.size ?? 0): Hash {
  for (let at = 0; at < length; at += PART_BYTES) hash.update(readPart(path, at, Math.min(PART_BYTES, length - at)));
  return hash;
}

/** The SHA-256 of some files' bytes, one after another. Undefined where one of them is missing. */
export function hashFiles(paths: readonly string[]): string | undefined {
  if (!paths.every((path) => statOf(path)?.isFile())) return undefined;
  return paths.reduce((hash, path) => addFile(hash, path), startSha256()).digest("hex");
}
