import type { Clip, Encoder } from "../encode/format.js";
import type { FormatName } from "../encode/formats.js";
import type { DrawAll } from "./draw-ahead.js";

/** The frames of a preset that are rendered, and what draws them. */
export interface FrameRange {
  readonly first: number;
  readonly count: number;
  readonly drawAll: DrawAll;
}

export interface Encoding {
  readonly format: FormatName;
  readonly clip: Clip;
  readonly encoder: Encoder;
}

/** The same duration in fewer frames. */
export function withFewerFrames(clip: Clip, frames: number): Clip {
  return frames === clip.frames ? clip : { ...clip, frames, fps: (clip.fps * frames) / clip.frames };
}

/** Whether a frame is among `kept` that are spaced evenly over `count`. */
function isKept(index: number, kept: number, count: number): boolean {
  return Math.floor((Math.ceil((index * kept) / count) * count) / kept) === index;
}

/** Draws each frame once, and writes it to every encoder. One whose clip has fewer frames gets evenly spaced ones. */
export async function encodeFrames(
  { first, count, drawAll }: FrameRange,
  encodings: readonly Encoding[],
  onFrame?: (done: number) => void,
): Promise<void> {
  const takersOf = (index: number) => encodings.filter(({ clip }) => isKept(index, clip.frames, count));
  const wantedAt = (index: number) => ({
    frame: first + index,
    formats: [...new Set(takersOf(index).map(({ format }) => format))],
  });
  await drawAll(count, wantedAt, async ({ frame, formats }, pixels) => {
    for (const { format, encoder } of takersOf(frame - first)) await encoder.write(pixels[formats.indexOf(format)]);
    onFrame?.(frame - first + 1);
  });
  await Promise.all(encodings.map(({ encoder }) => encoder.finish()));
}
