import type * as crypto from "node:crypto";
import { createRequire } from "node:module";

let loaded: typeof crypto | undefined;

/** Node's crypto takes milliseconds to load, so a command that hashes nothing never loads it. */
export function startSha256(): crypto.Hash {
  loaded ??= createRequire(import.meta.url)("node:crypto") as typeof crypto;
  return loaded.createHash("sha256");
}

/** In hex. */
export function sha256({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  return startSha256()
    .update(new Uint8Array(buffer, byteOffset, byteLength))
    .digest("hex");
}
