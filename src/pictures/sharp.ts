import { InputError, reasonOf, type Warn } from "../errors.js";
import { LIMITS } from "../limits.js";
import type { Picture, Size } from "../raster/bitmap.js";
import { checkPixels, damaged, firstFrameOnly } from "./formats.js";

type Sharp = typeof import("sharp").default;

export interface DecodeOptions {
  readonly warn: Warn;
  /** A vector picture is drawn large enough to cover this. */
  readonly cover?: Size;
  /** Read the stored values, with no colour profile applied. */
  readonly raw?: boolean;
}

const SVG_DPI = 72;

/** Undefined where the optional package, or its binary for this system, is not installed. */
export async function loadSharp(): Promise<Sharp | undefined> {
  try {
    return (await import("sharp")).default;
  } catch {
    return undefined;
  }
}

/** sharp is handed bytes, never a path, so an SVG cannot pull in other files or addresses. */
export async function decodeWithSharp(
  bytes: Buffer,
  format: string,
  file: string,
  { warn, cover, raw }: DecodeOptions,
): Promise<Picture> {
  const sharp = await loadSharp();
  if (!sharp) {
    const advice = "reinstall without --omit=optional, or convert the picture to PNG";
    throw new InputError(file, `reading ${format} needs the optional package sharp, which is missing; ${advice}`);
  }
  try {
    const header = await sharp(bytes, { limitInputPixels: false }).metadata();
    checkPixels(header, file);
    if ((header.pages ?? 1) > 1) warn(firstFrameOnly(file));
    const wanted = format === "SVG" && cover ? Math.max(cover.width / header.width, cover.height / header.height) : 1;
    const zoom = Math.min(wanted, Math.sqrt(LIMITS.picturePixels / 2 / (header.width * header.height)), 1000);
    const { data, info } = await sharp(bytes, {
      limitInputPixels: LIMITS.picturePixels,
      density: SVG_DPI * Math.max(1, zoom),
      ignoreIcc: raw,
      failOn: "error",
    })
      .rotate()
      .toColourspace("srgb")
      .ensureAlpha()
      .raw({ depth: "uchar" })
      .toBuffer({ resolveWithObject: true });
    return { width: info.width, height: info.height, data };
  } catch (cause) {
    throw cause instanceof InputError ? cause : damaged(file, format, reasonOf(cause).trim().split("\n")[0], cause);
  }
}
