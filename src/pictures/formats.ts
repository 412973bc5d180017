import { constants, gunzipSync } from "node:zlib";
import { InputError } from "../errors.js";
import { isLfsPointer, NOT_FETCHED } from "../files/lfs.js";
import { LIMITS } from "../limits.js";
import type { Size } from "../raster/bitmap.js";
import { formatNumber } from "../text/numbers.js";
import { refuseCameraRaw } from "./camera-raw.js";
import { hasTgaHeader } from "./indexed/tga.js";

const READABLE = "PNG, JPEG, WebP, GIF, AVIF, TIFF, SVG, BMP, PCX or TGA";

/** Signatures, matched against a file's first bytes as Latin-1. Only TGA, which has none, needs its name. */
const SIGNATURES: readonly (readonly [string, RegExp, readable: boolean])[] = [
  ["a PNG as Xcode rewrites it for iOS", /^\x89PNG.{8}CgBI/s, false],
  ["PNG", /^\x89PNG/, true],
  ["JPEG", /^\xff\xd8\xff/, true],
  ["GIF", /^GIF8[79]a/, true],
  ["WebP", /^RIFF....WEBP/s, true],
  ["AVIF", /^....ftyp(?:....){0,8}avi[fs]/s, true],
  ["HEIC", /^....ftyp(?:hei[cxms]|hev[cx]|m[is]f1)/s, false],
  ["a video", /^(?:....ftyp|.E\xdf\xa3|RIFF....AVI )/s, false],
  ["TIFF", /^(?:II[*+]\0|MM\0[*+])/, true],
  ["BMP", /^BM(?:....\0\0\0\0|.{12}[\f(48@l|]\0\0\0)/s, true],
  ["WAD", /^(?:WAD[23]|[IP]WAD)/, true],
  ["a Photoshop file", /^8BPS/, false],
  ["PDF", /^%PDF/, false],
  ["JPEG XL", /^(?:\xff\n|....JXL )/s, false],
];

export const TGA_FOOTER = "TRUEVISION-XFILE.\0";
/** A PCX's maker, version, encoding and depth. That is a weak signature, so it is tried last. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are bytes
const PCX_START = /^\n[\0\x02-\x05][\0\x01][\x01\x02\x04\x08]/;

/** Enough to get past the licence, the metadata or the entities that may come before an SVG's first tag. */
export const SVG_HEAD_BYTES = 1 << 18;

/** Plain, in UTF-16, or compressed as .svgz is. */
function isSvg(bytes: Buffer): boolean {
  let head = bytes.subarray(0, SVG_HEAD_BYTES);
  try {
    if (head[0] === 0x1f) head = gunzipSync(head.subarray(0, 16_384), { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return false;
  }
  const text = head.toString("latin1").replaceAll("\0", "");
  return /^[\xbb\xbf\xef\xfe\xff]{0,3}\s*<(?!html|!doctype html)/i.test(text) && /<(\w+:)?svg[\s>/]/i.test(text);
}

/** The name of a picture's format. Throws where it is not one that can be read. */
export function sniffFormat(bytes: Buffer, file: string): string {
  if (bytes.length === 0) throw new InputError(file, `the file is empty; a picture must be ${READABLE}`);
  const head = bytes.toString("latin1", 0, 8192);
  if (isLfsPointer(bytes)) throw new InputError(file, NOT_FETCHED);
  refuseCameraRaw(bytes, file);
  const known = SIGNATURES.find(([, signature]) => signature.test(head));
  if (known?.[2]) return known[0];
  if (!known && isSvg(bytes)) return "SVG";
  const isNamedTga = /\.tga$/i.test(file);
  const hasFooter = bytes.toString("latin1", Math.max(0, bytes.length - TGA_FOOTER.length)) === TGA_FOOTER;
  if (!known && (isNamedTga || hasFooter) && hasTgaHeader(bytes)) return "TGA";
  if (!known && PCX_START.test(head)) return "PCX";
  if (!known && isNamedTga) throw damaged(file, "TGA", "its header makes no sense, or is of a rare kind");
  if (known?.[0] === "a video")
    throw new InputError(
      file,
      "this is a video, not a picture; give it with --video to an effect that takes one, such as ripple",
    );
  const what = known ? `this is ${known[0]}, which is not supported` : "not a picture in a supported format";
  throw new InputError(file, `${what}; convert it to ${READABLE}`);
}

export function checkPixels({ width, height }: Size, file: string): void {
  if (width * height <= LIMITS.picturePixels) return;
  const limit = formatNumber(LIMITS.picturePixels);
  throw new InputError(
    file,
    `the picture is too large: ${width}x${height}, and the limit is ${limit} pixels; shrink it`,
  );
}

export function damaged(file: string, format: string, detail: string, cause?: unknown): InputError {
  const advice = "copy or export the picture again";
  return new InputError(file, `this ${format} is cut short or damaged (${detail}); ${advice}`, { cause });
}
