// Reads a picture between its pixels, in integer arithmetic. Pixels are RGBA words, and positions are in 256ths.

import { clamp, mod } from "../maths/scalar.js";
import { type Picture, type Size, wordsOf } from "./bitmap.js";

/** What lies beyond a picture's edge. */
export type Edges = "clamp" | "wrap" | "mirror";

export interface Texture extends Size {
  readonly pixels: Uint32Array;
  readonly edges: Edges;
}

export function textureOf({ width, height, data }: Picture, edges: Edges): Texture {
  return { width, height, pixels: wordsOf(data), edges };
}

/** The index inside `length` that shows at `index`. */
export function edgeIndex(index: number, length: number, edges: Edges): number {
  if (index >= 0 && index < length) return index;
  if (edges === "clamp") return clamp(index, 0, length - 1);
  return edges === "wrap" ? mod(index, length) : Math.min(mod(index, 2 * length), mod(-1 - index, 2 * length));
}

/** Goes `share` 256ths of the way from one pixel to another, two channels at a time. */
export function mixPixels(from: number, to: number, share: number): number {
  const keep = 256 - share;
  const redBlue = Math.imul(from & 0xff00ff, keep) + Math.imul(to & 0xff00ff, share) + 0x800080;
  const greenAlpha = Math.imul((from >>> 8) & 0xff00ff, keep) + Math.imul((to >>> 8) & 0xff00ff, share) + 0x800080;
  return ((redBlue >>> 8) & 0xff00ff) | (greenAlpha & 0xff00ff00);
}

/** Each colour counts by its alpha, so the colour of a transparent pixel never shows as a fringe. */
function mixByAlpha(a: number, b: number, c: number, d: number, across: number, down: number): number {
  const wa = (a >>> 24) * (256 - across) * (256 - down);
  const wb = (b >>> 24) * across * (256 - down);
  const wc = (c >>> 24) * (256 - across) * down;
  const wd = (d >>> 24) * across * down;
  const total = wa + wb + wc + wd;
  if (total < 0x8000) return 0;
  let pixel = ((total + 0x8000) >>> 16) << 24;
  for (let shift = 0; shift < 24; shift += 8) {
    const sum =
      ((a >> shift) & 255) * wa + ((b >> shift) & 255) * wb + ((c >> shift) & 255) * wc + ((d >> shift) & 255) * wd;
    pixel |= Math.floor((sum + (total >> 1)) / total) << shift;
  }
  return pixel;
}

/** The colour at (u, v). The centre of the first pixel is at (0, 0). */
export function bilinear({ width, height, pixels, edges }: Texture, u: number, v: number): number {
  let left = u >> 8;
  let right = left + 1;
  let top = (v >> 8) * width;
  let bottom = top + width;
  if (left < 0 || top < 0 || right >= width || bottom >= width * height) {
    left = edgeIndex(u >> 8, width, edges);
    right = edgeIndex((u >> 8) + 1, width, edges);
    top = edgeIndex(v >> 8, height, edges) * width;
    bottom = edgeIndex((v >> 8) + 1, height, edges) * width;
  }
  const a = pixels[top + left] | 0;
  const b = pixels[top + right] | 0;
  const c = pixels[bottom + left] | 0;
  const d = pixels[bottom + right] | 0;
  if (((a ^ b) | (a ^ c) | (a ^ d)) >>> 24 !== 0) return mixByAlpha(a, b, c, d, u & 255, v & 255);
  return mixPixels(mixPixels(a, c, v & 255), mixPixels(b, d, v & 255), u & 255);
}

/** Which of `count` mipmaps suits a pixel that covers `footprint` texels of the first, in 256ths. */
export function levelOfDetail(footprint: number, count: number): number {
  if (footprint <= 1) return 0;
  const level = 31 - Math.clz32(Math.min(footprint, 1 << 30));
  return level >= count - 1 ? (count - 1) << 8 : (level << 8) | ((footprint / (1 << level) - 1) * 256);
}

/** The colour at (u, v), each from 0 to 1. It is short enough to be inlined, without which V8 allocates its arguments. */
export function trilinear(mipmaps: readonly Texture[], u: number, v: number, footprint: number): number {
  const detail = levelOfDetail(footprint, mipmaps.length);
  const fine = mipmaps[detail >> 8];
  const colour = bilinear(fine, (u * fine.width * 256 - 128) | 0, (v * fine.height * 256 - 128) | 0);
  if ((detail & 255) === 0) return colour;
  const coarse = mipmaps[(detail >> 8) + 1];
  return mixPixels(
    colour,
    bilinear(coarse, (u * coarse.width * 256 - 128) | 0, (v * coarse.height * 256 - 128) | 0),
    detail & 255,
  );
}
