// PNG's row filters. Each row starts with the number of its filter.

import type { Plane } from "../../raster/bitmap.js";

const [NONE, SUB, UP, PAETH] = [0, 1, 2, 4];

/**
 * "repeats" has deflate look for matches, as usual. "differences" predicts each byte from its neighbours and codes
 * only runs, which on photos is smaller and takes a third of the time. It suits indices too, since fitted palettes are
 * in order of brightness.
 */
export type Strategy = "repeats" | "differences";

function paeth(left: number, above: number, corner: number): number {
  const fromLeft = Math.abs(above - corner);
  const fromAbove = Math.abs(left - corner);
  const fromCorner = Math.abs(left + above - 2 * corner);
  return fromLeft <= fromAbove && fromLeft <= fromCorner ? left : fromAbove <= fromCorner ? above : corner;
}

/** `width` counts bytes. A row that repeats the one above, as `down - 1` of every `down` do, becomes zeros. */
export function filterRows(
  { width, height, bytes }: Plane,
  channels: number,
  down: number,
  strategy: Strategy,
): Uint8Array {
  const rows = new Uint8Array((width + 1) * height);
  for (let y = 0; y < height; y++) {
    const from = y * width;
    const to = y * (width + 1) + 1;
    const predicts = channels > 1 && y > 0 && strategy === "differences";
    const filter = y % down !== 0 ? UP : predicts ? PAETH : channels === 1 && strategy === "repeats" ? NONE : SUB;
    rows[to - 1] = filter;
    if (filter === NONE) rows.set(bytes.subarray(from, from + width), to);
    else if (filter === SUB) {
      for (let x = 0; x < channels; x++) rows[to + x] = bytes[from + x];
      for (let x = channels; x < width; x++) rows[to + x] = bytes[from + x] - bytes[from + x - channels];
    } else if (filter === PAETH) {
      for (let x = 0; x < channels; x++) rows[to + x] = bytes[from + x] - bytes[from + x - width];
      for (let x = channels, at = from + x; x < width; x++, at++) {
        rows[to + x] = bytes[at] - paeth(bytes[at - channels], bytes[at - width], bytes[at - width - channels]);
      }
    }
  }
  return rows;
}
