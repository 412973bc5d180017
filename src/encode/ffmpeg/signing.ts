// Adds the signature to a file that ffmpeg has written, in an element that players skip.

import { closeSync, fstatSync, openSync, writeSync } from "node:fs";
import { findBox } from "../../files/boxes.js";
import { statOf } from "../../files/paths.js";
import { readPart } from "../../files/read.js";
import { signatureAt } from "../signature.js";

export type Container = "mp4" | "webm" | "webp";

/** Bytes, and where in the file they go. */
type Patch = readonly [position: number, bytes: Buffer];

const SEGMENT_ID = Buffer.from("18538067", "hex");
const VOID_ID = 0xec;

const PATCHES: Record<Container, (size: number, head: Buffer) => Patch[]> = {
  /** A `free` box. MOV has the same boxes. */
  mp4(size) {
    const box = Buffer.concat([Buffer.from("\0\0\0\0free"), signatureAt(size + 8)]);
    box.writeUInt32BE(box.length);
    return [[size, box]];
  },
  /** A Void element at the end of the segment, whose length ffmpeg writes in eight bytes. */
  webm(size, head) {
    const text = signatureAt(size + 2);
    const element = Buffer.concat([Buffer.of(VOID_ID, 0x80 | text.length), text]);
    const lengthAt = head.indexOf(SEGMENT_ID) + SEGMENT_ID.length;
    head.writeBigUInt64BE(head.readBigUInt64BE(lengthAt) + BigInt(element.length), lengthAt);
    return [
      [0, head],
      [size, element],
    ];
  },
  /** A chunk of an unknown type. Chunks have an even length, and the RIFF header counts them. */
  webp(size, head) {
    const text = signatureAt(size + 8);
    const chunk = Buffer.concat([Buffer.from("WTFX\0\0\0\0"), text, Buffer.alloc(text.length & 1)]);
    chunk.writeUInt32LE(text.length, 4);
    head.writeUInt32LE(size + chunk.length - 8, 4);
    return [
      [0, head],
      [size, chunk],
    ];
  },
};

export function sign(file: string, container: Container): void {
  const head = readPart(file, 0, 128);
  const descriptor = openSync(file, "r+");
  try {
    for (const [position, bytes] of PATCHES[container](fstatSync(descriptor).size, head))
      for (let done = 0; done < bytes.length; ) done += writeSync(descriptor, bytes, done, undefined, position + done);
  } finally {
    closeSync(descriptor);
  }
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
  const samples = findBox(read, whole, "moov", "trak", "mdia", "minf", "stbl", "stsd");
  const meta = findBox(read, whole, "moov", "udta", "meta");
  const tags = meta && findBox(read, { ...meta, start: meta.start + 4 }, "ilst");
  if (!samples || !tags || tags.end > tags.start) return false;
  const bits = [...read(samples.start, 256)].map((byte) => byte.toString(2).padStart(8, "0")).join("");
  return bits.includes(COLOUR_BITS);
}
