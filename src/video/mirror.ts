// Finds the mirror flag of an MP4 or MOV track. Older builds of ffmpeg take it for a rotation, and do not show it.

import { type Box, boxesIn, findBox, type ReadPart } from "../files/boxes.js";
import { statOf } from "../files/paths.js";
import { readPart } from "../files/read.js";

/** The filter that shows the first video track as its matrix says, if that matrix mirrors it. */
export function mirrorFilter(path: string): string | undefined {
  const read: ReadPart = (position, length) => readPart(path, position, length);
  const isVideo = (track: Box) => {
    const handler = track.type === "trak" && findBox(read, track, "mdia", "hdlr");
    return handler && read(handler.start + 8, 4).toString() === "vide";
  };
  const movie = findBox(read, { start: 0, end: statOf(path)?.size ?? 0 }, "moov");
  const track = movie && [...boxesIn(read, movie)].find(isVideo);
  const header = track && findBox(read, track, "tkhd");
  if (!header) return undefined;
  const [version] = read(header.start, 1);
  const matrix = read(header.start + (version === 1 ? 52 : 40), 20);
  if (matrix.length < 20) return undefined;
  const [a, b, c, d] = [0, 4, 12, 16].map((at) => matrix.readInt32BE(at));
  if (a * d - b * c >= 0) return undefined;
  if (Math.abs(a) > Math.abs(b)) return a < 0 ? "hflip" : "vflip";
  return b > 0 ? "transpose=cclock_flip" : "transpose=clock_flip";
}
