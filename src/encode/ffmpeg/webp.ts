import { closeSync, openSync, readSync, writeSync } from "node:fs";
import { UsageError } from "../../errors.js";
import { hasEncoder } from "../../ffmpeg/locate.js";
import { FASTEST_BROWSER_FPS } from "../browsers.js";
import type { Format, LossScale } from "../format.js";
import { writing } from "../output/destination.js";
import { scaledRgba, scaledSize } from "../scale.js";
import { pipeToFfmpeg } from "./process.js";

const LARGEST_SIDE = 16_383;
const LONGEST_DURATION = 0xff_ffff;
/** From the start of an ANMF chunk to its 24-bit duration. */
const DURATION_OFFSET = 20;
const FLAGS_OFFSET = 23;
const DO_NOT_BLEND = 2;

/** In a lossless file, libwebp's `quality` is a second measure of effort. */
const LOSSLESS_EFFORTS = {
  fast: "-compression_level 1 -quality 0",
  normal: "-compression_level 3 -quality 50",
  best: "-compression_level 5 -quality 90",
};
const LOSSY_METHODS = { fast: 2, normal: 4, best: 6 };

/** Each of these gives a file about a tenth smaller than the one before. */
const QUALITIES = [100, 98, 97, 95, 94, 92, 90, 88, 86, 83, 80, 76, 68, 59, 50, 42, 34, 27, 21, 15, 11, 7, 4, 2, 1];
/** A lossless file lies about this many such steps before the first. */
const LOSSLESS_STEPS = 7;

const LOSS_SCALE: LossScale = {
  step: 1,
  most: QUALITIES.length - 1,
  halving: 6.5,
  lossOf: ({ quality }) =>
    quality === undefined ? -LOSSLESS_STEPS : QUALITIES.findLastIndex((step) => step >= quality),
  settingFor: (loss) => ({ quality: QUALITIES[Math.max(0, loss)] }),
};

/**
 * libwebp guesses how long the last frame lasts, and this makes the total right. ffmpeg has whole frames blended over the
 * last, which would leave trails where they are transparent, and this turns that off.
 */
function mendFrames(file: string, milliseconds: number, areWhole: boolean): void {
  const descriptor = openSync(file, "r+");
  try {
    const head = Buffer.alloc(DURATION_OFFSET + 3);
    let last: { at: number; start: number } | undefined;
    let elapsed = 0;
    for (let at = 12; readSync(descriptor, head, 0, head.length, at) >= 8; ) {
      if (head.toString("latin1", 0, 4) === "ANMF") {
        if (areWhole) writeSync(descriptor, Uint8Array.of(DO_NOT_BLEND), 0, 1, at + FLAGS_OFFSET);
        last = { at, start: elapsed };
        elapsed += head.readUIntLE(DURATION_OFFSET, 3);
      }
      const length = head.readUInt32LE(4);
      at += 8 + length + (length & 1);
    }
    if (!last) return;
    head.writeUIntLE(Math.max(1, Math.min(LONGEST_DURATION, milliseconds - last.start)), 0, 3);
    writeSync(descriptor, head, 0, 3, last.at + DURATION_OFFSET);
  } finally {
    closeSync(descriptor);
  }
}

export const webp: Format = {
  ffmpegEncoder: "libwebp",
  fastestFps: FASTEST_BROWSER_FPS,
  converter: (shape) => (frame) => scaledRgba(shape, frame),
  lossScale: LOSS_SCALE,
  open(clip, sink, context) {
    const size = scaledSize(clip);
    if (Math.max(size.width, size.height) > LARGEST_SIDE)
      throw new UsageError(`a WebP is at most ${LARGEST_SIDE} pixels a side`);
    const { quality, effort = "normal" } = clip;
    const codec =
      quality === undefined
        ? `-lossless 1 ${LOSSLESS_EFFORTS[effort]}`
        : `-lossless 0 -compression_level ${LOSSY_METHODS[effort]} -quality ${quality}`;
    // The packaged build for Windows has only the plain encoder, which writes every frame whole.
    const mergesFrames = hasEncoder({ path: context.ffmpeg ?? "ffmpeg" }, "libwebp_anim");
    const file = sink.scratchFile();
    const encoder = pipeToFfmpeg(
      {
        ...size,
        fps: clip.fps,
        container: "webp",
        input: ["-pix_fmt", "rgba"],
        output:
          `-pix_fmt bgra -c:v ${mergesFrames ? "libwebp_anim" : "libwebp"} ${codec} -loop ${clip.plays} -f webp`.split(
            " ",
          ),
      },
      file,
      context,
    );
    return {
      ...encoder,
      async finish() {
        await encoder.finish();
        writing(file, () => mendFrames(file, Math.round((clip.frames * 1000) / clip.fps), !mergesFrames));
      },
    };
  },
};
