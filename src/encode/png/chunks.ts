import type { Hash } from "node:crypto";
import zlib from "node:zlib";
import type { Size } from "../../raster/bitmap.js";
import type { Clip } from "../format.js";
import { SIGNATURE_BYTES, signatureBetween } from "../signature.js";

const MAGIC = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
const TRUE_COLOUR = 2;
const TRUE_COLOUR_WITH_ALPHA = 6;
const INDEXED_COLOUR = 3;

/** Node before 20.15 has no crc32, but gzip's trailer holds the same sum. */
function crc32(bytes: Uint8Array): number {
  if (typeof zlib.crc32 === "function") return zlib.crc32(bytes);
  const stored = zlib.gzipSync(bytes, { level: 0 });
  return stored.readUInt32LE(stored.length - 8);
}

/** Big-endian 32-bit numbers. */
export function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 4);
  for (const [index, value] of values.entries()) bytes.writeUInt32BE(value, index * 4);
  return bytes;
}

export function chunk(type: string, ...parts: Uint8Array[]): Buffer {
  const bytes = Buffer.concat([words(0), Buffer.from(type, "latin1"), ...parts, words(0)]);
  bytes.writeUInt32BE(bytes.length - 12, 0);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** All of an 8-bit PNG that comes before its pixels. */
export function pngHead(
  { width, height }: Size,
  { palette, transparent, transparentIndex = 0 }: Pick<Clip, "palette" | "transparent" | "transparentIndex">,
): Buffer {
  const header = chunk(
    "IHDR",
    words(width, height),
    Uint8Array.of(8, palette ? INDEXED_COLOUR : transparent ? TRUE_COLOUR_WITH_ALPHA : TRUE_COLOUR, 0, 0, 0),
  );
  if (!palette) return Buffer.concat([MAGIC, header]);
  const alphas = transparent ? [chunk("tRNS", new Uint8Array(transparentIndex + 1).fill(255, 0, -1))] : [];
  return Buffer.concat([MAGIC, header, chunk("PLTE", Uint8Array.from(palette.flat())), ...alphas]);
}

/** A text chunk that holds the signature, and the last chunk. `before` is the hash of the file so far. */
export function pngEnd(before: Hash): Buffer {
  const keyword = Buffer.from("Software\0");
  const end = chunk("IEND");
  const textHead = Buffer.concat([words(keyword.length + SIGNATURE_BYTES), Buffer.from("tEXt"), keyword]);
  const signature = signatureBetween(before.copy().update(textHead), Buffer.concat([words(0), end]));
  return Buffer.concat([chunk("tEXt", keyword, signature), end]);
}
