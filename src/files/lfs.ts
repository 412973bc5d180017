// A clone that was made without Git LFS has a short text, called a pointer, in the place of each large file.

import { statOf } from "./paths.js";
import { readPart } from "./read.js";

const LONGEST_POINTER = 1024;

export const NOT_FETCHED =
  "it is a Git LFS pointer, not the file itself; run `git lfs pull`, or in GitHub Actions give actions/checkout `lfs: true`";

/** The SHA-256 of the file that a pointer stands for. Undefined for any other file. */
export function lfsPointerTo(path: string): string | undefined {
  const stats = statOf(path);
  if (!stats?.isFile() || stats.size > LONGEST_POINTER) return undefined;
  return /^version https:\/\/git-lfs.*^oid sha256:(\w+)/ms.exec(String(readPart(path, 0, LONGEST_POINTER)))?.[1];
}
