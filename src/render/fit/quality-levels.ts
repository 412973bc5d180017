// What a GIF gives up to become smaller: a little exactness, the rate down to a fair one, more exactness, colours,
// and last the rest of the rate.

import type { IndexedClip } from "../../encode/format.js";
import type { Palette } from "../../raster/colour.js";
import { translation } from "../../raster/colour-table.js";
import { sample, withoutRepeats } from "../../raster/histogram.js";
import { quantise } from "../../raster/quantise.js";
import type { FrameSource } from "../../scene/frame-source.js";
import { formatNumber } from "../../text/numbers.js";
import { withFewerFrames } from "../encode-frames.js";

/** A step down in quality. Within it, any loss up to `mostLoss` may be used. */
interface QualityLevel {
  readonly mostLoss: number;
  readonly colours: number;
  /** One frame in this many is kept. */
  readonly stride: number;
}

/** Motion still looks like motion at this rate. */
export const LOWEST_FAIR_FPS = 11.9;
/** Beyond this loss, smooth areas smear, which looks worse than a lower rate. */
const MILD_LOSS = 40;

function levelsFor(fps: number): QualityLevel[] {
  const fair = Math.max(1, Math.floor(fps / LOWEST_FAIR_FPS));
  const mild = Array.from({ length: fair }, (_, index) => ({ mostLoss: MILD_LOSS, colours: 256, stride: index + 1 }));
  const strides = [...new Set([1.5, 2, 3, 4, 6, 8, 2 * fair])].filter((stride) => stride > fair).sort((a, b) => a - b);
  return [
    ...mild.slice(0, -1),
    { mostLoss: 120, colours: 256, stride: fair },
    { mostLoss: 120, colours: 128, stride: fair },
    { mostLoss: 160, colours: 64, stride: fair },
    ...[fair, ...strides].map((stride) => ({ mostLoss: 200, colours: 32, stride })),
    { mostLoss: 300, colours: 16, stride: strides[strides.length - 1] },
  ];
}

const SAMPLED_FRAMES = 8;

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

export function describeLosses(original: IndexedClip, fitted: IndexedClip): string {
  const colours = (clip: IndexedClip) => withoutRepeats(clip.palette).length;
  return [
    fitted.lossy > original.lossy && `exactness (lossy ${fitted.lossy})`,
    fitted.palette !== original.palette && `colours (${colours(fitted)} of ${colours(original)})`,
    fitted.frames < original.frames && `frame rate (${formatNumber(fitted.fps)} fps of ${formatNumber(original.fps)})`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** The clip at each level, with the most loss that the level allows. Each is made when it is first asked for. */
export function qualityLevels(clip: IndexedClip, source: FrameSource): (() => Promise<IndexedClip>)[] {
  let usage: Float64Array | undefined;
  return levelsFor(clip.fps).map(({ mostLoss, colours, stride }) => {
    let made: IndexedClip | undefined;
    return async () => {
      if (colours < clip.palette.length) usage ??= await usageOf(source);
      if (usage && clip.transparentIndex !== undefined) usage[clip.transparentIndex] = 0;
      const palette = usage ? reduced(clip.palette, usage, colours) : clip.palette;
      made ??= {
        ...withFewerFrames(clip, Math.max(Math.min(2, clip.frames), Math.ceil(clip.frames / stride))),
        palette,
        keepsOrder: clip.keepsOrder && palette === clip.palette,
        lossy: Math.max(mostLoss, clip.lossy),
      };
      return made;
    };
  });
}
