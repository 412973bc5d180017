// Where encoded bytes go: a file, a sequence of files, or a stream. Files are written under a temporary name, and
// renamed only when the whole render has succeeded.

import { RenderError, reasonOf, systemCode } from "../../errors.js";
import { displayPath } from "../paths.js";

/** Where an encoder puts its result. It uses one of the two methods, not both. */
export interface Sink {
  /** The caller may reuse `bytes` once this resolves. For a sequence, each call is one file. */
  write(bytes: Uint8Array): void | Promise<void>;
  /** The path of a file to write instead, for an encoder that must seek. */
  scratchFile(): string;
}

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
