// Finds the mirror flag of an MP4 or MOV track. Older builds of ffmpeg take it for a rotation, and do not show it.

import { statOf } from "../files/paths.js";
import { readPart } from "../files/read.js";

interface Box {
  readonly start: number;
  readonly end: number;
}

/** The contents of the boxes of one type, directly inside another. */
function boxesIn(path: string, parent: Box, type: string): Box[] {
  const found: Box[] = [];
  for (let at = parent.start; at + 16 <= parent.end; ) {
    const head = readPart(path, at, 16);
    if (head.length < 16) break;
    const isLong = head.readUInt32BE(0) === 1;
    const size = isLong ? Number(head.readBigUInt64BE(8)) : head.readUInt32BE(0) || parent.end - at;
    if (size < 8) break;
    if (head.toString("latin1", 4, 8) === type) found.push({ start: at + (isLong ? 16 : 8), end: at + size });
    at += size;
    if (type === "moov" && found.length > 0) break;
  }
  return found;
}

/** The filter that shows the first video track as its matrix says, if that matrix mirrors it. */
export function mirrorFilter(path: string): string | undefined {
  const inside = (parent: Box, ...types: string[]) =>
    types.reduce((boxes, type) => boxes.flatMap((box) => boxesIn(path, box, type)), [parent]);
  const isVideo = (track: Box) =>
    inside(track, "mdia", "hdlr").some(({ start }) => readPart(path, start + 8, 4).toString() === "vide");
  const track = inside({ start: 0, end: statOf(path)?.size ?? 0 }, "moov", "trak").find(isVideo);
  const [header] = track ? inside(track, "tkhd") : [];
  if (!header) return undefined;
  const [version] = readPart(path, header.start, 1);
  const matrix = readPart(path, header.start + (version === 1 ? 52 : 40), 20);
  if (matrix.length < 20) return undefined;
  const [a, b, c, d] = [0, 4, 12, 16].map((at) => matrix.readInt32BE(at));
  if (a * d - b * c >= 0) return undefined;
  if (Math.abs(a) > Math.abs(b)) return a < 0 ? "hflip" : "vflip";
  return b > 0 ? "transpose=cclock_flip" : "transpose=clock_flip";
}
