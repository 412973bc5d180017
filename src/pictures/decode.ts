import { isWad, splitFragment } from "../files/fragment.js";
import { displayPath, statOf } from "../files/paths.js";
import { readInput, readPart } from "../files/read.js";
import { LIMITS } from "../limits.js";
import type { Picture, Size } from "../raster/bitmap.js";
import { SVG_HEAD_BYTES, sniffFormat, TGA_FOOTER } from "./formats.js";
import { decodeOldFormat, decodeTexture, isOldFormat } from "./indexed/index.js";
import { completed, type Indexed, inColours } from "./indexed/pixels.js";
import { gifIndices, pngIndices } from "./indexed/png-and-gif.js";
import { openWad } from "./indexed/wad.js";
import { decodePng } from "./png.js";
import type { Decoded, DecodeOptions } from "./request.js";
import { decodeWithSharp } from "./sharp.js";
import { drawSvg, measureSvg } from "./svg.js";

/** A picture's format, from the two ends of its file. */
export function formatOf(path: string): string {
  const size = statOf(path)?.size;
  if (size === undefined && isWad(splitFragment(path).file)) return "WAD";
  const tail = size && size > SVG_HEAD_BYTES ? [readPart(path, size - TGA_FOOTER.length, TGA_FOOTER.length)] : [];
  return sniffFormat(Buffer.concat([readPart(path, 0, SVG_HEAD_BYTES), ...tail]), displayPath(path));
}

/** With `wantsIndices`, an indexed PNG and a GIF give theirs. The old formats always do. */
async function decode(path: string, options: DecodeOptions, wantsIndices = false): Promise<Decoded | Indexed> {
  const file = displayPath(path);
  const format = formatOf(path);
  if (format === "WAD") return decodeTexture(path, options.palette, options.warn);
  const bytes = readInput(path, LIMITS.pictureBytes);
  if (isOldFormat(format)) return decodeOldFormat(bytes, format, file);
  if (format === "SVG") return drawSvg(bytes, file, options);
  const picture = await (format === "PNG"
    ? decodePng(bytes, file, options)
    : decodeWithSharp(bytes, format, file, options));
  const indicesIn = wantsIndices ? { PNG: pngIndices, GIF: gifIndices }[format] : undefined;
  const indexed = await indicesIn?.(bytes, file);
  return indexed ? completed(indexed) : picture;
}

/** A picture file as upright sRGB, transparency included. */
export async function decodePicture(path: string, options: DecodeOptions): Promise<Decoded> {
  const stored = await decode(path, options, options.asStored);
  return "palette" in stored ? inColours(options.raw ? { ...stored, alphas: [] } : stored) : stored;
}

/** A picture's indices and palette, or for one that has none, its colours. */
export function decodeAsStored(path: string, options: DecodeOptions): Promise<Indexed | Picture> {
  return decode(path, options, true);
}

/** The size of a picture whose pixels may not be at hand: a vector, or a texture that has no palette yet. */
export async function statedSize(path: string): Promise<Size | undefined> {
  const format = formatOf(path);
  const { file, name } = splitFragment(path);
  if (format === "WAD") return openWad(file).sizeOf(name);
  return format === "SVG" ? measureSvg(readInput(path, LIMITS.pictureBytes), displayPath(path)) : undefined;
}
