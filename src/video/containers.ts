// Tells what a video file is from its first bytes. ffmpeg is then held to that one demuxer, since left to itself it
// would follow a playlist, whatever the file is called.

import { InputError } from "../errors.js";
import { NOT_FETCHED } from "../files/lfs.js";
import { displayPath } from "../files/paths.js";
import { readInput, readPart } from "../files/read.js";
import { LIMITS } from "../limits.js";
import type { VideoStream } from "./info.js";

const DEMUXERS: readonly (readonly [string, RegExp])[] = [
  ["mov", /^....(ftyp|moov|mdat|wide|free|skip)/s],
  ["matroska", /^.E\xdf\xa3/s],
  ["avi", /^RIFF....AVI /s],
  ["webp", /^RIFF....WEBP/s],
  ["gif", /^GIF8[79]a/],
  ["apng", /^\x89PNG.*acTL/s],
  ["mpegts", /^(....)?G.{187}(....)?G.{187}(....)?G/s],
  ["mpeg", /^\0\0.\xba/s],
  ["flv", /^FLV/],
  ["ogg", /^OggS/],
  ["asf", /^0&\xb2u\x8ef\xcf/],
  ["ivf", /^DKIF/],
  ["nut", /^nut.multimedia container/],
  ["yuv4mpegpipe", /^YUV4MPEG2/],
];

const REFUSED: readonly (readonly [RegExp, string])[] = [
  [/^$/, "the file is empty"],
  [/^version https:..git-lfs/, NOT_FETCHED],
  [
    /^[\s\xef\xbb\xbf]*(#EXTM3U|ffconcat|\[playlist|<\?xml|<MPD|v=0)/i,
    "this is a playlist, and other files and addresses are never opened; give the video itself",
  ],
  [/^(\x89PNG|\xff\xd8\xff|....ftyp(avif|hei|mif1))/s, "this is a still picture; give it as `image`"],
];

/** A GIF's pictures, and whether its blocks are all whole. Anything may follow the last, such as a web server's comment. */
function walkGif(path: string): { pictures: number; isWhole: boolean } {
  const bytes = readInput(path, LIMITS.pictureBytes);
  const tableBytes = (flags: number) => (flags & 0x80 ? 6 << (flags & 7) : 0);
  let at = 13 + tableBytes(bytes[10]);
  let pictures = 0;
  while (bytes[at] === 0x21 || bytes[at] === 0x2c) {
    if (bytes[at] === 0x2c) pictures++;
    at += bytes[at] === 0x21 ? 2 : 11 + tableBytes(bytes[at + 9]);
    while (bytes[at] > 0) at += 1 + bytes[at];
    at++;
  }
  return { pictures, isWhole: at <= bytes.length };
}

function isWholeApng(path: string): boolean {
  for (let at = 8; ; ) {
    const head = readPart(path, at, 8);
    if (head.length < 8 || head.includes("IEND", 4)) return head.length === 8;
    at += 12 + head.readUInt32BE(0);
  }
}

/** For the formats whose cut files ffmpeg reads without a word. */
const IS_WHOLE: Readonly<Record<string, (path: string) => boolean>> = {
  gif: (path) => walkGif(path).isWhole,
  apng: isWholeApng,
};

export function cutShort(path: string, detail: string): InputError {
  return new InputError(displayPath(path), `this video is cut short or damaged (${detail}); copy or export it again`);
}

/** An AVI that was written to a pipe could not go back to its header, so the lengths there are only placeholders. */
export function statesItsLength(path: string, demuxer: string): boolean {
  return demuxer !== "avi" || !["ffffffff", "00000000"].includes(readPart(path, 4, 4).toString("hex"));
}

export function demuxerFor(path: string): string {
  const head = readPart(path, 0, 65_536).toString("latin1");
  const [demuxer] = DEMUXERS.find(([, signature]) => signature.test(head)) ?? [];
  const [, reason] = REFUSED.find(([signature]) => signature.test(head)) ?? [];
  if (!demuxer || (reason && demuxer !== "apng")) {
    const kinds = "MP4, MOV, WebM, MKV, AVI, MPEG, Ogg, FLV, WMV, GIF, WebP or APNG";
    throw new InputError(displayPath(path), reason ?? `there is no video in it that can be read; a video is ${kinds}`);
  }
  if (IS_WHOLE[demuxer]?.(path) === false) throw cutShort(path, "it has no end marker");
  return demuxer;
}

/** Whether a file holds a video or an animation, going by its content. */
export function isMoving(path: string): boolean {
  try {
    const demuxer = demuxerFor(path);
    if (demuxer === "webp") return readPart(path, 0, 65_536).includes("ANIM");
    return demuxer === "gif" ? walkGif(path).pictures > 1 : !/\.(m4a|og[ga]|opus|mka|wma|cr3)$/i.test(path);
  } catch {
    return false;
  }
}

/** ffmpeg holds all that it reads ahead in memory. This allows an hour, or 256 MB, in place of five seconds. */
const READ_FAR_AHEAD = ["-analyzeduration", "3600M", "-probesize", "256M"];

/** The flags with which ffmpeg opens this file and nothing else. */
export function inputFlags(
  path: string,
  { demuxer, startsLate }: Pick<VideoStream, "demuxer" | "startsLate">,
): string[] {
  return [...(startsLate ? READ_FAR_AHEAD : []), "-protocol_whitelist", "file", "-f", demuxer, "-i", `file:${path}`];
}
