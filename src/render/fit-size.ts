import type { Clip, EncodeContext, Format, IndexedClip } from "../encode/format.js";
import { RenderError } from "../errors.js";
import type { Palette } from "../raster/colour.js";
import { translation } from "../raster/colour-table.js";
import { sample, withoutRepeats } from "../raster/histogram.js";
import { quantise } from "../raster/quantise.js";
import { formatBytes, formatNumber } from "../text/numbers.js";
import { encodeFrames, withFewerFrames } from "./encode-frames.js";
import type { FrameSource } from "./frame-source.js";

export interface FitOptions {
  readonly source: FrameSource;
  readonly format: Format;
  readonly context: EncodeContext;
  onFrame(done: number): void;
  /** Told what was given up. */
  warn(message: string): void;
}

/** A step down in quality. Within it, any loss up to `mostLoss` may be used. */
interface QualityLevel {
  readonly mostLoss: number;
  readonly colours: number;
  /** One frame in this many is kept. */
  readonly stride: number;
}

const QUALITY_LEVELS: readonly QualityLevel[] = [
  { mostLoss: 120, colours: 256, stride: 1 },
  { mostLoss: 120, colours: 128, stride: 1 },
  { mostLoss: 160, colours: 64, stride: 1 },
  { mostLoss: 200, colours: 32, stride: 1 },
  ...[1.5, 2, 3, 4, 6, 8].map((stride) => ({ mostLoss: 200, colours: 32, stride })),
  { mostLoss: 300, colours: 16, stride: 8 },
];

/** The search for the least loss stops when it is known to within this. */
const LOSS_PRECISION = 3;
const SAMPLED_FRAMES = 8;

class Overflow extends Error {}

/** The encoded size, or Infinity as soon as it passes `limit`. Frames are drawn anew, so memory stays flat. */
async function measure(clip: Clip, limit: number, { source, format, context, onFrame }: FitOptions): Promise<number> {
  let size = 0;
  const write = (bytes: Uint8Array) => {
    size += bytes.length;
    if (size > limit) throw new Overflow();
  };
  const scratchFile = () => {
    throw new RenderError("this format cannot be fitted to a size");
  };
  try {
    await encodeFrames([{ source, encoder: format.open(clip, { write, scratchFile }, context), clip }], onFrame);
    return size;
  } catch (error) {
    if (error instanceof Overflow) return Infinity;
    throw error;
  }
}

async function usageOf(source: FrameSource): Promise<Float64Array> {
  const usage = new Float64Array(256).fill(0.01);
  for (let frame = 0; frame < source.frames; frame += Math.ceil(source.frames / SAMPLED_FRAMES)) {
    for (const index of await source.draw(frame)) usage[index]++;
  }
  return usage;
}

/** The same indices with fewer distinct colours. The encoder merges entries that are alike. */
function reduced(palette: Palette, usage: Float64Array, count: number): Palette {
  if (withoutRepeats(palette).length <= count) return palette;
  const few = quantise(
    palette.map((colour, index) => sample(colour, usage[index])),
    count,
  );
  return Array.from(translation(palette, few), (index) => few[index]);
}

function describeLosses(original: IndexedClip, fitted: IndexedClip): string {
  const colours = (clip: IndexedClip) => withoutRepeats(clip.palette).length;
  return [
    fitted.lossy > original.lossy && `exactness (lossy ${fitted.lossy})`,
    fitted.palette !== original.palette && `colours (${colours(fitted)} of ${colours(original)})`,
    fitted.frames < original.frames && `frame rate (${formatNumber(fitted.fps)} fps of ${formatNumber(original.fps)})`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** The best version of a clip that fits in `limit` bytes: first through loss, then colours, then frame rate. */
export async function fitSize(clip: IndexedClip, limit: number, options: FitOptions): Promise<Clip> {
  const fits = async (candidate: Clip) => (await measure(candidate, limit, options)) <= limit;
  if (await fits(clip)) return clip;
  const usage = await usageOf(options.source);
  if (clip.transparent) usage[clip.palette.length - 1] = 0;
  let lowest = clip;
  for (const { mostLoss, colours, stride } of QUALITY_LEVELS) {
    const frames = Math.max(Math.min(2, clip.frames), Math.ceil(clip.frames / stride));
    lowest = {
      ...withFewerFrames(clip, frames),
      palette: reduced(clip.palette, usage, colours),
      lossy: Math.max(mostLoss, clip.lossy),
    };
    if (!(await fits(lowest))) continue;
    let [tooLittle, enough] = [clip.lossy, lowest.lossy];
    while (enough - tooLittle > LOSS_PRECISION) {
      const lossy = Math.round((tooLittle + enough) / 2);
      if (await fits({ ...lowest, lossy })) enough = lossy;
      else tooLittle = lossy;
    }
    const fitted = { ...lowest, lossy: enough };
    options.warn(`to fit ${formatBytes(limit)} it gave up ${describeLosses(clip, fitted)}`);
    return fitted;
  }
  const least = formatBytes(await measure(lowest, Infinity, options));
  throw new RenderError(
    `the GIF cannot fit in ${formatBytes(limit)}: after giving up ${describeLosses(clip, lowest)} it is still ${least}; ` +
      "use fewer frames, a smaller size, or a larger limit",
  );
}
