// A clone that was made without Git LFS has a short text, called a pointer, in the place of each large file.

import { readFileSync } from "node:fs";
import { statOf } from "./paths.js";

const LONGEST_POINTER = 1024;

export const NOT_FETCHED =
  "it is a Git LFS pointer, not the file itself; run `git lfs pull`, or in GitHub Actions give actions/checkout `lfs: true`";

export function isLfsPointer(bytes: Buffer): boolean {
  return bytes.toString("latin1", 0, 23) === "version https://git-lfs";
}

/** The SHA-256 of the file that a pointer stands for. Undefined for any other file. */
export function lfsPointerTo(path: string): string | undefined {
  const stats = statOf(path);
  const bytes = stats?.isFile() && stats.size <= LONGEST_POINTER && readFileSync(path);
  return bytes && isLfsPointer(bytes) ? /^oid sha256:(\w+)/m.exec(String(bytes))?.[1] : undefined;
}
