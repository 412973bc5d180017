import { PNG } from "pngjs";
import { reasonOf } from "../errors.js";
import { displayPath } from "../files/paths.js";
import { readInput, readPart } from "../files/read.js";
import { LIMITS } from "../limits.js";
import type { Size } from "../raster/bitmap.js";
import { differsFromSrgb, srgbConverter } from "../raster/colour-space.js";
import { damaged, firstFrameOnly, SVG_HEAD_BYTES, sniffFormat } from "./formats.js";
import { checkPngData, chunksOf, needsCorrection, readPngHeader, withChunks } from "./png-header.js";
import type { Decoded, DecodeOptions } from "./request.js";
import { decodeWithSharp, loadSharp } from "./sharp.js";
import { drawSvg, measureSvg } from "./svg.js";

async function decodePng(bytes: Buffer, file: string, options: DecodeOptions): Promise<Decoded> {
  const header = readPngHeader(bytes, file);
  if (header.chunks.some(({ type }) => type === "acTL")) options.warn(firstFrameOnly(file));
  if (!options.raw && needsCorrection(header)) {
    if (loadSharp())
      return decodeWithSharp(
        withChunks(header, () => true),
        "PNG",
        file,
        options,
      );
    options.warn(`${file} has a colour profile or a rotation, which is ignored without the optional package sharp`);
  }
  try {
    checkPngData(header);
    // pngjs blanks the pixels that tRNS names, and refuses a file for a fault in a chunk that holds no pixels.
    const needed = ["IHDR", "PLTE", "IDAT", ...(options.raw ? [] : ["tRNS"])];
    const { width, height, data, depth } = PNG.sync.read(withChunks(header, (type) => needed.includes(type)));
    const [[primaries, transfer] = []] = chunksOf(header, "cICP");
    if (!options.raw && differsFromSrgb({ primaries, transfer })) srgbConverter({ primaries, transfer })(data, data);
    return { width, height, data, deep: depth > 8 };
  } catch (cause) {
    throw damaged(file, "PNG", reasonOf(cause), cause);
  }
}

/** A picture file as upright sRGB, transparency included. */
export async function decodePicture(path: string, options: DecodeOptions): Promise<Decoded> {
  const file = displayPath(path);
  const bytes = readInput(path, LIMITS.pictureBytes);
  const format = sniffFormat(bytes, file);
  if (format === "SVG") return drawSvg(bytes, file, options);
  return format === "PNG" ? decodePng(bytes, file, options) : decodeWithSharp(bytes, format, file, options);
}

export function isVector(path: string): boolean {
  return sniffFormat(readPart(path, 0, SVG_HEAD_BYTES), displayPath(path)) === "SVG";
}

/** The size that a vector picture states, without drawing it. Undefined for any other picture. */
export async function vectorSize(path: string): Promise<Size | undefined> {
  return isVector(path) ? measureSvg(readInput(path, LIMITS.pictureBytes), displayPath(path)) : undefined;
}
