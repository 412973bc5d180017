import type { Picture } from "./bitmap.js";
import { byBrightness, PALETTE_SIZE, pack, type Rgb, unpack } from "./colour.js";

/** A colour, and how much it matters that the palette has something close to it. */
export interface Sample {
  red: number;
  green: number;
  blue: number;
  weight: number;
}

/** More pixels than this say nothing new about a picture's colours. */
const MOST_PIXELS = 1 << 18;
/** Fewer bins than this are too few to cut 256 good colours from. */
const ENOUGH_BINS = 1500;

export function sample(colour: Rgb, weight: number): Sample {
  return { red: colour[0], green: colour[1], blue: colour[2], weight };
}

function binPixels({ data }: Picture, bits: number): Sample[] {
  const drop = 8 - bits;
  const slots = new Int32Array(1 << (3 * bits));
  const bins: Sample[] = [];
  const pixels = data.length / 4;
  const stride = 4 * (Math.floor(pixels / MOST_PIXELS) | 1);
  for (let at = 0; at < data.length; at += stride) {
    const key = ((((data[at] >> drop) << bits) | (data[at + 1] >> drop)) << bits) | (data[at + 2] >> drop);
    if (slots[key] === 0) slots[key] = bins.push({ red: 0, green: 0, blue: 0, weight: 0 });
    const bin = bins[slots[key] - 1];
    bin.red += data[at];
    bin.green += data[at + 1];
    bin.blue += data[at + 2];
    bin.weight++;
  }
  const counted = Math.ceil(data.length / stride);
  return bins.map(({ red, green, blue, weight }) =>
    sample([Math.round(red / weight), Math.round(green / weight), Math.round(blue / weight)], weight / counted),
  );
}

/** A picture's colours, gathered into a few thousand samples whose weights add up to 1. */
export function histogram(picture: Picture): Sample[] {
  let bins = binPixels(picture, 5);
  for (let bits = 6; bits <= 7 && bins.length < ENOUGH_BINS; bits++) bins = binPixels(picture, bits);
  return bins;
}

/** A picture's exact colours from dark to light, or undefined where it has more than `most`. */
export function distinctColours({ data }: Picture, most = PALETTE_SIZE): Rgb[] | undefined {
  const seen = new Set<number>();
  for (let at = 0, last = -1; at < data.length; at += 4) {
    const colour = (data[at] << 16) | (data[at + 1] << 8) | data[at + 2];
    if (colour !== last && seen.add(colour).size > most) return undefined;
    last = colour;
  }
  return byBrightness([...seen].map(unpack));
}

/** The same colours without repeats, in order of first appearance. */
export function withoutRepeats(list: readonly Rgb[]): Rgb[] {
  return [...new Set(list.map(pack))].map(unpack);
}
