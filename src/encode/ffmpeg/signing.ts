// Adds the signature to a file that ffmpeg has written, in an element that players skip.

import { appendFileSync, writeFileSync } from "node:fs";
import { boxesIn, findBox } from "../../files/boxes.js";
import { addFile } from "../../files/hash-files.js";
import { statOf } from "../../files/paths.js";
import { readPart } from "../../files/read.js";
import { startSha256 } from "../../hash.js";
import { SIGNATURE_BYTES, signatureBetween } from "../signature.js";

const SEGMENT_ID = Buffer.from("18538067", "hex");
const VOID_ID = 0xec;

/** Ends a file with `head`, the signature and `after`. */
export function appendSignature(file: string, head: Uint8Array, after = new Uint8Array()): void {
  const signature = signatureBetween(addFile(startSha256(), file).update(head), after);
  appendFileSync(file, Buffer.concat([head, signature, after]));
}

/** A `free` box. MOV has the same boxes. */
export function signMp4(file: string): void {
  const head = Buffer.from("\0\0\0\0free");
  head.writeUInt32BE(head.length + SIGNATURE_BYTES);
  appendSignature(file, head);
}

/** A Void element at the end of the segment, whose length ffmpeg writes in eight bytes. */
export function signWebm(file: string): void {
  const head = Uint8Array.of(VOID_ID, 0x80 | SIGNATURE_BYTES);
  const start = readPart(file, 0, 128);
  const lengthAt = start.indexOf(SEGMENT_ID) + SEGMENT_ID.length;
  start.writeBigUInt64BE(start.readBigUInt64BE(lengthAt) + BigInt(head.length + SIGNATURE_BYTES), lengthAt);
  writeFileSync(file, start, { flag: "r+" });
  appendSignature(file, head);
}

/** In H.264's parameter set: BT.709's primaries, sRGB's transfer curve, BT.709's matrix, and centred chroma. */
const COLOUR_BITS = ["00000001", "00001101", "00000001", "1", "010", "010"].join("");

/**
 * Releases before 1.5.0 wrote no signature. Their MP4s are known by x264's colour settings, which no camera has, and by
 * an empty list of tags: a tool that copies the stream into a new file adds its own name there.
 */
export function isUnsignedOwnMp4(path: string): boolean {
  const read = (position: number, length: number) => readPart(path, position, length);
  const whole = { start: 0, end: statOf(path)?.size ?? 0 };
  // A file whose signature no longer holds has been edited.
  if (read(Math.max(0, whole.end - SIGNATURE_BYTES), SIGNATURE_BYTES).includes("water-fx ")) return false;
  if ([...boxesIn(read, whole)].some(({ start }) => String(read(start, 9)) === "water-fx ")) return false;
  const samples = findBox(read, whole, "moov", "trak", "mdia", "minf", "stbl", "stsd");
  const meta = findBox(read, whole, "moov", "udta", "meta");
  const tags = meta && findBox(read, { ...meta, start: meta.start + 4 }, "ilst");
  if (!samples || !tags || tags.end > tags.start) return false;
  const bits = [...read(samples.start, 256)].map((byte) => byte.toString(2).padStart(8, "0")).join("");
  return bits.includes(COLOUR_BITS);
}
