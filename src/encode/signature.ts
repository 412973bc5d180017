// Every picture and video that water-fx writes holds a short signature, so a later run can tell it from a user's file.
// The signature is a hash of the rest of the file. Tools copy comments and tags, but after any edit the hash is wrong.

import type { Hash } from "node:crypto";
import { addFile } from "../files/hash-files.js";
import type { Sink } from "../files/output/destination.js";
import { statOf } from "../files/paths.js";
import { readPart } from "../files/read.js";
import { startSha256 } from "../hash.js";
import { LIMITS } from "../limits.js";

const PREFIX = "water-fx sum ";
const DIGITS = 16;
export const SIGNATURE_BYTES = PREFIX.length + DIGITS + 1;

/** A PNG has the checksum of the signature right after it, so the hash cannot cover those bytes. */
const CHECKSUM_BYTES = 4;

/** A signature lies within this many bytes of the end. In a GIF it stands before the last frame. */
const TAIL_BYTES = 64;
const GIF_TAIL_BYTES = 2 * LIMITS.scaledPixels;

/** `before` is the hash of all the bytes before the signature, and `after` are those that follow it. */
export function signatureBetween(before: Hash, after: Uint8Array = new Uint8Array()): Buffer {
  const sum = before.update(`${after.length};`).update(after.subarray(CHECKSUM_BYTES)).digest("hex");
  return Buffer.from(`${PREFIX}${sum.slice(0, DIGITS)};`);
}

function tailOf(path: string, length: number): { start: number; tail: Buffer } {
  const size = statOf(path)?.size ?? 0;
  const start = Math.max(0, size - length);
  return { start, tail: readPart(path, start, size - start) };
}

/** Whether a file is just as water-fx wrote it. */
export function isSigned(path: string): boolean {
  const isGif = String(readPart(path, 0, 3)) === "GIF";
  const { start, tail } = tailOf(path, isGif ? GIF_TAIL_BYTES : TAIL_BYTES);
  const at = tail.lastIndexOf(PREFIX);
  if (at < 0) return false;
  const right = signatureBetween(addFile(startSha256(), path, start + at), tail.subarray(at + SIGNATURE_BYTES));
  return right.equals(tail.subarray(at, at + SIGNATURE_BYTES));
}

/** Release 1.5.0 signed with the signature's own offset, which misses an edit that keeps the file's length. */
export function isSignedByOffset(path: string): boolean {
  const { start, tail } = tailOf(path, TAIL_BYTES);
  const at = tail.lastIndexOf("water-fx ");
  return at >= 0 && tail.indexOf(`water-fx ${start + at};`) === at;
}

/** A sink that keeps the hash of what has been written to it. */
export interface HashingSink extends Sink {
  readonly hash: Hash;
}

export function hashing(sink: Sink): HashingSink {
  const hash = startSha256();
  return {
    hash,
    scratchFile: sink.scratchFile,
    write(bytes) {
      hash.update(bytes);
      return sink.write(bytes);
    },
  };
}
