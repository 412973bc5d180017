import type { Clip, Encoder } from "../encode/format.js";

/** The frames of an animation that a render covers. */
export interface Reel {
  readonly frames: number;
  draw(frame: number, target?: Uint8Array): Promise<Uint8Array>;
}

/** The same duration in fewer frames. */
export function thinned(clip: Clip, frames: number): Clip {
  return frames === clip.frames ? clip : { ...clip, frames, fps: (clip.fps * frames) / clip.frames };
}

/** Draws each frame once and hands it to every encoder that wants it. One with fewer frames gets evenly spaced ones. */
export async function feed(
  reel: Reel,
  takers: readonly { readonly encoder: Encoder; readonly frames: number }[],
  onFrame?: (done: number) => void,
): Promise<void> {
  const taken = takers.map(() => 0);
  let indices: Uint8Array | undefined;
  for (let frame = 0; frame < reel.frames; frame++) {
    let drawn = false;
    for (const [index, { encoder, frames }] of takers.entries()) {
      if (Math.floor((taken[index] * reel.frames) / frames) !== frame) continue;
      taken[index]++;
      if (!indices || !drawn) indices = await reel.draw(frame, indices);
      drawn = true;
      await encoder.write(indices);
    }
    onFrame?.(frame + 1);
  }
  await Promise.all(takers.map(({ encoder }) => encoder.finish()));
}
