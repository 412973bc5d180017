// Fits one palette to a clip in full colour. Eight frames spread over it are enough for a still picture. A video may
// show anything at any time, so all its frames are then searched for colours that this palette would lose.

import { bytesOf, wordsOf } from "../raster/bitmap.js";
import { distanceSquared, PALETTE_SIZE, type Palette, type Rgb } from "../raster/colour.js";
import { fitFramePalette, samplePixels } from "../raster/frame-palette.js";
import { nearestIn } from "../raster/nearest.js";
import type { FrameSource } from "./frame-source.js";

const SAMPLED_FRAMES = 8;
const SAMPLED_PIXELS = 1 << 18;
/**
 * A colour counts as lost if its error is `MARGIN` times the worst in the sampled frames. That threshold is kept within
 * the bounds below.
 */
const MARGIN = 1.5;
const LEAST_DISTANCE = 32;
const MOST_DISTANCE = 64;
/** A lost colour weighs at least this share of the samples, however small it is. That earns it an entry of its own. */
const LEAST_SHARE = 1 / 2000;

/** Colours are told apart by five bits a channel. */
const binOf = (pixel: number) => ((pixel >> 3) & 31) | ((pixel >> 6) & 0x3e0) | ((pixel >> 9) & 0x7c00);

/** Counts blocks of 2x2 pixels in one colour. Lone pixels do not count, since they are edges and noise. */
interface Patches {
  readonly pixel: number;
  readonly distance: number;
  count: number;
}

/** Returns a function that finds the patches of a frame that lie further than `least` from the palette, by their bin. */
function patchFinder(palette: Palette) {
  const nearest = nearestIn(palette);
  const distances = new Int16Array(1 << 15).fill(-1);
  const distanceOf = (pixel: number) => {
    const bin = binOf(pixel);
    if (distances[bin] < 0) {
      const middle: Rgb = [(pixel & 0xf8) + 4, ((pixel >> 8) & 0xf8) + 4, ((pixel >> 16) & 0xf8) + 4];
      distances[bin] = Math.sqrt(distanceSquared(middle, palette[nearest(...middle)]));
    }
    // What is mostly transparent does not count.
    return pixel >>> 31 ? distances[bin] : 0;
  };
  return (rgba: Uint8Array, width: number, least: number): Map<number, Patches> => {
    const pixels = wordsOf(rgba);
    const found = new Map<number, Patches>();
    for (let row = 0; row + width < pixels.length; row += 2 * width) {
      for (let at = row; at + 1 < row + width; at += 2) {
        const pixel = pixels[at] | 0;
        if (distanceOf(pixel) <= least) continue;
        const others = Math.min(
          distanceOf(pixels[at + 1]),
          distanceOf(pixels[at + width]),
          distanceOf(pixels[at + width + 1]),
        );
        const distance = Math.min(distanceOf(pixel), others);
        if (distance <= least) continue;
        const patches = found.get(binOf(pixel)) ?? { pixel, distance, count: 0 };
        found.set(binOf(pixel), patches);
        patches.count++;
      }
    }
    return found;
  };
}

/** Samples of the colours that a palette would lose anywhere in a video. There are none if it serves. */
async function lostColours(source: FrameSource, palette: Palette, sampled: readonly Uint8Array[]): Promise<Uint8Array> {
  const findPatches = patchFinder(palette);
  const usual = sampled.flatMap((frame) => [...findPatches(frame, source.width, LEAST_DISTANCE / MARGIN).values()]);
  const worst = usual.reduce((most, { distance }) => Math.max(most, distance), 0);
  const least = Math.min(MOST_DISTANCE, Math.max(LEAST_DISTANCE, MARGIN * worst));

  // The effect may tint or hide the video's colours, so only a drawn frame tells. To save time, a frame is drawn only
  // if its video picture has much more of a lost colour than any earlier one.
  const seen = new Map<number, number>();
  const lost = new Map<number, Patches>();
  for (let frame = 0; frame < source.frames; frame++) {
    const picture = await source.video?.pictureAt(frame);
    const odd = picture ? [...findPatches(picture.data, picture.width, least)] : [];
    if (odd.every(([bin, { count }]) => count <= 2 * (seen.get(bin) ?? 0))) continue;
    for (const [bin, { count }] of odd) seen.set(bin, Math.max(count, seen.get(bin) ?? 0));
    for (const [bin, patches] of findPatches(await source.draw(frame), source.width, least))
      if (patches.count > (lost.get(bin)?.count ?? 0)) lost.set(bin, patches);
  }

  // Each lost colour weighs as if its frame had been sampled. Together they weigh no more than the real samples do.
  const shareOf = ({ count }: Patches) =>
    Math.max(LEAST_SHARE, (4 * count) / (source.width * source.height * SAMPLED_FRAMES));
  const total = [...lost.values()].reduce((sum, patches) => sum + shareOf(patches), 0);
  const samples = Math.min(SAMPLED_PIXELS, sampled.length * source.width * source.height) / Math.max(1, total);
  return Buffer.concat(
    [...lost.values()].map((patches) =>
      bytesOf(new Uint32Array(Math.ceil(samples * shareOf(patches))).fill(patches.pixel)),
    ),
  );
}

/** `steps` is the clip's length at the design's rate. With alpha, the palette leaves an entry free for a GIF. */
export async function fitClipPalette(source: FrameSource, steps = source.frames): Promise<Palette> {
  const count = Math.min(steps, SAMPLED_FRAMES);
  const size = PALETTE_SIZE - Number(source.transparent);
  const samples: Uint32Array[] = [];
  const sampled: Uint8Array[] = [];
  for (let index = 0; index < count; index++) {
    const step = Math.floor(((index + 0.5) * steps) / count);
    const frame = await source.draw(Math.floor((step * source.frames) / steps));
    samples.push(samplePixels(frame, Math.floor(SAMPLED_PIXELS / count)));
    if (source.video) sampled.push(frame.slice());
  }
  const palette = fitFramePalette(samples, size);
  const lost = source.video && (await lostColours(source, palette, sampled));
  return lost?.length ? fitFramePalette([...samples, wordsOf(lost)], size) : palette;
}
