// Completes the WebP file that ffmpeg has written: its frames' durations and blending, and the signature.

import { readFileSync, writeFileSync } from "node:fs";
import type { Size } from "../../raster/bitmap.js";
import { SIGNATURE_BYTES } from "../signature.js";
import { appendSignature } from "./signing.js";

const RIFF_BYTES = 12;
const LONGEST_DURATION = 0xff_ffff;
/** From the start of an ANMF chunk to its 24-bit duration, and to its flags. */
const DURATION_OFFSET = 20;
const FRAME_FLAGS_OFFSET = 23;
const DO_NOT_BLEND = 2;
/** From the start of the file to the flags of its VP8X chunk. */
const FEATURES_OFFSET = 20;
const HAS_EXIF = 0x08;
const HAS_ALPHA = 0x10;

export interface WebpFacts extends Size {
  readonly milliseconds: number;
  /** Whether the encoder has written every frame whole. */
  readonly hasWholeFrames: boolean;
}

/**
 * libwebp guesses how long the last frame lasts, and this makes the total right. ffmpeg has whole frames blended over the
 * last, which would leave trails where they are transparent, and this turns that off.
 */
function mendFrames(bytes: Buffer, { milliseconds, hasWholeFrames }: WebpFacts): void {
  let last: { at: number; start: number } | undefined;
  let elapsed = 0;
  for (let at = RIFF_BYTES; at + 8 <= bytes.length; ) {
    if (bytes.toString("latin1", at, at + 4) === "ANMF") {
      if (hasWholeFrames) bytes[at + FRAME_FLAGS_OFFSET] = DO_NOT_BLEND;
      last = { at, start: elapsed };
      elapsed += bytes.readUIntLE(at + DURATION_OFFSET, 3);
    }
    const length = bytes.readUInt32LE(at + 4);
    at += 8 + length + (length & 1);
  }
  if (last)
    bytes.writeUIntLE(Math.max(1, Math.min(LONGEST_DURATION, milliseconds - last.start)), last.at + DURATION_OFFSET, 3);
}

/** Only a file that starts with a VP8X chunk may hold metadata, and a still has none. */
function inExtendedFormat(bytes: Buffer, { width, height }: Size): Buffer {
  const first = bytes.toString("latin1", RIFF_BYTES, RIFF_BYTES + 4);
  if (first === "VP8X") return bytes;
  const chunk = Buffer.alloc(18);
  chunk.write("VP8X");
  chunk.writeUInt32LE(chunk.length - 8, 4);
  // A lossless picture says in the fifth byte of its header whether it has alpha, with the same bit.
  chunk[8] = first === "VP8L" ? bytes[RIFF_BYTES + 12] & HAS_ALPHA : 0;
  chunk.writeUIntLE(width - 1, 12, 3);
  chunk.writeUIntLE(height - 1, 15, 3);
  return Buffer.concat([bytes.subarray(0, RIFF_BYTES), chunk, bytes.subarray(RIFF_BYTES)]);
}

/** An EXIF chunk up to the text of its one tag, Software. */
function exifHead(textBytes: number): Buffer {
  const tiffHeader = "49492a0008000000";
  const directory = "0100 3101 0200 00000000 1a000000 00000000".replaceAll(" ", "");
  const head = Buffer.concat([Buffer.from("EXIF\0\0\0\0"), Buffer.from(tiffHeader + directory, "hex")]);
  head.writeUInt32LE(head.length - 8 + textBytes, 4);
  head.writeUInt32LE(textBytes, 22);
  return head;
}

export function completeWebp(file: string, facts: WebpFacts): void {
  const bytes = inExtendedFormat(readFileSync(file), facts);
  mendFrames(bytes, facts);
  // The text ends with a NUL, and a chunk has an even length.
  const after = new Uint8Array(2 - (SIGNATURE_BYTES & 1));
  const head = exifHead(SIGNATURE_BYTES + after.length);
  bytes[FEATURES_OFFSET] |= HAS_EXIF;
  bytes.writeUInt32LE(bytes.length - 8 + head.length + SIGNATURE_BYTES + after.length, 4);
  writeFileSync(file, bytes);
  appendSignature(file, head, after);
}
