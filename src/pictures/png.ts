// Decodes a PNG to upright sRGB. pngjs does that, unless there is an ICC profile to apply, which takes sharp.

import { PNG } from "pngjs";
import { reasonOf } from "../errors.js";
import type { Picture } from "../raster/bitmap.js";
import { type ColourSpace, differsFromSrgb, isKnownSpace, srgbConverter } from "../raster/colour-space.js";
import { damaged } from "./formats.js";
import { orientationIn, turnedUpright, UPRIGHT } from "./orientation.js";
import { checkPngData, chunksOf, type PngHeader, readPngHeader, withChunks } from "./png-header.js";
import type { Decoded, DecodeOptions } from "./request.js";
import { decodeWithSharp, loadSharp } from "./sharp.js";

/**
 * What the stored values mean. The PNG specification ranks the chunks: cICP, then iCCP, then sRGB, then cHRM and gAMA.
 * The last two are taken for sRGB, since most programs that write them mean that.
 */
function colourOf(header: PngHeader): ColourSpace | "profile" | "srgb" {
  const [[primaries, transfer, matrix, fullRange] = []] = chunksOf(header, "cICP");
  const [profile] = chunksOf(header, "iCCP");
  const hasProfile = profile !== undefined && !/^srgb/i.test(profile.toString("latin1", 0, 4));
  const space = { primaries, transfer, isNarrowRange: fullRange === 0 };
  // A PNG holds RGB, so a cICP that names another matrix is invalid.
  if (hasProfile && !(matrix === 0 && isKnownSpace(space))) return "profile";
  return differsFromSrgb(space) ? space : "srgb";
}

/** `space` is converted from all of the file's bits, since HDR in 8 would show bands. */
function readPixels(header: PngHeader, space: ColourSpace | undefined, raw: boolean): Picture {
  checkPngData(header);
  // pngjs blanks the pixels that tRNS names, and refuses a file for a fault in a chunk that holds no pixels.
  const needed = ["IHDR", "PLTE", "IDAT", ...(raw ? [] : ["tRNS"])];
  const bits = space && header.depth === 16 ? 16 : 8;
  const file = withChunks(header, (type) => needed.includes(type));
  const { width, height, data } = PNG.sync.read(file, { skipRescale: bits === 16 });
  return { width, height, data: space ? srgbConverter(space, bits)(data, new Uint8Array(data.length)) : data };
}

export async function decodePng(bytes: Buffer, file: string, options: DecodeOptions): Promise<Decoded> {
  const header = readPngHeader(bytes, file);
  const { raw = false } = options;
  if (chunksOf(header, "acTL").length > 0) options.onAnimated?.();
  const colour = raw ? "srgb" : colourOf(header);
  const [exif] = raw ? [] : chunksOf(header, "eXIf");
  const orientation = exif ? orientationIn(exif) : UPRIGHT;
  // sharp rounds 16 bits in its own way, and the pixels that it gives for a turned sRGB file are released.
  const suitsSharp = colour === "profile" || (colour === "srgb" && orientation !== UPRIGHT);
  if (suitsSharp && loadSharp().sharp) {
    const isOutranked = (type: string) =>
      type === "cICP" || (type === "iCCP" && colour === "srgb" && chunksOf(header, "cICP").length > 0);
    return decodeWithSharp(
      withChunks(header, (type) => !isOutranked(type)),
      "PNG",
      file,
      options,
    );
  }
  if (colour === "profile")
    options.warn(
      `${file} has a colour profile, which is ignored without the optional package sharp, which ${loadSharp().fault}`,
    );
  try {
    const stored = readPixels(header, typeof colour === "object" ? colour : undefined, raw);
    return { ...turnedUpright(stored, orientation), deep: header.depth > 8 };
  } catch (cause) {
    throw damaged(file, "PNG", reasonOf(cause), cause);
  }
}
