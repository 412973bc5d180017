import { inflateSync } from "node:zlib";
import type { Size } from "../raster/bitmap.js";
import { checkPixels, damaged } from "./formats.js";

interface Chunk {
  readonly type: string;
  readonly data: Buffer;
  /** With its length, type and checksum. */
  readonly whole: Buffer;
}

/** What is known of a PNG before its pixels are decoded. */
export interface PngHeader extends Size {
  /** Every complete chunk before IEND. A file may lack that marker, or carry other bytes after it. */
  readonly chunks: readonly Chunk[];
  /** Bits in a channel. */
  readonly depth: number;
  readonly bitsPerPixel: number;
  readonly indexed: boolean;
  readonly interlaced: boolean;
}

const CHANNELS: Readonly<Record<number, number>> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
const SIGNATURE = Buffer.from("89504e470d0a1a0a", "hex");
const END_CHUNK = Buffer.from("0000000049454e44ae426082", "hex");

export function readPngHeader(bytes: Buffer, file: string): PngHeader {
  if (bytes.length < 33 || bytes.toString("latin1", 12, 16) !== "IHDR") throw damaged(file, "PNG", "no header");
  if (!SIGNATURE.equals(bytes.subarray(0, 8))) throw damaged(file, "PNG", "its signature is wrong");
  const size = { width: bytes.readUInt32BE(16), height: bytes.readUInt32BE(20) };
  checkPixels(size, file);
  if (size.width === 0 || size.height === 0) throw damaged(file, "PNG", "it has no pixels");
  if (!(bytes[25] in CHANNELS) || bytes[24] > 16) throw damaged(file, "PNG", "an unknown colour type");
  const chunks: Chunk[] = [];
  for (let at = SIGNATURE.length, end = 0; at + 12 <= bytes.length; at = end) {
    end = at + 12 + bytes.readUInt32BE(at);
    const type = bytes.toString("latin1", at + 4, at + 8);
    if (end > bytes.length || type === "IEND") break;
    chunks.push({ type, data: bytes.subarray(at + 8, end - 4), whole: bytes.subarray(at, end) });
  }
  const bitsPerPixel = bytes[24] * CHANNELS[bytes[25]];
  return { ...size, chunks, depth: bytes[24], bitsPerPixel, indexed: bytes[25] === 3, interlaced: bytes[28] > 0 };
}

/** The data of each chunk of a type. */
export function chunksOf({ chunks }: PngHeader, type: string): Buffer[] {
  return chunks.filter((chunk) => chunk.type === type).map(({ data }) => data);
}

/** A well-formed file of just the chunks that are wanted. */
export function withChunks({ chunks }: PngHeader, isWanted: (type: string) => boolean): Buffer {
  return Buffer.concat([
    SIGNATURE,
    ...chunks.filter(({ type }) => isWanted(type)).map(({ whole }) => whole),
    END_CHUNK,
  ]);
}

/** Adam7's passes: first column, first row, and the steps across and down. */
const PASSES = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

/** pngjs fills missing rows with whatever is in memory, and inflates interlaced data without bound. */
export function checkPngData(header: PngHeader): void {
  const { width, height, bitsPerPixel, interlaced } = header;
  let expected = 0;
  for (const [x, y, across, down] of interlaced ? PASSES : [[0, 0, 1, 1]]) {
    const columns = Math.ceil((width - x) / across);
    if (columns > 0) expected += (Math.ceil((columns * bitsPerPixel) / 8) + 1) * Math.ceil((height - y) / down);
  }
  const data = inflateSync(Buffer.concat(chunksOf(header, "IDAT")), { maxOutputLength: 2 * expected + 65_536 });
  if (data.length < expected) throw new Error("rows are missing");
}
