// Draws the water advected along its paths, after Alex Vlachos's "Water Flow in Portal 2". Two copies of the picture
// slide half a cycle apart, and each is unseen as it starts again. Every copy starts somewhere else along the path, so
// none repeats another. A blend of two loses contrast, which is restored about the mean along the path.

import { clamp } from "../../maths/scalar.js";
import { mixPixels } from "../../raster/bilinear.js";
import { type Size, wordsOf } from "../../raster/bitmap.js";
import { kernelNamed, plainArrays } from "../../webassembly.js";
import { CYCLE, PHASE_RANGE, RECORD } from "./paths.js";

const HALF_CYCLE = CYCLE / 2;
/** Reading between pixels blurs a little. This much more contrast, in 256ths, makes up for it. */
const BASE_GAINS = { all: 26, detail: 44 };
/** Where the mean is sampled, in 4096ths of a cycle. */
const MEAN_TIMES = [330, 700, 1100, -330, -700, -1100];

/** What does not change from frame to frame. */
export interface FlowMap {
  readonly records: Int16Array;
  /** For each pixel, the one of the water that stands in for it, so that no land is advected. */
  readonly fill?: Uint32Array;
  /** Levels of brightness, plus 128. They are advected in the texture's alpha. */
  readonly streaks?: Uint8Array;
}

/** All in 4096ths of a cycle. The lists are for five copies: the one that began half a cycle before `time` was 0, and the next. */
export interface Moment {
  readonly time: number;
  /** How far ahead of its usual place each starts, and how far to the side. */
  readonly starts: readonly number[];
  readonly sides: readonly number[];
}

function shiftOf(lead: number, bend: number, time: number): number {
  return (bend * ((time * time) >> 12) - lead * time) >> 8;
}

/** Beyond an edge lies the picture's mirror image. */
function folded(position: number, last: number): number {
  return Math.max(0, last - Math.abs(last - Math.abs(position)));
}

/** A slow zigzag of four pixels each way. Without it, all the detail would pass over its own place at once, and flash. */
function wobble(position: number): number {
  return Math.abs(((position << 4) & 4095) - 2048) - 1024;
}

/** Where the water of a pixel was `time` ago. */
function sample(
  texture: Uint32Array,
  records: Int16Array,
  x: number,
  y: number,
  time: number,
  side: number,
  size: Size,
  kept: number,
  wobbles: boolean,
): number {
  const { width, height } = size;
  const at = RECORD * (y * width + x);
  const half = 128 & ~kept;
  const u =
    folded(
      (x << 8) +
        (wobbles ? wobble(y) : 0) +
        shiftOf(records[at], records[at + 2], time) +
        ((records[at + 1] * -side) >> 8) +
        half,
      (width - 1) << 8,
    ) & kept;
  const v =
    folded(
      (y << 8) +
        (wobbles ? wobble(x) : 0) +
        shiftOf(records[at + 1], records[at + 3], time) +
        ((records[at] * side) >> 8) +
        half,
      (height - 1) << 8,
    ) & kept;
  const texel = (v >> 8) * width + (u >> 8);
  const left = mixPixels(texture[texel], texture[texel + width], v & 255);
  return mixPixels(left, mixPixels(texture[texel + 1], texture[texel + width + 1], v & 255), u & 255);
}

function fillMeans(means: Uint32Array, texture: Uint32Array, records: Int16Array, { width, height }: Size): void {
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0, at = RECORD * pixel; x < width; x++, pixel++, at += RECORD) {
      if (records[at + 5] === 0) continue;
      let redBlue = 0x40004 + 2 * (texture[pixel] & 0xff00ff);
      let greenAlpha = 0x40004 + 2 * ((texture[pixel] >> 8) & 0xff00ff);
      for (let index = 0; index < MEAN_TIMES.length; index++) {
        const u = folded(x + ((shiftOf(records[at], records[at + 2], MEAN_TIMES[index]) + 128) >> 8), width - 1);
        const v = folded(y + ((shiftOf(records[at + 1], records[at + 3], MEAN_TIMES[index]) + 128) >> 8), height - 1);
        redBlue += texture[v * width + u] & 0xff00ff;
        greenAlpha += (texture[v * width + u] >> 8) & 0xff00ff;
      }
      means[pixel] = ((redBlue >> 3) & 0xff00ff) | ((greenAlpha << 5) & 0xff00ff00);
    }
  }
}

/** A channel of `blend`, moved away from the mean. */
function restored(blend: number, mean: number, shift: number, gain: number): number {
  const level = (blend >> shift) & 255;
  return level + (((level - ((mean >> shift) & 255)) * gain + 128) >> 8);
}

function withDetail(pixel: number, detail: number, share: number): number {
  let result = pixel & 0xff000000;
  for (let shift = 0; shift < 24; shift += 8) {
    const added = ((((detail >> shift) & 255) - 128) * share + 128) >> 8;
    result |= clamp(((pixel >> shift) & 255) + added, 0, 255) << shift;
  }
  return result;
}

