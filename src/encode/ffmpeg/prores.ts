import type { Format } from "../format.js";
import { scaledRgba, scaledSize } from "../scale.js";
import { withColoursBled } from "./bleed.js";
import { pipeToFfmpeg } from "./process.js";
import { signMp4 } from "./signing.js";

/** ProRes has no tag for sRGB's transfer curve, and editors expect BT.709's. */
const TAGS = "-color_range tv -colorspace bt709 -color_primaries bt709 -color_trc bt709";
/** The encoder takes those of each frame's header from the frame. */
const FRAME_TAGS = "setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709";

/** ProRes 4444 with straight alpha and uncompressed sound, for video editors. */
export const mov: Format = {
  ffmpegEncoder: "prores_ks",
  hasSound: true,
  converter: (shape) => (frame) => {
    const rgba = scaledRgba(shape, frame);
    return shape.transparent ? withColoursBled(rgba, scaledSize(shape)) : rgba;
  },
  open(clip, sink, context) {
    const pixels = clip.transparent ? "yuva444p10le" : "yuv444p10le";
    const toYuv = `-vf scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd+full_chroma_inp,format=${pixels},${FRAME_TAGS}`;
    const output = `${toYuv} ${TAGS} -c:v prores_ks -profile:v 4444 -vendor apl0 -movflags +write_colr -f mov`.split(
      " ",
    );
    const settings = {
      ...scaledSize(clip),
      fps: clip.fps,
      sign: signMp4,
      input: ["-pix_fmt", "rgba"],
      output,
      soundCodec: ["pcm_s16le"],
    };
    return pipeToFfmpeg(settings, sink.scratchFile(), context);
  },
};
