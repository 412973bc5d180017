import { formatNumber } from "../../text/numbers.js";
import { type Clip, type Format, scaledFrame, scaledSize } from "../format.js";
import { pipeToFfmpeg, type Recipe } from "./process.js";
import { evenSize, yuvConverter } from "./yuv.js";

/**
 * The frames hold sRGB values, with chroma averaged at the centre of each four pixels. Old builds take these tags from
 * the output's flags and new ones from the input's, so both get them.
 */
const TAGS = [
  ...["-pix_fmt", "yuv420p", "-color_range", "tv", "-colorspace", "bt709", "-color_primaries", "bt709"],
  ...["-color_trc", "iec61966-2-1", "-chroma_sample_location", "center"],
];

/** H.264's highest level, 6.2, in macroblocks of 16 by 16 pixels. */
const H264_LIMITS = { side: 1055, frame: 139_264, second: 16_711_680 };

/** VP9's scale runs to 63 where x264's runs to 51, and it needs a higher number for like quality. */
const VP9_CRF_OFFSET = 8;

function recipe(clip: Clip, codec: string): Recipe {
  const size = scaledSize(clip);
  const toYuv = yuvConverter(clip.palette, size);
  return {
    ...evenSize(size),
    fps: clip.fps,
    input: TAGS,
    output: [...TAGS, ...codec.split(" ")],
    convert: (bytes) => toYuv(scaledFrame(clip, bytes)),
  };
}

function mp4Recipe(clip: Clip): Recipe {
  // The 2018 build does not pass the chroma location on to x264.
  return recipe(
    clip,
    `-c:v libx264 -preset medium -crf ${clip.crf} -x264-params chromaloc=1 -movflags +faststart -f mp4`,
  );
}

function webmRecipe(clip: Clip): Recipe {
  return recipe(clip, `-c:v libvpx-vp9 -crf ${clip.crf + VP9_CRF_OFFSET} -b:v 0 -cpu-used 4 -row-mt 1 -f webm`);
}

function beyondH264(clip: Clip): string[] {
  const { width, height } = scaledSize(clip);
  const [across, down] = [Math.ceil(width / 16), Math.ceil(height / 16)];
  const { side, frame, second } = H264_LIMITS;
  if (Math.max(across, down) <= side && across * down <= frame && across * down * clip.fps <= second) return [];
  const what = `${width}x${height} at ${formatNumber(clip.fps)} fps is beyond every H.264 level`;
  return [`${what}, so Firefox and most devices will not play it; lower the size or the rate, or write WebM`];
}

function video(ffmpegEncoder: string, recipeFor: (clip: Clip) => Recipe): Format {
  return {
    ffmpegEncoder,
    open: (clip, sink, workshop) => pipeToFfmpeg(recipeFor(clip), sink.scratchFile(), workshop),
  };
}

export const mp4: Format = { ...video("libx264", mp4Recipe), warnings: beyondH264 };
export const webm = video("libvpx-vp9", webmRecipe);
