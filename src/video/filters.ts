// The ffmpeg filters that turn a video's frames into upright RGBA of one size. None of them counts frames, since ffmpeg
// starts its filters afresh wherever a stream's size or tags change.

import { type Align, type Area, CENTRED } from "../pictures/request.js";
import { largestWithin, type Size } from "../raster/bitmap.js";
import type { Container, VideoInfo } from "./info.js";

/** A frame of the size examined keeps exactly `part`. One of another shape is cropped to that shape, not stretched. */
function cropFilter(info: VideoInfo, { coded }: Container, part: Size, [across, down]: Align): string {
  const width = Math.max(1, Math.round((part.width * coded.width) / info.width));
  const side = (exact: number, otherwise: string) =>
    `if(eq(iw,${coded.width})*eq(ih,${coded.height}),${exact},${otherwise})`;
  const shape = part.width / part.height;
  const pixel = "if(gt(sar,0),sar,1)";
  const corner = across === 0.5 && down === 0.5 ? "" : `floor((iw-ow)*${across}):floor((ih-oh)*${down}):`;
  return `crop='${side(width, `min(iw,ih*${shape}/${pixel})`)}':'${side(part.height, `min(ih,iw*${pixel}/${shape})`)}':${corner}exact=1`;
}

/** The size to decode to for `area`, and the filters that give it. */
export function filtersFor(info: VideoInfo, source: Container, area: Area): [Size, string[]] {
  const { width, height } = area.fit === "tile" ? info : area.fit === "contain" ? largestWithin(info, area) : area;
  const { matrix, fullRange, mirror, toneMap } = source;
  const flags = "flags=bicubic+accurate_rnd+full_chroma_int+bitexact";
  return [
    { width, height },
    [
      ...(mirror ? [mirror] : []),
      ...(toneMap ? [toneMap] : []),
      cropFilter(info, source, area.fit === "cover" ? largestWithin(area, info) : info, area.align ?? CENTRED),
      `scale=${width}:${height}:in_color_matrix=${matrix}:in_range=${fullRange ? "pc" : "tv"}:${flags}`,
    ],
  ];
}
