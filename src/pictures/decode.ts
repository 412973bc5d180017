import { displayPath } from "../files/paths.js";
import { readInput, readPart } from "../files/read.js";
import { LIMITS } from "../limits.js";
import type { Size } from "../raster/bitmap.js";
import { SVG_HEAD_BYTES, sniffFormat } from "./formats.js";
import { decodePng } from "./png.js";
import type { Decoded, DecodeOptions } from "./request.js";
import { decodeWithSharp } from "./sharp.js";
import { drawSvg, measureSvg } from "./svg.js";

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
