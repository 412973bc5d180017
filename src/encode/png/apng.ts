import { conveyor } from "../conveyor.js";
import { FASTEST_BROWSER_FPS, type Format, scaledSize } from "../format.js";
import { chunk, pngEnd, pngHead, words } from "./chunks.js";
import { RECT_BYTES } from "./image.js";

const LARGEST_TERM = 0xffff;

/** The fraction of a second, in two 16-bit terms, that is closest to one frame. */
function delayOf(fps: number): [numerator: number, denominator: number] {
  let best: [number, number] = [1, 0];
  const error = ([numerator, denominator]: readonly number[]) => Math.abs(denominator / numerator - fps);
  for (let numerator = 1; numerator <= LARGEST_TERM && error(best) > 1e-9; numerator++) {
    const candidate: [number, number] = [numerator, Math.round(numerator * fps)];
    if (candidate[1] > LARGEST_TERM) break;
    if (error(candidate) < error(best)) best = candidate;
  }
  return best;
}

export const apng: Format = {
  fastestFps: FASTEST_BROWSER_FPS,
  threaded: true,
  open(clip, sink, { crew }) {
    const [numerator, denominator] = delayOf(clip.fps);
    // The last two bytes: leave the frame in place, and replace what is under it.
    const timing = Buffer.concat([words(numerator * 0x10000 + denominator), Uint8Array.of(0, 0)]);
    let sequence = 0;
    const belt = conveyor("apng", clip, crew, (piece) => {
      const first = sequence === 0;
      const control = chunk("fcTL", words(sequence++), piece.subarray(0, RECT_BYTES), timing);
      const pixels = piece.subarray(RECT_BYTES);
      if (!first) return sink.write(Buffer.concat([control, chunk("fdAT", words(sequence++), pixels)]));
      const head = [pngHead(scaledSize(clip), clip.palette), chunk("acTL", words(clip.frames, clip.plays))];
      return sink.write(Buffer.concat([...head, control, chunk("IDAT", pixels)]));
    });
    return {
      write: belt.write,
      async finish() {
        await belt.finish();
        await sink.write(pngEnd());
      },
    };
  },
};
