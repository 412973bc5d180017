// Animated GIF with one colour table. Each frame holds only the rectangle that changed, with unchanged pixels
// transparent where that compresses better. LZW is exact (lzw.ts) or lossy (lossy.ts).

import { bitsFor } from "../../maths/scalar.js";
import { remap } from "../../raster/bitmap.js";
import type { Palette } from "../../raster/colour.js";
import { gifenc } from "../../raster/gifenc.js";
import type { Clip, Deliver, EncodeContext, Encoder, Format } from "../format.js";
import { scaledFrame, scaledSize } from "../scale.js";
import { type HashingSink, hashing } from "../signature.js";
import { depthFor, KEEP_FRAME, symbolsIn } from "./blocks.js";
import { bestOrder, keptOrder } from "./colour-order.js";
import { codeCutOuts } from "./cut-out.js";
import { codeFrames } from "./frame.js";
import { codeLossyRun, runLength } from "./lossy-run.js";
import { SHORTEST_DELAY, timeline } from "./timeline.js";

/** The colour table is ordered by what moves in the first frames, so this many are buffered. */
const LOOKAHEAD_FRAMES = 24;
const LOOKAHEAD_PIXELS = 16_000_000;

const SCREEN_BYTES = 13;
const LOOP_BYTES = 19;

/** The file's header, and a block for `pixels`. */
function writeHeader(clip: Clip, table: Palette, pixels: Uint8Array): [header: Uint8Array, block: Uint8Array] {
  const { width, height } = scaledSize(clip);
  // The file counts repeats, not plays; and 0 repeats means for ever, so one play has no count at all.
  const repeat = clip.plays === 0 ? 0 : clip.plays === 1 ? -1 : clip.plays - 1;
  const colorDepth = depthFor(symbolsIn(pixels));
  const writer = gifenc.GIFEncoder();
  writer.writeFrame(pixels, width, height, { palette: table, repeat, colorDepth, dispose: KEEP_FRAME });
  const bytes = writer.bytes();
  const headerBytes = SCREEN_BYTES + 3 * (1 << Math.max(1, bitsFor(table.length))) + (repeat < 0 ? 0 : LOOP_BYTES);
  return [bytes.subarray(0, headerBytes), bytes.subarray(headerBytes)];
}

/** Each frame depends on the one before it alone, so any thread can code it. */
function exactFrames(clip: Clip, first: Uint8Array, deliver: Deliver, { inParallel }: EncodeContext): Encoder {
  let firstBlock: Uint8Array | undefined = first;
  return inParallel(clip, (block) => {
    const next = firstBlock ?? block;
    firstBlock = undefined;
    return deliver(next);
  });
}

/** Starts the file, once the first frames are known. */
async function begin(
  clip: Clip,
  frames: readonly Uint8Array[],
  sink: HashingSink,
  context: EncodeContext,
): Promise<Encoder> {
  const lossy = clip.lossy > 0;
  const { transparent } = clip;
  const { table, indices, spare = 0 } = (clip.keepsOrder ? keptOrder : bestOrder)(clip, frames);
  const ordered = { ...clip, palette: table.with(0, table[spare]).with(spare, table[0]), transparentIndex: spare };
  const translated = new Uint8Array(frames[0].length);
  const translate = (frame: Uint8Array) => (indices ? remap(frame, indices, translated) : frame);
  const pixels = lossy || transparent ? new Uint8Array(1) : scaledFrame(clip, translate(frames[0]));
  const [header, firstBlock] = writeHeader(clip, table, pixels);
  await sink.write(header);
  const { add, end } = timeline(clip.fps, sink);
  const coder =
    lossy || transparent
      ? context.inParallel(ordered, add, transparent ? undefined : { frames: runLength(clip), kind: "long" })
      : exactFrames(ordered, firstBlock, add, context);
  for (const frame of frames) await coder.write(translate(frame));
  return {
    write: (frame) => coder.write(translate(frame)),
    finish: () => coder.finish().then(end),
  };
}

export const gif: Format = {
  fastestFps: 100 / SHORTEST_DELAY,
  needsPalette: true,
  alpha: "indexed",
  compress: (job) => (job.clip.transparent ? codeCutOuts : job.clip.lossy > 0 ? codeLossyRun : codeFrames)(job),
  open(clip, sink, context) {
    const wanted = Math.min(
      clip.frames,
      LOOKAHEAD_FRAMES,
      1 + Math.ceil(LOOKAHEAD_PIXELS / (clip.width * clip.height)),
    );
    const lookahead: Uint8Array[] = [];
    let rest: Encoder | undefined;
    return {
      async write(frame) {
        if (rest) return rest.write(frame);
        if (lookahead.push(frame.slice()) === wanted)
          rest = await begin(clip, lookahead.splice(0), hashing(sink), context);
      },
      finish: async () => rest?.finish(),
    };
  },
};