type Arrays = Record<"texture" | "means" | "frame", Uint32Array> & {
  records: Int16Array;
  starts: Int32Array;
  sides: Int32Array;
};

/** Draws over `frame`, which gives the alpha. If `detail` is not 0, that many 256ths of the texture are added to it instead. */
function advect(
  { texture, means, frame, records, starts, sides }: Arrays,
  size: Size,
  time: number,
  kept: number,
  baseGain: number,
  detail: number,
): void {
  const wobbles = detail > 0 && kept === ~0;
  const [start, rise] = detail > 0 ? [60, 46] : [76, 58];
  for (let y = 0, pixel = 0; y < size.height; y++) {
    for (let x = 0; x < size.width; x++, pixel++) {
      const cover = records[RECORD * pixel + 5];
      if (cover === 0) continue;
      const phase = time + records[RECORD * pixel + 4];
      const copy = phase >> 11;
      const age = phase & (HALF_CYCLE - 1);
      // The phase says when a copy fades, and not where it is, or it would stretch the picture.
      const moved = age - records[RECORD * pixel + 4] + PHASE_RANGE / 2;
      const older = sample(texture, records, x, y, moved + starts[copy], sides[copy], size, kept, wobbles);
      const younger = sample(
        texture,
        records,
        x,
        y,
        moved - HALF_CYCLE + starts[copy + 1],
        sides[copy + 1],
        size,
        kept,
        wobbles,
      );
      const share = age >> 3;
      const blend = mixPixels(older, younger, share);
      // This is 1 / sqrt(a² + b²) - 1 for the two weights. A whole picture gets a quarter more, since its mean holds some detail too.
      const evenness = (share * (256 - share)) >> 6;
      const gain = baseGain + ((evenness * (start + ((evenness * rise) >> 8))) >> 8);
      const streak = restored(blend, means[pixel], 24, gain) - 128;
      let colour = frame[pixel] & 0xff000000;
      for (let shift = 0; shift < 24; shift += 8)
        colour |= clamp(restored(blend, means[pixel], shift, gain) + streak, 0, 255) << shift;
      frame[pixel] =
        detail > 0 ? withDetail(frame[pixel], colour, (cover * detail) >> 8) : mixPixels(frame[pixel], colour, cover);
    }
  }
}

const startKernel = kernelNamed<{
  fillMeans(width: number, height: number, near: number, middle: number, far: number): void;
  advect(width: number, height: number, time: number, kept: number, baseGain: number, detail: number): void;
}>("advector");

/** `prepare` takes what is to be advected, as often as that changes. It is a whole picture, or detail, where 128 is none. */
export function createAdvector(
  { records, fill, streaks }: FlowMap,
  size: Size,
  smooth: boolean,
  mode: "all" | "detail",
) {
  const pixels = size.width * size.height;
  const layout = {
    // Below the last row, one more is read.
    texture: [Uint32Array, pixels + size.width + 1],
    means: [Uint32Array, pixels],
    frame: [Uint32Array, pixels],
    records: [Int16Array, records.length],
    starts: [Int32Array, 5],
    sides: [Int32Array, 5],
    sources: [Int32Array, 4 * size.width],
  } as const;
  const kernel = startKernel(layout);
  const arrays = kernel ?? plainArrays(layout);
  const { texture, means, frame, starts, sides } = arrays;
  arrays.records.set(records);
  // A classic frame is read at whole pixels.
  const kept = smooth ? ~0 : ~255;
  const baseGain = smooth ? BASE_GAINS[mode] : 0;
  return {
    prepare(still: Uint8Array): void {
      const source = wordsOf(still);
      for (let pixel = 0; pixel < pixels; pixel++) {
        const from = fill ? fill[pixel] : pixel;
        texture[pixel] = (source[from] & 0xffffff) | ((streaks ? streaks[from] : 128) << 24);
      }
      if (mode === "detail") means.fill(0x80808080);
      else if (kernel) kernel.run.fillMeans(size.width, size.height, MEAN_TIMES[0], MEAN_TIMES[1], MEAN_TIMES[2]);
      else fillMeans(means, texture, records, size);
    },
    /** Draws over `still`, which may be `target`. `share` is how much of the detail is added, up to 1. */
    draw(moment: Moment, still: Uint8Array, target: Uint8Array, share = 1): void {
      const detail = mode === "detail" ? Math.max(1, Math.round(256 * share)) : 0;
      frame.set(wordsOf(still));
      starts.set(moment.starts);
      sides.set(moment.sides);
      if (kernel) kernel.run.advect(size.width, size.height, moment.time, kept, baseGain, detail);
      else advect(arrays, size, moment.time, kept, baseGain, detail);
      wordsOf(target).set(frame);
    },
  };
}
