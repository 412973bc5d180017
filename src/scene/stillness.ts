// Measures how much of a clip is seen to move, from a few of its frames.

import { luma } from "../raster/colour.js";
import { type FrameSource, pictureOf } from "./frame-source.js";

/** Motion catches the eye where brightness changes by this many levels, over at least this share of the frame. */
const PLAIN_CHANGE = 8;
const LEAST_MOVING = 0.02;
/** Five samples do not fall in step with a wave that repeats two, three or four times in the loop. */
const SAMPLES = 5;

/** For each pixel, the range of its brightness over some evenly spaced frames. */
export async function changeOver(source: FrameSource, samples = SAMPLES): Promise<Uint8Array> {
  const [least, most] = [255, 0].map((level) => new Uint8Array(source.width * source.height).fill(level));
  for (let sample = 0; sample < samples; sample++) {
    const { data } = await pictureOf(source, Math.floor((sample * source.frames) / samples));
    for (let pixel = 0, at = 0; pixel < least.length; pixel++, at += 4) {
      const level = luma(data[at], data[at + 1], data[at + 2]);
      least[pixel] = Math.min(least[pixel], level);
      most[pixel] = Math.max(most[pixel], level);
    }
  }
  return most.map((level, pixel) => level - least[pixel]);
}

/** True if something moves, but so little that it looks like a still. A mask with no water has a warning of its own. */
export async function hardlyMoves(source: FrameSource): Promise<boolean> {
  const changes = await changeOver(source);
  const moving = changes.reduce((sum, change) => sum + Number(change >= PLAIN_CHANGE), 0);
  return changes.some(Boolean) && moving < LEAST_MOVING * changes.length;
}
