import type { Clip, Encoder } from "../encode/format.js";
import type { FrameSource } from "./frame-source.js";

/** An open encoder, and where its frames come from. */
export interface Encoding {
  readonly source: FrameSource;
  readonly clip: Clip;
  /** Undefined where the output is already written. */
  readonly encoder: Encoder | undefined;
}

/** The same duration in fewer frames. */
export function withFewerFrames(clip: Clip, frames: number): Clip {
  return frames === clip.frames ? clip : { ...clip, frames, fps: (clip.fps * frames) / clip.frames };
}

/**
 * Writes each frame to every encoder before going on, so that sources which share an origin draw it once. An encoder
 * whose clip has fewer frames than its source gets evenly spaced ones.
 */
export async function encodeFrames(encodings: readonly Encoding[], onFrame?: (done: number) => void): Promise<void> {
  const { frames } = encodings[0].source;
  const written = encodings.map(() => 0);
  for (let frame = 0; frame < frames; frame++) {
    for (const [index, { source, clip, encoder }] of encodings.entries()) {
      if (!encoder || Math.floor((written[index] * frames) / clip.frames) !== frame) continue;
      written[index]++;
      await encoder.write(await source.draw(frame));
    }
    onFrame?.(frame + 1);
  }
  await Promise.all(encodings.map(({ encoder }) => encoder?.finish()));
}
