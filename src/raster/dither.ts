export type Dither = "none" | "ordered";

/** Bayer's 4 by 4 matrix, row by row: each of 0 to 15 once. */
export const BAYER = Uint8Array.of(0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5);

/** A threshold between 0 and 1 that is tied to the pixel, so that its pattern never crawls. */
export function threshold(x: number, y: number): number {
  return (BAYER[((y & 3) << 2) | (x & 3)] + 0.5) / 16;
}
