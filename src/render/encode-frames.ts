import type { Clip, Encoder } from "../encode/format.js";

/** The frames of an animation that a render covers. */
export interface FrameSource {
  readonly frames: number;
  draw(frame: number, target?: Uint8Array): Promise<Uint8Array>;
}

/** The same duration in fewer frames. */
export function withFewerFrames(clip: Clip, frames: number): Clip {
  return frames === clip.frames ? clip : { ...clip, frames, fps: (clip.fps * frames) / clip.frames };
}

/** Draws each frame once and writes it to every encoder. One whose clip has fewer frames gets evenly spaced ones. */
export async function encodeFrames(
  source: FrameSource,
  outputs: readonly { readonly encoder: Encoder; readonly clip: Clip }[],
  onFrame?: (done: number) => void,
): Promise<void> {
  const written = outputs.map(() => 0);
  let pixels: Uint8Array | undefined;
  for (let frame = 0; frame < source.frames; frame++) {
    let drawn = false;
    for (const [index, { encoder, clip }] of outputs.entries()) {
      if (Math.floor((written[index] * source.frames) / clip.frames) !== frame) continue;
      written[index]++;
      if (!pixels || !drawn) pixels = await source.draw(frame, pixels);
      drawn = true;
      await encoder.write(pixels);
    }
    onFrame?.(frame + 1);
  }
  await Promise.all(outputs.map(({ encoder }) => encoder.finish()));
}
