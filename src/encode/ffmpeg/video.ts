import { mod } from "../../maths/scalar.js";
import { formatNumber } from "../../text/numbers.js";
import type { Clip, Format } from "../format.js";
import { scaledFrame, scaledSize } from "../scale.js";
import { type FfmpegSettings, pipeToFfmpeg } from "./process.js";
import { signMp4, signWebm } from "./signing.js";
import { evenSize, yuvConverter } from "./yuv.js";

/**
 * The frames hold sRGB values, with chroma averaged at the centre of each four pixels. Old builds take these tags from
 * the output's flags and new ones from the input's, so both get them.
 */
const TAGS = [
  ...["-color_range", "tv", "-colorspace", "bt709", "-color_primaries", "bt709"],
  ...["-color_trc", "iec61966-2-1", "-chroma_sample_location", "center"],
];

/** H.264's highest level, 6.2, in macroblocks of 16 by 16 pixels. */
const H264_LIMITS = { side: 1055, frame: 139_264, second: 16_711_680 };

/** VP9's scale runs to 63 where x264's runs to 51, and it needs a higher number for like quality. */
const VP9_CRF_OFFSET = 8;

/** Factors on the bit rate of the frames round a loop's seam, counted from its first. They were chosen on calm lakes. */
const SEAM_BIT_RATES = [
  [0, 3],
  [-4, 1.4],
  [-3, 2],
  [-2, 3],
  [-1, 6],
];
/** No block's quantiser goes further than this below `crf`. Otherwise those bits would go to the land, which is sharp already. */
const MOST_BELOW_CRF = 7;
/** In a shorter loop, those frames would add too large a share of bytes. */
const LEAST_ZONED_FRAMES = 50;

const X264_PRESETS = { fast: "veryfast", normal: "medium", best: "slower" };
const VP9_SPEEDS = { fast: "-deadline realtime -cpu-used 6", normal: "-cpu-used 4", best: "-cpu-used 1" };

function settings(clip: Clip, sign: FfmpegSettings["sign"], codec: string, soundCodec: string): FfmpegSettings {
  const size = scaledSize(clip);
  const raw = ["-pix_fmt", clip.transparent ? "yuva420p" : "yuv420p", ...TAGS];
  return {
    ...evenSize(size),
    fps: clip.fps,
    sign,
    soundCodec: [soundCodec, ...(clip.soundRate ? ["-b:a", String(clip.soundRate)] : [])],
    input: raw,
    output: [...raw, ...codec.split(" ")],
  };
}

/**
 * A loop's first and last frames are coded apart, so their errors differ and the picture ticks at the seam. x264's zones give
 * both more bits. Longer zones make it worse: they sharpen the still parts beyond what the first frame has.
 */
function seamZones({ seamless, frames, crf }: Clip): string {
  if (!seamless || frames < LEAST_ZONED_FRAMES) return "";
  const zones = SEAM_BIT_RATES.map(([frame, factor]) => `${mod(frame, frames)},${mod(frame, frames)},b=${factor}`);
  return `:qpmin=${Math.max(0, Math.floor(crf - MOST_BELOW_CRF))}:zones=${zones.join("/")}`;
}

function mp4Settings(clip: Clip): FfmpegSettings {
  // The 2018 build does not pass the chroma location on to x264.
  return settings(
    clip,
    signMp4,
    `-c:v libx264 -preset ${X264_PRESETS[clip.effort ?? "normal"]} -crf ${clip.crf} -x264-params chromaloc=1${seamZones(clip)} -movflags +faststart -f mp4`,
    "aac",
  );
}

function webmSettings(clip: Clip): FfmpegSettings {
  return settings(
    clip,
    signWebm,
    `-c:v libvpx-vp9 -crf ${clip.crf + VP9_CRF_OFFSET} -b:v 0 ${VP9_SPEEDS[clip.effort ?? "normal"]} -row-mt 1 -f webm`,
    "libopus",
  );
}

function beyondH264(clip: Clip): string[] {
  const { width, height } = scaledSize(clip);
  const [across, down] = [Math.ceil(width / 16), Math.ceil(height / 16)];
  const { side, frame, second } = H264_LIMITS;
  if (Math.max(across, down) <= side && across * down <= frame && across * down * clip.fps <= second) return [];
  const what = `${width}x${height} at ${formatNumber(clip.fps)} fps is beyond every H.264 level`;
  return [`${what}, so Firefox and most devices will not play it; lower the size or the rate, or write WebM`];
}

function video(ffmpegEncoder: string, settingsFor: (clip: Clip) => FfmpegSettings): Format {
  return {
    ffmpegEncoder,
    hasSound: true,
    storedSize: evenSize,
    converter(shape) {
      const toYuv = yuvConverter(shape, scaledSize(shape));
      return (pixels) => toYuv(scaledFrame(shape, pixels));
    },
    open: (clip, sink, context) => pipeToFfmpeg(settingsFor(clip), sink.scratchFile(), context),
  };
}

const BY_CRF = { lossOf: ({ crf }: Clip) => crf, settingFor: (crf: number) => ({ crf }) };

export const mp4: Format = {
  ...video("libx264", mp4Settings),
  alpha: "none",
  warnings: beyondH264,
  lossScale: { ...BY_CRF, step: 0.25, most: 51, halving: 5 },
};
export const webm: Format = {
  ...video("libvpx-vp9", webmSettings),
  lossScale: { ...BY_CRF, step: 1, most: 63 - VP9_CRF_OFFSET, halving: 10 },
};
