import { clamp, lerp, square } from "../maths/scalar.js";

/** Red, green and blue, each from 0 to 255. */
export type Rgb = readonly [number, number, number];

/** From 1 to 256 colours. */
export type Palette = readonly Rgb[];

export const PALETTE_SIZE = 256;
export const BLACK: Rgb = [0, 0, 0];
export const WHITE: Rgb = [255, 255, 255];

export function pack(colour: Rgb): number {
  return (colour[0] << 16) | (colour[1] << 8) | colour[2];
}

export function unpack(packed: number): Rgb {
  return [(packed >> 16) & 255, (packed >> 8) & 255, packed & 255];
}

/** As an opaque RGBA word, with red in the lowest byte. */
export function toWord(colour: Rgb): number {
  const [red, green, blue] = whole(colour);
  return red | (green << 8) | (blue << 16) | (255 << 24);
}

/** The nearest colour with whole channels in range. */
export function whole(colour: Rgb): Rgb {
  const channel = (value: number) => clamp(Math.round(value), 0, 255);
  return [channel(colour[0]), channel(colour[1]), channel(colour[2])];
}

export function mix(from: Rgb, to: Rgb, amount: number): Rgb {
  return [lerp(from[0], to[0], amount), lerp(from[1], to[1], amount), lerp(from[2], to[2], amount)];
}

export function dim(colour: Rgb, factor: number): Rgb {
  return [colour[0] * factor, colour[1] * factor, colour[2] * factor];
}

export function luma(red: number, green: number, blue: number): number {
  return (red * 77 + green * 150 + blue * 29 + 128) >> 8;
}

/** From dark to light. Neighbouring pixels then have close indices, which PNG can turn into smaller files. */
export function byBrightness(list: readonly Rgb[]): Rgb[] {
  return list.toSorted((a, b) => luma(...a) - luma(...b) || pack(a) - pack(b));
}

/** The colour at `position`, from 0 to 1, of a gradient through evenly spaced stops. */
export function gradientAt(stops: readonly Rgb[], position: number): Rgb {
  const along = clamp(position, 0, 1) * (stops.length - 1);
  const stop = Math.floor(along);
  return mix(stops[stop], stops[Math.min(stop + 1, stops.length - 1)], along - stop);
}

/** `count` colours from the first stop to the last. */
export function ramp(stops: readonly Rgb[], count: number): Rgb[] {
  return Array.from({ length: count }, (_, index) => whole(gradientAt(stops, index / Math.max(1, count - 1))));
}

/** Colours from numbers written as 0xRRGGBB. */
export function colours(...packed: number[]): Rgb[] {
  return packed.map(unpack);
}

export function distanceSquared(a: Rgb, b: Rgb): number {
  return square(a[0] - b[0]) + square(a[1] - b[1]) + square(a[2] - b[2]);
}
