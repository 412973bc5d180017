// Decodes Windows and OS/2 bitmaps.

import { bytesOf, type Picture, type Size } from "../../raster/bitmap.js";
import type { Rgb } from "../../raster/colour.js";
import { bitsAt, type Indexed, type Masks, partOf, RGB_555, RGB_888, triples, unmask } from "./pixels.js";

const FILE_HEADER = 14;
const OS2_HEADER = 12;
const INFO_HEADER = 40;
const [PLAIN, RUNS_OF_8, RUNS_OF_4, MASKS, MASKS_WITH_ALPHA] = [0, 1, 2, 3, 6];
const DEPTHS: Readonly<Record<number, readonly number[] | undefined>> = {
  [PLAIN]: [1, 2, 4, 8, 16, 24, 32],
  [RUNS_OF_8]: [8],
  [RUNS_OF_4]: [4],
  [MASKS]: [16, 32],
  [MASKS_WITH_ALPHA]: [16, 32],
};
const [END_OF_ROW, END_OF_PICTURE, JUMP] = [0, 1, 2];

function headerOf(file: Buffer) {
  const length = file.readUInt32LE(FILE_HEADER);
  const isOs2 = length === OS2_HEADER;
  const height = isOs2 ? file.readUInt16LE(20) : file.readInt32LE(22);
  return {
    length,
    width: isOs2 ? file.readUInt16LE(18) : file.readInt32LE(18),
    height: Math.abs(height),
    isTopDown: height < 0,
    depth: file.readUInt16LE(isOs2 ? 24 : 28),
    compression: length < 20 ? PLAIN : file.readUInt32LE(30),
    colours: length < 36 ? 0 : file.readUInt32LE(46),
    pixelsAt: file.readUInt32LE(10),
  };
}

type Header = ReturnType<typeof headerOf>;

const rowStart = ({ width, height, isTopDown }: Header, row: number) => width * (isTopDown ? row : height - 1 - row);

/** Pixels that the runs skip keep index 0. */
function readRuns(file: Buffer, header: Header): Uint8Array {
  const { width, height, depth } = header;
  const indices = new Uint8Array(width * height);
  for (let at = header.pixelsAt, x = 0, row = 0; row < height && !(row === height - 1 && x >= width); ) {
    const [count, code] = partOf(file, at, 2);
    at += 2;
    if (count === 0 && code === END_OF_PICTURE) break;
    if (count === 0 && code === END_OF_ROW) {
      x = 0;
      row++;
    } else if (count === 0 && code === JUMP) {
      x += file.readUInt8(at++);
      row += file.readUInt8(at++);
    } else {
      // A count of 0 starts literal pixels, which are padded to whole words. A run repeats the pixels of one byte.
      const pixels = count === 0 ? partOf(file, at, 2 * Math.ceil((code * depth) / 16)) : Uint8Array.of(code);
      const period = (8 * pixels.length) / depth;
      for (let pixel = 0; pixel < (count || code) && x < width; pixel++, x++)
        indices[rowStart(header, row) + x] = bitsAt(pixels, pixel % period, depth);
      if (count === 0) at += pixels.length;
    }
  }
  return indices;
}

function readRows<T extends Uint8Array | Uint32Array>(
  file: Buffer,
  header: Header,
  Kind: new (length: number) => T,
): T {
  const { width, height, depth } = header;
  const stride = 4 * Math.ceil((width * depth) / 32);
  // Some programs do not pad the last row.
  const data = partOf(file, header.pixelsAt, stride * (height - 1) + Math.ceil((width * depth) / 8));
  const pixels = new Kind(width * height);
  for (let y = 0; y < height; y++) {
    const row = data.subarray(y * stride);
    for (let x = 0, at = rowStart(header, y); x < width; x++)
      pixels[at + x] = depth <= 8 ? bitsAt(row, x, depth) : row.readUIntLE((x * depth) >> 3, depth >> 3);
  }
  return pixels;
}

function masksOf(file: Buffer, { length, depth, compression }: Header): Masks {
  if (compression === PLAIN) return depth === 16 ? RGB_555 : RGB_888;
  const maskAt = (channel: number) => file.readUInt32LE(FILE_HEADER + INFO_HEADER + 4 * channel);
  const hasAlpha = compression === MASKS_WITH_ALPHA || length >= INFO_HEADER + 16;
  return [maskAt(0), maskAt(1), maskAt(2), hasAlpha ? maskAt(3) : 0];
}

export function decodeBmp(file: Buffer, checkSize: (size: Size) => void): Indexed | Picture {
  const header = headerOf(file);
  const { width, height, depth, compression } = header;
  checkSize(header);
  if (!DEPTHS[compression]?.includes(depth))
    throw new Error(`${depth} bits with compression ${compression} are not supported`);
  const paletteAt = FILE_HEADER + header.length;
  if (header.pixelsAt < paletteAt) throw new Error("its pixels start inside its header");
  if (depth > 8)
    return { width, height, data: bytesOf(unmask(readRows(file, header, Uint32Array), masksOf(file, header))) };

  const stride = header.length === OS2_HEADER ? 3 : 4;
  const count = Math.min(header.colours || 1 << depth, 1 << depth);
  const table = partOf(file, paletteAt, Math.min(stride * count, header.pixelsAt - paletteAt));
  const palette = triples(table, stride).map(([blue, green, red]): Rgb => [red, green, blue]);
  if (palette.length === 0) throw new Error("it has no palette");
  return {
    width,
    height,
    palette,
    bytes: compression === PLAIN ? readRows(file, header, Uint8Array) : readRuns(file, header),
  };
}
