// Where encoded bytes go: a file, a sequence of files, or a stream. Files are written under a temporary name, and
// renamed only when the whole render has succeeded.

import { RenderError, reasonOf, systemCode } from "../../errors.js";
import { displayPath } from "../../files/paths.js";
import type { Sink } from "../format.js";

/** `close` and then `commit` are called; or at any point, `discard`. */
export interface Destination extends Sink {
  /** Finishes writing, and returns the size in bytes. */
  close(): Promise<number>;
  /** Gives the result its name, and returns its files. It never yields, so no signal handler can cut it short. */
  commit(): string[];
  /** Removes whatever has not been committed. Never throws. */
  discard(): void;
}

export function writeFailure(path: string, cause: unknown): RenderError {
  return new RenderError(`cannot write ${displayPath(path)}: ${reasonOf(cause)}`, { cause });
}

/** Runs a file operation, and names the output if the system refuses. */
export function writing<T>(path: string, operation: () => T): T {
  try {
    return operation();
  } catch (cause) {
    throw systemCode(cause) === undefined ? cause : writeFailure(path, cause);
  }
}
