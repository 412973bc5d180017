// Decoders that are not ours.

import { createHash } from "node:crypto";
import omggif from "omggif";
import { PNG } from "pngjs";

export function withoutAlpha(rgba) {
  const rgb = Buffer.alloc((rgba.length / 4) * 3);
  for (let from = 0, to = 0; from < rgba.length; from += 4) {
    rgb[to++] = rgba[from];
    rgb[to++] = rgba[from + 1];
    rgb[to++] = rgba[from + 2];
  }
  return rgb;
}

/** The RGB of each frame as a viewer shows it. With `tick`, in hundredths, a longer frame is repeated. */
export function decodeGif(bytes, tick) {
  const reader = new omggif.GifReader(bytes);
  const canvas = new Uint8Array(reader.width * reader.height * 4);
  const frames = [];
  const blocks = [];
  for (let index = 0; index < reader.numFrames(); index++) {
    const block = reader.frameInfo(index);
    if (block.disposal > 2) throw new Error("this decoder cannot go back to an earlier frame");
    reader.decodeAndBlitFrameRGBA(index, canvas);
    blocks.push(block);
    frames.push(...Array(tick ? Math.round(block.delay / tick) : 1).fill(withoutAlpha(canvas)));
    for (let y = block.y; block.disposal === 2 && y < block.y + block.height; y++)
      canvas.fill(0, 4 * (y * reader.width + block.x), 4 * (y * reader.width + block.x + block.width));
  }
  const delays = blocks.map(({ delay }) => delay);
  return { width: reader.width, height: reader.height, frames, blocks, delays, repeats: reader.loopCount() };
}

export function decodePng(bytes) {
  const { width, height, data } = PNG.sync.read(Buffer.from(bytes));
  return { width, height, rgb: withoutAlpha(data) };
}

export function hashOf(bytes) {
  return createHash("sha256").update(bytes).digest("hex").slice(0, 16);
}

export function psnr(a, b) {
  if (a.length !== b.length) throw new Error(`lengths differ: ${a.length} and ${b.length}`);
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2;
  return 10 * Math.log10((255 * 255 * a.length) / sum);
}

/** The length of the difference between two vectors, as a share of the second one's length. */
export function relativeError(values, expected) {
  const lengthOf = (vector) => Math.sqrt(vector.reduce((sum, value) => sum + value * value, 0));
  return lengthOf(expected.map((value, at) => value - values[at])) / lengthOf(expected);
}
