// Estimates the size of a GIF from a few short stretches of its frames.

import type { Clip, EncodeContext, Encoder, Format } from "../../encode/format.js";
import { RenderError } from "../../errors.js";
import type { FrameSource } from "../../scene/frame-source.js";

/** The first frame of a stretch is coded whole. The others show what a frame costs after the one before. */
const STRETCH_FRAMES = 4;
const MOST_STRETCHES = 4;
/** Larger frames get half as many stretches. */
const LARGE_FRAME = 200_000;

export interface Trial {
  readonly source: FrameSource;
  readonly format: Format;
  readonly context: EncodeContext;
  /** Writes all of a clip's frames to an encoder, and finishes it. */
  feed(clip: Clip, encoder: Encoder): Promise<void>;
}

/** An encoder whose bytes go nowhere but to `write`. */
export function trialEncoder(
  clip: Clip,
  { format, context }: Pick<Trial, "format" | "context">,
  write: (bytes: Uint8Array) => void,
): Encoder {
  const scratchFile = () => {
    throw new RenderError("this format cannot be fitted to a size");
  };
  return format.open(clip, { write, scratchFile }, context);
}

/** Returns a function that estimates the bytes of any clip of this many frames. */
export async function sizeEstimator(frames: number, { source, format, context }: Trial) {
  const length = Math.min(frames, STRETCH_FRAMES);
  const stretches = Math.min(
    Math.floor(frames / length),
    MOST_STRETCHES / (source.width * source.height > LARGE_FRAME ? 2 : 1),
  );
  const samples: Uint8Array[] = [];
  for (let stretch = 0; stretch < stretches; stretch++) {
    const start = Math.floor(((stretch + 0.5) * (frames - length)) / stretches);
    for (let frame = start; frame < start + length; frame++)
      samples.push((await source.draw(Math.floor((frame * source.frames) / frames))).slice());
  }

  return async (clip: Clip): Promise<number> => {
    const sizes: number[] = [];
    const inParallel: EncodeContext["inParallel"] = (ordered) =>
      context.inParallel(ordered, (block) => void sizes.push(block.length), { frames: length, kind: "long" });
    const encoder = trialEncoder(
      { ...clip, frames: samples.length },
      { format, context: { ...context, inParallel } },
      () => {},
    );
    for (const sample of samples) await encoder.write(sample);
    await encoder.finish();
    const later = sizes.filter((_, index) => index % length > 0);
    return 1 + sizes[0] + ((frames - 1) * later.reduce((sum, size) => sum + size, 0)) / Math.max(1, later.length);
  };
}
