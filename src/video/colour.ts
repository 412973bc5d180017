// Reads a video's colour tags, and guesses those that are missing as players do. The decoder tags each frame, and knows
// more than the container does. Without ffprobe, the `showinfo` filter is the only one to tell what it found.

import { differsFromSrgb, PRIMARIES, TRANSFERS } from "../raster/colour-space.js";
import type { Container } from "./info.js";

/** The matrices that ffmpeg's scaler knows: what a frame's tag calls each, and what the scaler does. */
const MATRICES: Readonly<Record<string, string>> = {
  bt709: "bt709",
  fcc: "fcc",
  bt470bg: "bt601",
  smpte170m: "bt601",
  smpte240m: "smpte240m",
  bt2020nc: "bt2020",
  bt2020c: "bt2020",
};

/** What ffmpeg calls the primaries that are wider than sRGB's. */
const WIDE_PRIMARIES: Readonly<Record<string, number>> = {
  bt2020: PRIMARIES.bt2020,
  smpte431: PRIMARIES.dciP3,
  smpte432: PRIMARIES.displayP3,
};

const TONE_MAP = "format=gbrpf32le,zscale=p=bt709,tonemap=mobius:desat=0,zscale=t=iec61966-2-1,format=gbrp";

const isKnown = (tag: string | undefined) => tag !== undefined && !/unknown|reserved/.test(tag);

/** mpv's rule for a video with no tags. Theora needs none, since it has only BT.601's matrix. */
function isHd(about: string): boolean {
  const [width, height] = /, (\d+)x(\d+)/.exec(about)?.slice(1).map(Number) ?? [];
  return width >= 1280 || height > 576;
}

/** The tags of the first frame, and where it lacks one, that of the track. */
function tagsOf(about: string, frameLog: string) {
  const fact = (name: string) => new RegExp(`^\\[Parsed_showinfo.* ${name}:(\\S+)`, "m").exec(frameLog)?.[1];
  const tag = (name: string, ofTrack: string | undefined) => [fact(name), ofTrack].find(isKnown);
  // One name stands for all three where they are the same.
  const ofTrack = /\((?:tv, |pc, )?((?:bt|smpte)\w+|[\w-]+\/[\w-]+\/[\w-]+)[,)]/.exec(about)?.[1];
  const [matrix, primaries = matrix, transfer = matrix] = ofTrack?.split("/") ?? [];
  return {
    format: fact("fmt") ?? "",
    range: tag("color_range", /\((tv|pc)/.exec(about)?.[1]),
    matrix: tag("color_space", matrix),
    primaries: tag("color_primaries", primaries),
    transfer: tag("color_trc", transfer),
    framesHaveMatrix: (fact("color_space") ?? "") in MATRICES,
  };
}

type Colour = Pick<Container, "matrix" | "fullRange" | "toneMap" | "wideSpace"> & {
  readonly isHdr: boolean;
};

/** `about` is ffmpeg's line on the track, and `frameLog` holds what `showinfo` said of its first frame. */
export function colourOf(about: string, frameLog: string, canToneMap: () => boolean): Colour {
  const { format, range, matrix, primaries = "", transfer, framesHaveMatrix } = tagsOf(about, frameLog);
  const isHdr = transfer === "smpte2084" || transfer === "arib-std-b67";
  const isGrey = /^(gray|ya\d)/.test(format);
  const assumed = `${matrix ? "" : ":min=2020_ncl"}${primaries ? "" : ":pin=2020:p=2020"}`;
  const guess = isHdr ? "bt2020" : isHd(about) && !about.startsWith("theora") ? "bt709" : "bt601";
  // Whether ffmpeg heeds the range of grey depends on its version and on the size. So it is told to leave grey alone.
  const isNarrowRange = isGrey && range === "tv";
  const space = { primaries: WIDE_PRIMARIES[primaries] ?? 1, transfer: TRANSFERS.srgb, isNarrowRange };
  return {
    isHdr,
    fullRange: isGrey || range === "pc" || format.startsWith("yuvj"),
    // With "auto" the scaler follows each frame's tag, which may change on the way.
    matrix: framesHaveMatrix ? "auto" : (MATRICES[matrix ?? ""] ?? guess),
    wideSpace: !isHdr && differsFromSrgb(space) ? space : undefined,
    toneMap: isHdr && canToneMap() ? `zscale=t=linear:npl=203${assumed},${TONE_MAP}` : undefined,
  };
}
