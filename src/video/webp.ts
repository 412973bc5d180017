// Animated WebP, which most ffmpeg builds cannot read, and which sharp decodes only whole. Each frame is cut out as a
// still WebP for sharp, and laid on the canvas here.

import { InputError } from "../errors.js";
import { displayPath, statOf } from "../files/paths.js";
import { readPart } from "../files/read.js";
import { checkPixels } from "../pictures/formats.js";
import { readPixels, withSharp } from "../pictures/sharp.js";
import type { Picture } from "../raster/bitmap.js";
import type { Rect } from "../raster/rect.js";
import { cutShort } from "./containers.js";
import type { Decoder, VideoInfo, WebpAnimation } from "./info.js";

/** A frame's chunk starts with its type and length, and then its place, its duration and its flags. */
const FRAME_HEADER = 24;
const [CLEARS_AFTER, REPLACES] = [1, 2];
const HAS_ALPHA = 0x10;

export function probeWebp(path: string): VideoInfo {
  const head = readPart(path, 0, 30);
  const end = head.readUInt32LE(4) + 8;
  if (end > (statOf(path)?.size ?? 0)) throw cutShort(path, "it ends too soon");
  const offsets: number[] = [];
  const times = [0];
  for (let at = 12; at + FRAME_HEADER <= end; ) {
    const chunk = readPart(path, at, FRAME_HEADER);
    const length = chunk.readUInt32LE(4);
    if (at + 8 + length > end) throw cutShort(path, "a chunk runs past its end");
    if (chunk.toString("latin1", 0, 4) === "ANMF") {
      const milliseconds = chunk.readUIntLE(20, 3);
      // As browsers play it.
      times.push(times[offsets.push(at) - 1] + (milliseconds <= 10 ? 100 : milliseconds) / 1000);
    }
    at += 8 + length + (length & 1);
  }
  if (offsets.length === 0) throw new InputError(displayPath(path), "this is a still picture; give it as `image`");
  const size = { width: head.readUIntLE(24, 3) + 1, height: head.readUIntLE(27, 3) + 1 };
  checkPixels(size, displayPath(path));
  return { path, ...size, times, warnings: [], source: { kind: "webp", offsets } };
}

/** A frame's chunk as a file of its own. */
function stillFile(chunk: Buffer): Buffer {
  const head = Buffer.alloc(30);
  head.write("RIFF....WEBPVP8X\n", "latin1");
  head.writeUInt32LE(head.length - 8 + chunk.length - FRAME_HEADER, 4);
  head[20] = HAS_ALPHA;
  chunk.copy(head, 24, 14, 20);
  return Buffer.concat([head, chunk.subarray(FRAME_HEADER)]);
}

function layOn(canvas: Picture, { data }: Picture, rect: Rect, replaces: boolean): void {
  for (let y = 0, from = 0; y < rect.height; y++) {
    for (let x = 0, to = 4 * ((rect.y + y) * canvas.width + rect.x); x < rect.width; x++, from += 4, to += 4) {
      const over = data[from + 3];
      const under = replaces ? 0 : canvas.data[to + 3] * (1 - over / 255);
      for (let channel = 0; channel < 3; channel++) {
        canvas.data[to + channel] =
          (data[from + channel] * over + canvas.data[to + channel] * under) / (over + under) + 0.5;
      }
      canvas.data[to + 3] = over + under + 0.5;
    }
  }
}

export function webpDecoder({ path, width, height }: VideoInfo, { offsets }: WebpAnimation): Decoder {
  const canvas = { width, height, data: new Uint8Array(4 * width * height) };
  let next = 0;
  let toClear: Rect | undefined;
  return {
    async frame(index) {
      if (index < next) [next, toClear] = [0, { x: 0, y: 0, width, height }];
      for (; next <= index; next++) {
        for (let y = 0; toClear && y < toClear.height; y++) {
          const start = 4 * ((toClear.y + y) * width + toClear.x);
          canvas.data.fill(0, start, start + 4 * toClear.width);
        }
        const length = readPart(path, offsets[next], 8).readUInt32LE(4);
        const chunk = readPart(path, offsets[next], 8 + length + (length & 1));
        const part = await withSharp("WebP", displayPath(path), (sharp) => readPixels(sharp, stillFile(chunk), {}));
        const rect = {
          x: 2 * chunk.readUIntLE(8, 3),
          y: 2 * chunk.readUIntLE(11, 3),
          width: part.width,
          height: part.height,
        };
        if (rect.x + rect.width > width || rect.y + rect.height > height)
          throw cutShort(path, "a frame lies outside it");
        layOn(canvas, part, rect, (chunk[23] & REPLACES) !== 0);
        toClear = chunk[23] & CLEARS_AFTER ? rect : undefined;
      }
      return { ...canvas };
    },
  };
}
