// Pictures other than plain PNG, through the optional package sharp. It is handed bytes and never a path, so no
// picture can pull in another file or an address.

import { createRequire } from "node:module";
import type { SharpOptions } from "sharp";
import { InputError, reasonOf } from "../errors.js";
import { LIMITS } from "../limits.js";
import type { Picture } from "../raster/bitmap.js";
import { type ColourSpace, differsFromSrgb, srgbConverter } from "../raster/colour-space.js";
import { avifColourSpace } from "./avif-colour.js";
import { checkPixels, damaged } from "./formats.js";
import type { Decoded, DecodeOptions } from "./request.js";

export type Sharp = typeof import("sharp").default;

const JPEG_END = Uint8Array.of(0xff, 0xd9);
const GIF_END = Uint8Array.of(0x3b);
/** How sharp's decoders say that a file is sound but beyond them. */
const UNSUPPORTED = /unsupported (?!image format)|not (supported|implemented|configured|compiled)|cannot handle|limit/i;

/** The optional package, or why it cannot be used, in words that follow "which". */
export function loadSharp(): { sharp: Sharp; fault?: undefined } | { sharp?: undefined; fault: string } {
  const load = createRequire(import.meta.url);
  let isInstalled = false;
  try {
    isInstalled = Boolean(load.resolve("sharp"));
    // Its ES module does not parse on Node 20.9.
    return { sharp: load("sharp") as Sharp };
  } catch (error) {
    if (!isInstalled) return { fault: "is not installed; reinstall without --omit=optional" };
    // sharp follows the cause with a long list of possible remedies.
    const cause = reasonOf(error)
      .split(/\n(?:Possible solutions|Require stack)/)[0]
      .replaceAll("\n", "; ");
    return { fault: `is installed but fails to load (${cause}); reinstall it on this system` };
  }
}

/** Runs `work` with sharp, and turns whatever goes wrong into an error that names the file. */
export async function withSharp<T>(format: string, file: string, work: (sharp: Sharp) => Promise<T>): Promise<T> {
  const { sharp, fault } = loadSharp();
  if (!sharp)
    throw new InputError(
      file,
      `reading ${format} needs the optional package sharp, which ${fault}, or convert the picture to PNG`,
    );
  try {
    return await work(sharp);
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    const lines = reasonOf(cause).trim().split("\n");
    const feature = lines.find((line) => UNSUPPORTED.test(line));
    if (!feature) throw damaged(file, format, lines[0], cause);
    throw new InputError(file, `this kind of ${format} cannot be read (${feature}); convert it to PNG`, { cause });
  }
}

/** Grey or RGB, with or without alpha, as RGBA. */
function widened(data: Uint8Array, channels: number): Uint8Array {
  if (channels === 4) return data;
  const rgba = new Uint8Array((data.length / channels) * 4);
  const step = channels < 3 ? 0 : 1;
  for (let from = 0, to = 0; from < data.length; from += channels, to += 4) {
    rgba[to] = data[from];
    rgba[to + 1] = data[from + step];
    rgba[to + 2] = data[from + 2 * step];
    rgba[to + 3] = channels === 1 || channels === 3 ? 255 : data[from + 1 + 2 * step];
  }
  return rgba;
}

function upright(sharp: Sharp, bytes: Buffer, options: SharpOptions) {
  return sharp(bytes, { limitInputPixels: LIMITS.picturePixels, failOn: "error", ...options })
    .rotate()
    .ensureAlpha();
}

/** Upright sRGB with alpha. sharp does not always return the four channels that it is asked for. */
export async function readPixels(sharp: Sharp, bytes: Buffer, options: SharpOptions): Promise<Picture> {
  const pixels = upright(sharp, bytes, options).toColourspace("srgb").raw({ depth: "uchar" });
  const { data, info } = await pixels.toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, data: widened(data, info.channels) };
}

/** The same from another colour space. It is read in 16 bits, since HDR in 8 would show bands. */
async function readConverted(sharp: Sharp, bytes: Buffer, space: ColourSpace): Promise<Picture> {
  const pixels = upright(sharp, bytes, {}).toColourspace("rgb16").raw({ depth: "ushort" });
  const { data, info } = await pixels.toBuffer({ resolveWithObject: true });
  const levels = new Uint16Array(data.buffer, data.byteOffset, data.length / 2);
  return {
    width: info.width,
    height: info.height,
    data: srgbConverter(space, 16)(levels, new Uint8Array(levels.length)),
  };
}

/** A GIF whose first frame has no transparent index. The decoder would blank the pixels of that index. */
function opaqueGif(bytes: Buffer): Buffer {
  const tableBytes = bytes[10] & 0x80 ? 6 << (bytes[10] & 7) : 0;
  const control = bytes.indexOf("21f904", 13 + tableBytes, "hex");
  const copy = Buffer.from(bytes);
  if (control >= 0 && control < bytes.indexOf(0x2c, 13 + tableBytes)) copy[control + 3] &= ~1;
  return copy;
}

export function decodeWithSharp(given: Buffer, format: string, file: string, options: DecodeOptions): Promise<Decoded> {
  const bytes = options.raw && format === "GIF" ? opaqueGif(given) : given;
  return withSharp(format, file, async (sharp) => {
    const header = await sharp(bytes, { limitInputPixels: false, failOn: "error" }).metadata();
    checkPixels(header, file);
    if ((header.pages ?? 1) > 1) options.onAnimated?.();
    const ignoreIcc = options.raw;
    const deep = header.depth !== "uchar";
    const space = format === "AVIF" && !ignoreIcc && !header.icc && header.channels >= 3 && avifColourSpace(bytes);
    if (space && differsFromSrgb(space)) return { ...(await readConverted(sharp, bytes, space)), deep };
    const picture = await readPixels(sharp, bytes, { ignoreIcc }).catch((error: unknown) => {
      const marker = { JPEG: JPEG_END, GIF: GIF_END }[format];
      if (!marker) throw error;
      // Perhaps only the end marker is missing. With one added, missing pixels are a mere warning, so warnings count.
      return readPixels(sharp, Buffer.concat([bytes, marker]), { ignoreIcc, failOn: "warning" });
    });
    return { ...picture, deep };
  });
}
