import { FASTEST_BROWSER_FPS } from "../browsers.js";
import type { Format } from "../format.js";
import { scaledSize } from "../scale.js";
import { hashing } from "../signature.js";
import { chunk, pngEnd, pngHead, words } from "./chunks.js";
import { codeChanges, RECT_BYTES } from "./image.js";

/** A delay is a fraction of 16-bit terms. Browsers cut it to whole milliseconds, so the rounding is carried here. */
function delayOf(frame: number, fps: number): number {
  const unit = fps < 0.1 ? 100 : 1000;
  const ticks = Math.round(((frame + 1) * unit) / fps) - Math.round((frame * unit) / fps);
  return Math.max(1, ticks) * 0x10000 + unit;
}

/** Leave each frame in place, and replace what is under it. */
const DISPOSE_AND_BLEND = Uint8Array.of(0, 0);

export const apng: Format = {
  fastestFps: FASTEST_BROWSER_FPS,
  alpha: "indexed",
  compress: codeChanges,
  open(clip, destination, { inParallel }) {
    const sink = hashing(destination);
    let frame = 0;
    let sequence = 0;
    const queue = inParallel(clip, (compressed) => {
      const first = frame === 0;
      const delay = words(delayOf(frame++, clip.fps));
      const control = chunk("fcTL", words(sequence++), compressed.subarray(0, RECT_BYTES), delay, DISPOSE_AND_BLEND);
      const pixels = compressed.subarray(RECT_BYTES);
      if (!first) return sink.write(Buffer.concat([control, chunk("fdAT", words(sequence++), pixels)]));
      const head = [pngHead(scaledSize(clip), clip), chunk("acTL", words(clip.frames, clip.plays))];
      return sink.write(Buffer.concat([...head, control, chunk("IDAT", pixels)]));
    });
    return {
      write: queue.write,
      async finish() {
        await queue.finish();
        await sink.write(pngEnd(sink.hash));
      },
    };
  },
};
