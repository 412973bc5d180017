// Decodes ZSoft's PCX. A row is stored plane after plane, in runs that may go on into the next row.

import type { Picture, Size } from "../../raster/bitmap.js";
import { BLACK, PALETTE_SIZE, type Palette, WHITE } from "../../raster/colour.js";
import { PALETTES } from "../palettes.js";
import { bitsAt, cutShort, type Indexed, partOf, triples } from "./pixels.js";

const HEADER_BYTES = 128;
/** A byte from this value on counts the repeats of the next. */
const RUN = 0xc0;
const PALETTE_MARK = 0x0c;
const PALETTE_BYTES = 3 * PALETTE_SIZE;
const VERSION_WITH_NO_PALETTE = 3;
const IS_GREY = 2;

function readRuns(file: Buffer, length: number): { data: Uint8Array; end: number } {
  if (length > 32 * file.length) throw cutShort();
  const data = new Uint8Array(length);
  let end = HEADER_BYTES;
  for (let at = 0; at < length; ) {
    const count = file[end] >= RUN ? file[end++] - RUN : 1;
    if (end >= file.length) throw cutShort();
    for (const last = at + count, value = file[end++]; at < last; at++) data[at] = value;
  }
  return { data, end };
}

/** `end` is where the pixels end. 256 colours come after them, and fewer are in the header. */
function paletteOf(file: Buffer, bits: number, end: number): Palette {
  if (bits === 8) {
    const marks = [file.length - PALETTE_BYTES - 1, end];
    const mark = marks.find((at) => at >= end && file[at] === PALETTE_MARK);
    if (mark !== undefined) return triples(partOf(file, mark + 1, PALETTE_BYTES));
    if (file.readUInt16LE(68) === IS_GREY) return PALETTES.grey.build();
    throw new Error("its palette is missing");
  }
  const stored = triples(file.subarray(16, 16 + (3 << bits)));
  const isUnset = file[1] === VERSION_WITH_NO_PALETTE || stored.every((colour) => String(colour) === String(stored[0]));
  return !isUnset ? stored : bits === 1 ? [BLACK, WHITE] : PALETTES.ega.build().slice(0, 1 << bits);
}

export function decodePcx(file: Buffer, checkSize: (size: Size) => void): Indexed | Picture {
  const header = partOf(file, 0, HEADER_BYTES);
  const width = header.readUInt16LE(8) - header.readUInt16LE(4) + 1;
  const height = header.readUInt16LE(10) - header.readUInt16LE(6) + 1;
  checkSize({ width, height });
  const depth = header[3];
  const planes = header[65];
  const stride = header.readUInt16LE(66);
  const isTrueColour = depth === 8 && (planes === 3 || planes === 4);
  if (!isTrueColour && planes !== 1 && !(depth === 1 && planes >= 2 && planes <= 4))
    throw new Error(`${planes} planes of ${depth} bits are not supported`);
  if (8 * stride < width * depth || stride > 2 * width + 8) throw new Error("its rows do not fit its width");

  const length = stride * planes * height;
  const { data, end } = header[2]
    ? readRuns(file, length)
    : { data: partOf(file, HEADER_BYTES, length), end: HEADER_BYTES + length };
  const pixels = isTrueColour ? new Uint8Array(4 * width * height).fill(255) : new Uint8Array(width * height);
  for (let y = 0; y < height; y++)
    for (let plane = 0; plane < planes; plane++) {
      const row = data.subarray((y * planes + plane) * stride);
      for (let x = 0, at = y * width; x < width; x++, at++) {
        if (isTrueColour) pixels[4 * at + plane] = row[x];
        else pixels[at] |= bitsAt(row, x, depth) << plane;
      }
    }
  return isTrueColour
    ? { width, height, data: pixels }
    : { width, height, bytes: pixels, palette: paletteOf(file, depth * planes, end) };
}
