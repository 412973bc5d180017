import { PNG } from "pngjs";
import { reasonOf } from "../errors.js";
import { LIMITS } from "../limits.js";
import type { Picture } from "../raster/bitmap.js";
import { displayPath, readInput } from "../text/files.js";
import { damaged, firstFrameOnly, sniffFormat } from "./formats.js";
import { checkPngData, needsCorrection, readPngHeader } from "./png-header.js";
import { type DecodeOptions, decodeWithSharp, loadSharp } from "./sharp.js";

async function decodePng(bytes: Buffer, file: string, options: DecodeOptions): Promise<Picture> {
  const header = readPngHeader(bytes, file);
  if (header.chunks.has("acTL")) options.warn(firstFrameOnly(file));
  if (!options.raw && needsCorrection(header)) {
    if (await loadSharp()) return decodeWithSharp(header.body, "PNG", file, options);
    options.warn(`${file} has a colour profile or a rotation, which is ignored without the optional package sharp`);
  }
  try {
    checkPngData(header);
    const { width, height, data } = PNG.sync.read(header.body);
    return { width, height, data };
  } catch (cause) {
    throw damaged(file, "PNG", reasonOf(cause), cause);
  }
}

/** A picture file as upright sRGB, transparency included. */
export function decodePicture(path: string, options: DecodeOptions): Promise<Picture> {
  const file = displayPath(path);
  const bytes = readInput(path, LIMITS.pictureBytes);
  const format = sniffFormat(bytes, file);
  return format === "PNG" ? decodePng(bytes, file, options) : decodeWithSharp(bytes, format, file, options);
}
