import { PNG } from "pngjs";
import { reasonOf } from "../errors.js";
import { displayPath } from "../files/paths.js";
import { readInput } from "../files/read.js";
import { LIMITS } from "../limits.js";
import type { Size } from "../raster/bitmap.js";
import { damaged, firstFrameOnly, sniffFormat } from "./formats.js";
import { checkPngData, needsCorrection, readPngHeader, withChunks } from "./png-header.js";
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
    return { width, height, data, deep: depth > 8 };
  } catch (cause) {
    throw damaged(file, "PNG", reasonOf(cause), cause);
  }
}

function open(path: string) {
  const file = displayPath(path);
  const bytes = readInput(path, LIMITS.pictureBytes);
  return { file, bytes, format: sniffFormat(bytes, file) };
}

/** A picture file as upright sRGB, transparency included. */
export async function decodePicture(path: string, options: DecodeOptions): Promise<Decoded> {
  const { file, bytes, format } = open(path);
  if (format === "SVG") return drawSvg(bytes, file, options);
  return format === "PNG" ? decodePng(bytes, file, options) : decodeWithSharp(bytes, format, file, options);
}

/** The size that a vector picture states, without drawing it. Undefined for any other picture. */
export async function vectorSize(path: string): Promise<Size | undefined> {
  const { file, bytes, format } = open(path);
  return format === "SVG" ? measureSvg(bytes, file) : undefined;
}
