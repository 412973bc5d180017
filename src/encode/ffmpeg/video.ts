import { type Clip, type Format, scaledFrame, scaledSize } from "../format.js";
import { pipeToFfmpeg, type Recipe } from "./process.js";
import { evenSize, yuvConverter } from "./yuv.js";

/** Old builds take these from the output's flags and new ones from the input's, so both get them. */
const BT709 = "-pix_fmt yuv420p -color_range tv -colorspace bt709 -color_primaries bt709 -color_trc bt709".split(" ");

/** VP9's scale runs to 63 where x264's runs to 51, and it needs a higher number for like quality. */
const VP9_CRF_OFFSET = 8;

function recipe(clip: Clip, codec: string): Recipe {
  const size = scaledSize(clip);
  const toYuv = yuvConverter(clip.palette, size);
  return {
    ...evenSize(size),
    fps: clip.fps,
    input: BT709,
    output: [...BT709, ...codec.split(" ")],
    convert: (bytes) => toYuv(scaledFrame(clip, bytes)),
  };
}

function mp4Recipe(clip: Clip): Recipe {
  return recipe(clip, `-c:v libx264 -preset medium -crf ${clip.crf} -movflags +faststart -f mp4`);
}

function webmRecipe(clip: Clip): Recipe {
  return recipe(clip, `-c:v libvpx-vp9 -crf ${clip.crf + VP9_CRF_OFFSET} -b:v 0 -cpu-used 4 -row-mt 1 -f webm`);
}

function video(ffmpegEncoder: string, recipeFor: (clip: Clip) => Recipe): Format {
  return {
    ffmpegEncoder,
    open: (clip, sink, workshop) => pipeToFfmpeg(recipeFor(clip), sink.scratchFile(), workshop),
  };
}

export const mp4 = video("libx264", mp4Recipe);
export const webm = video("libvpx-vp9", webmRecipe);
