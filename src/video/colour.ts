// Reads a video's colour tags, and guesses those that are missing as players do.

import { PRIMARIES, TRANSFERS } from "../raster/colour-space.js";
import type { Container } from "./info.js";

/** What ffmpeg's scaler calls each matrix that it knows. */
const MATRICES: Readonly<Record<string, string>> = {
  bt709: "bt709",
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

/** mpv's rule for a video with no tags. */
function isHd(about: string): boolean {
  const [width, height] = /, (\d+)x(\d+)/.exec(about)?.slice(1).map(Number) ?? [];
  return width >= 1280 || height > 576;
}

type Colour = Pick<Container, "matrix" | "fullRange" | "toneMap" | "wideSpace"> & { readonly isHdr: boolean };

/** `about` is ffmpeg's line on the track. */
export function colourOf(about: string, canToneMap: () => boolean): Colour {
  // One name stands for all three where they are the same.
  const tags = /\((?:tv, |pc, )?((?:bt|smpte)\w+|[\w-]+\/[\w-]+\/[\w-]+)[,)]/.exec(about)?.[1] ?? "";
  const [matrix, primaries = matrix, transfer = matrix] = tags.split("/");
  const fullRange = /\(pc|yuvj/.test(about);
  const isHdr = transfer === "smpte2084" || transfer === "arib-std-b67";
  const assumed = [
    ...(/unknown|reserved/.test(matrix) ? [":min=2020_ncl"] : []),
    ...(/unknown|reserved/.test(primaries) ? [":pin=2020:p=2020"] : []),
  ];
  const guess = isHdr ? "bt2020" : isHd(about) ? "bt709" : "bt601";
  return {
    isHdr,
    fullRange,
    matrix: MATRICES[matrix] ?? guess,
    wideSpace:
      !isHdr && WIDE_PRIMARIES[primaries]
        ? { primaries: WIDE_PRIMARIES[primaries], transfer: TRANSFERS.srgb }
        : undefined,
    toneMap: isHdr && canToneMap() ? `zscale=t=linear:npl=203${assumed.join("")},${TONE_MAP}` : undefined,
  };
}
