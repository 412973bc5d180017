import { UsageError } from "../../errors.js";
import { hasEncoder } from "../../ffmpeg/locate.js";
import { FASTEST_BROWSER_FPS } from "../browsers.js";
import type { Format, LossScale } from "../format.js";
import { scaledRgba, scaledSize } from "../scale.js";
import { pipeToFfmpeg } from "./process.js";
import { completeWebp } from "./webp-file.js";

const LARGEST_SIDE = 16_383;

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
    const encoder = mergesFrames ? "libwebp_anim" : "libwebp";
    const milliseconds = Math.round((clip.frames * 1000) / clip.fps);
    const settings = {
      ...size,
      fps: clip.fps,
      input: ["-pix_fmt", "rgba"],
      output: `-pix_fmt bgra -c:v ${encoder} ${codec} -loop ${clip.plays} -f webp`.split(" "),
      sign: (file: string) => completeWebp(file, { ...size, milliseconds, hasWholeFrames: !mergesFrames }),
    };
    return pipeToFfmpeg(settings, sink.scratchFile(), context);
  },
};
