// Writers of the old picture formats, for the kinds of file that ffmpeg reads but cannot write.

import { deflateSync } from "node:zlib";
import { chunk, words } from "../../src/encode/png/chunks.js";

/** Little-endian numbers of `size` bytes each. */
export const numbers = (size, ...values) =>
  Buffer.from(values.flatMap((value) => Array.from({ length: size }, (_, byte) => (value >> (8 * byte)) & 255)));

const padded = (bytes, multiple) => Buffer.concat([Buffer.from(bytes)], multiple * Math.ceil(bytes.length / multiple));
const rowsOf = ({ width, height, indices }) =>
  Array.from({ length: height }, (_, y) => indices.slice(y * width, (y + 1) * width));

/** Values of `depth` bits, with the first in the highest bits. */
function packed(values, depth) {
  if (depth >= 8) return numbers(depth / 8, ...values);
  const bytes = Buffer.alloc(Math.ceil((values.length * depth) / 8));
  for (const [x, value] of values.entries()) bytes[(x * depth) >> 3] |= value << (8 - depth - ((x * depth) & 7));
  return bytes;
}

/** An indexed picture. Every third entry repeats the one before. */
export function artOf(width, height, colours = 16) {
  const colourAt = (index) => [(index * 37) & 255, 60 + ((index * 11) & 127), 255 - index];
  const palette = Array.from({ length: colours }, (_, index) => colourAt(index % 3 === 2 ? index - 1 : index));
  const indices = Array.from({ length: width * height }, (_, at) => (((at * at) >> 3) + at * 7) % colours);
  return { width, height, palette, indices };
}

export const rgbaOf = ({ palette, indices }) => Buffer.from(indices.flatMap((index) => [...palette[index], 255]));

export function pngOf(art, transparent) {
  const header = chunk("IHDR", words(art.width, art.height), Uint8Array.of(8, 3, 0, 0, 0));
  const alphas =
    transparent === undefined ? [] : [chunk("tRNS", Buffer.alloc(transparent + 1, 255).fill(0, transparent))];
  const pixels = chunk("IDAT", deflateSync(Buffer.from(rowsOf(art).flatMap((row) => [0, ...row]))));
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    header,
    chunk("PLTE", Buffer.from(art.palette.flat())),
    ...alphas,
    pixels,
    chunk("IEND"),
  ]);
}

/** With `masks`, the indices are whole pixels. In runs, each row has a run of one pixel and then literal ones. */
export function bmpOf(art, { depth, header = 40, runs, topDown, masks }) {
  const { width, height, palette } = art;
  const rows = topDown ? rowsOf(art) : rowsOf(art).reverse();
  const inRuns = ([first, ...rest]) => [
    numbers(1, 1, first << (8 - depth), 0, rest.length),
    padded(packed(rest, depth), 2),
    numbers(1, 0, 0),
  ];
  const pixels = Buffer.concat(
    runs ? [...rows.flatMap(inRuns), numbers(1, 0, 1)] : rows.map((row) => padded(packed(row, depth), 4)),
  );
  const table = Buffer.from(
    depth > 8 ? [] : palette.flatMap((colour) => [...colour.toReversed(), ...(header === 12 ? [] : [0])]),
  );
  const compression = masks ? 3 : runs ? 8 / depth : 0;
  const fields =
    header === 12
      ? [numbers(2, width, height, 1, depth)]
      : [
          numbers(4, width, topDown ? -height : height),
          numbers(2, 1, depth),
          numbers(4, compression, pixels.length, 0, 0, table.length / 4, 0, ...(masks ?? [])),
        ];
  const info = Buffer.concat([numbers(4, header), ...fields], header === 40 ? undefined : header);
  const start = 14 + info.length + table.length;
  return Buffer.concat([Buffer.from("BM"), numbers(4, start + pixels.length, 0, start), info, table, pixels]);
}

export function pcxOf(art, { depth, planes = 1 }) {
  const { width, height, palette } = art;
  const stride = 2 * Math.ceil((width * depth) / 16);
  const header = Buffer.concat(
    [
      numbers(1, 10, 5, 1, depth),
      numbers(2, 0, 0, width - 1, height - 1, 72, 72),
      Buffer.from(palette.slice(0, 16).flat()),
    ],
    128,
  );
  header.set([planes, ...numbers(2, stride, 1)], 65);
  const planesOf = (row) =>
    Array.from({ length: planes }, (_, plane) => [
      ...padded(packed(planes > 1 ? row.map((index) => (index >> plane) & 1) : row, depth), 2),
    ]);
  const runs = rowsOf(art)
    .flatMap(planesOf)
    .flat()
    .flatMap((byte) => (byte >= 0xc0 ? [0xc1, byte] : [byte]));
  return Buffer.concat([header, Buffer.from(runs), Buffer.from(depth === 8 ? [12, ...palette.flat()] : [])]);
}

/** With a colour map. `origin` is 0 for the bottom left; 16 means from the right, and 32 from the top. */
export function tgaOf(art, { origin = 0, footer } = {}) {
  const { width, height, palette } = art;
  const rows = (origin & 32 ? rowsOf(art) : rowsOf(art).reverse()).map((row) => (origin & 16 ? row.toReversed() : row));
  const header = [
    numbers(1, 2, 1, 1),
    numbers(2, 0, palette.length),
    numbers(1, 24),
    numbers(2, 0, 0, width, height),
    numbers(1, 8, origin, 7, 7),
  ];
  const end = Buffer.from(footer ? "\0\0\0\0\0\0\0\0TRUEVISION-XFILE.\0" : "");
  return Buffer.concat([
    ...header,
    Buffer.from(palette.flatMap((colour) => colour.toReversed())),
    Buffer.from(rows.flat()),
    end,
  ]);
}

/** `textures` are by name. A WAD2 holds a palette only if it is given one. */
export function wadOf(version, textures, palette) {
  const nameOf = (name) => Buffer.concat([Buffer.from(name)], 16);
  const lumps = Object.entries(textures).map(([name, { width, height, indices, palette: own }]) => {
    const sizes = [1, 4, 16, 64].map((divisor) => (width * height) / divisor);
    const starts = sizes.map((_, level) => sizes.slice(0, level).reduce((sum, size) => sum + size, 40));
    const pixels = Buffer.concat([Buffer.from(indices)], starts[3] + sizes[3] - 40);
    const colours = version === 3 ? [numbers(2, own.length), Buffer.from(own.flat())] : [];
    return {
      name,
      type: version === 3 ? 0x43 : 0x44,
      data: Buffer.concat([nameOf(name), numbers(4, width, height, ...starts), pixels, ...colours]),
    };
  });
  if (palette) lumps.push({ name: "PALETTE", type: 0x40, data: Buffer.from(palette.flat()) });
  let end = 12;
  const directory = lumps.flatMap(({ name, type, data }) => {
    end += data.length;
    return [numbers(4, end - data.length, data.length, data.length, type), nameOf(name)];
  });
  return Buffer.concat([
    Buffer.from(`WAD${version}`),
    numbers(4, lumps.length, end),
    ...lumps.map(({ data }) => data),
    ...directory,
  ]);
}
