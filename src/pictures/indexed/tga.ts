// Decodes Truevision's TGA.

import { bytesOf, type Picture, type Size } from "../../raster/bitmap.js";
import { PALETTE_SIZE } from "../../raster/colour.js";
import { cutShort, type Indexed, type Masks, partOf, RGB_555, RGB_888, triples, unmask } from "./pixels.js";

const HEADER_BYTES = 18;
const [MAPPED, TRUE_COLOUR, GREY] = [1, 2, 3];
/** Added to one of those, it means that the pixels are in runs. */
const IN_RUNS = 8;
const DEPTHS: Readonly<Record<number, readonly number[] | undefined>> = {
  [MAPPED]: [8],
  [TRUE_COLOUR]: [15, 16, 24, 32],
  [GREY]: [8, 16],
};
const [FROM_RIGHT, FROM_TOP] = [0x10, 0x20];

/** TGA has no signature at its start, so this asks whether a header makes sense. */
export function hasTgaHeader(file: Uint8Array): boolean {
  const kind = file[2] & ~IN_RUNS;
  const hasMap = file[1] === 1 && DEPTHS[TRUE_COLOUR]?.includes(file[7]);
  return DEPTHS[kind]?.includes(file[16]) === true && (hasMap || (file[1] === 0 && kind !== MAPPED));
}

function masksFor(depth: number, alphaBits: number): Masks {
  if (depth === 32) return [RGB_888[0], RGB_888[1], RGB_888[2], 0xff000000];
  return depth === 24 ? RGB_888 : [RGB_555[0], RGB_555[1], RGB_555[2], depth === 16 && alphaBits === 1 ? 0x8000 : 0];
}

/** `count` values of `depth` bits. A run may go on into the next row. */
function readValues(data: Buffer, count: number, depth: number, isInRuns: boolean): Uint32Array {
  const size = Math.ceil(depth / 8);
  if (count * size > data.length * (isInRuns ? 128 : 1)) throw cutShort();
  const values = new Uint32Array(count);
  for (let at = 0, index = 0; index < count; ) {
    const packet = isInRuns ? data.readUInt8(at++) : 0;
    for (const end = Math.min(count, index + (packet & 127) + 1); index < end; index++) {
      values[index] = data.readUIntLE(at, size);
      if (packet < 128) at += size;
    }
    if (packet >= 128) at += size;
  }
  return values;
}

/** The file must have passed `hasTgaHeader`. */
export function decodeTga(file: Buffer, checkSize: (size: Size) => void): Indexed | Picture {
  const header = partOf(file, 0, HEADER_BYTES);
  const size = { width: header.readUInt16LE(12), height: header.readUInt16LE(14) };
  checkSize(size);
  const { width, height } = size;
  const kind = header[2] & ~IN_RUNS;
  const [depth, descriptor] = header.subarray(16);
  const mapLength = header[1] ? header.readUInt16LE(5) : 0;
  const map = partOf(file, HEADER_BYTES + header[0], mapLength * Math.ceil(header[7] / 8));

  const stored = readValues(
    file.subarray(HEADER_BYTES + header[0] + map.length),
    width * height,
    depth,
    header[2] > IN_RUNS,
  );
  const isBottomUp = (descriptor & FROM_TOP) === 0;
  if (isBottomUp) stored.reverse();
  // Reversing the whole has mirrored each row too.
  if (isBottomUp !== ((descriptor & FROM_RIGHT) !== 0))
    for (let y = 0; y < height; y++) stored.subarray(y * width, (y + 1) * width).reverse();
  if (kind === GREY) return { ...size, data: bytesOf(unmask(stored, [0xff, 0xff, 0xff, depth === 16 ? 0xff00 : 0])) };
  if (kind === TRUE_COLOUR) return { ...size, data: bytesOf(unmask(stored, masksFor(depth, descriptor & 15))) };

  const first = header.readUInt16LE(3);
  if (mapLength === 0 || first >= PALETTE_SIZE) throw new Error("it has no palette");
  const entries = new Uint32Array(Math.min(PALETTE_SIZE, first + mapLength)).fill(0xff000000);
  entries.set(
    unmask(readValues(map, entries.length - first, header[7], false), masksFor(header[7], descriptor & 15)),
    first,
  );
  return {
    ...size,
    bytes: Uint8Array.from(stored),
    palette: triples(bytesOf(entries), 4),
    alphas: Array.from(entries, (entry) => entry >>> 24),
  };
}
