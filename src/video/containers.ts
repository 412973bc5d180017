// Tells what a video file is from its first bytes. ffmpeg is then held to that one demuxer, since left to itself it
// would follow a playlist, whatever the file is called.

import { InputError } from "../errors.js";
import { displayPath, statOf } from "../files/paths.js";
import { readPart } from "../files/read.js";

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
  ["yuv4mpegpipe", /^YUV4MPEG2/],
];

const REFUSED: readonly (readonly [RegExp, string])[] = [
  [/^$/, "the file is empty"],
  [/^version https:..git-lfs/, "this is a Git LFS pointer, not the video itself; run `git lfs pull`"],
  [
    /^[\s\xef\xbb\xbf]*(#EXTM3U|ffconcat|\[playlist|<\?xml|<MPD|v=0)/i,
    "this is a playlist, and other files and addresses are never opened; give the video itself",
  ],
  [/^(\x89PNG|\xff\xd8\xff|....ftyp(avif|hei|mif1))/s, "this is a still picture; give it as `image`"],
];

/** The end of a whole file, for formats whose cut files ffmpeg reads without a word. */
const ENDINGS: Readonly<Record<string, RegExp>> = { gif: /\0;|\0$/, apng: /IEND/ };

export function cutShort(path: string, detail: string): InputError {
  return new InputError(displayPath(path), `this video is cut short or damaged (${detail}); copy or export it again`);
}

export function demuxerFor(path: string): string {
  const head = readPart(path, 0, 65_536).toString("latin1");
  const [demuxer] = DEMUXERS.find(([, signature]) => signature.test(head)) ?? [];
  const [, reason] = REFUSED.find(([signature]) => signature.test(head)) ?? [];
  if (!demuxer || (reason && demuxer !== "apng")) {
    const kinds = "MP4, MOV, WebM, MKV, AVI, MPEG, Ogg, FLV, WMV, GIF, WebP or APNG";
    throw new InputError(displayPath(path), reason ?? `there is no video in it that can be read; a video is ${kinds}`);
  }
  const tail = readPart(path, Math.max(0, (statOf(path)?.size ?? 0) - 16), 16).toString("latin1");
  if (ENDINGS[demuxer]?.test(tail) === false) throw cutShort(path, "it has no end marker");
  return demuxer;
}

/** The flags with which ffmpeg opens this file and nothing else. */
export function inputFlags(path: string, demuxer: string): string[] {
  return ["-protocol_whitelist", "file", "-f", demuxer, "-i", `file:${path}`];
}
