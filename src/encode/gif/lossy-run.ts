// Each lossy frame is coded over the errors of those before it. So that threads can share the work, a clip is cut into
// runs, and a run starts knowing only that the screen is near the frame before. Their length follows from the clip
// alone, so the bytes do not depend on the number of threads.

import { clamp } from "../../maths/scalar.js";
import type { Clip, Job } from "../format.js";
import { scaledFrame, scaledSize } from "../scale.js";
import { transparentFrameBlock } from "./blocks.js";
import { changeBetween } from "./frame.js";
import { INEXACT, lossyCoderFor } from "./lossy.js";

/** The first frame of a run costs more bytes, so runs are as long as memory allows. */
const PIXELS_PER_RUN = 24_000_000;
const SHORTEST_RUN = 4;
const LONGEST_RUN = 50;

/** The runs are of one length, and where there are several their number is even, to suit two cores. */
export function runLength({ width, height, frames }: Clip): number {
  const longest = clamp(Math.floor(PIXELS_PER_RUN / (width * height)), SHORTEST_RUN, LONGEST_RUN);
  return 2 * frames <= longest ? frames : Math.ceil(frames / (2 * Math.ceil(frames / (2 * longest))));
}

export function codeLossyRun({ clip, previous, frames }: Job): Uint8Array[] {
  const code = lossyCoderFor(clip);
  const { transparentIndex: spare = 0 } = clip;
  const { width, height } = scaledSize(clip);
  // No pixel has index 0, so over a screen of that index every pixel is coded.
  const screen = new Uint16Array(width * height).fill(INEXACT);
  // Pixels that do not change keep their grain. To code them anew would save some bytes, but would show as a jump.
  if (previous) {
    const near = scaledFrame(clip, previous);
    for (let pixel = 0; pixel < near.length; pixel++) screen[pixel] |= near[pixel];
  }

  return frames.map((frame, index) => {
    const before = frames[index - 1] ?? previous;
    if (!before)
      return transparentFrameBlock({ x: 0, y: 0, width, height }, spare, code(scaledFrame(clip, frame), screen), true);
    const change = changeBetween(before, frame, clip);
    if (!change) return new Uint8Array(0);
    const { rect, after } = change;
    const rowStart = (row: number) => (rect.y + row) * width + rect.x;
    const shown = new Uint16Array(after.length);
    for (let row = 0; row < rect.height; row++)
      shown.set(screen.subarray(rowStart(row), rowStart(row) + rect.width), row * rect.width);
    const block = transparentFrameBlock(rect, spare, code(after, shown));
    for (let row = 0; row < rect.height; row++)
      screen.set(shown.subarray(row * rect.width, (row + 1) * rect.width), rowStart(row));
    return block;
  });
}
