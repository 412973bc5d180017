import { square } from "../../maths/scalar.js";
import { BLACK, PALETTE_SIZE, type Palette, pack, type Rgb } from "../../raster/colour.js";

/** The colour table of a GIF, and where each palette index went in it. */
export interface ColourOrder {
  readonly table: Palette;
  /** Undefined where every index stays. */
  readonly indices: Uint8Array | undefined;
  /** An entry that no pixel uses, or -1 where all 256 are needed. */
  readonly spare: number;
}

export function distanceSquared(a: Rgb, b: Rgb): number {
  return square(a[0] - b[0]) + square(a[1] - b[1]) + square(a[2] - b[2]);
}

/** Frees one entry at the least cost. */
function withClosestPairMerged(palette: Palette): Palette {
  let best = { distance: Infinity, from: 0, to: 0 };
  for (let from = 1; from < palette.length; from++) {
    for (let to = 0; to < from; to++) {
      const distance = distanceSquared(palette[from], palette[to]);
      if (distance < best.distance) best = { distance, from, to };
    }
  }
  return palette.with(best.from, palette[best.to]);
}

/** 0 for an index that changes in these frames, 1 for one that only stands still, 2 for one not seen. */
function ranksIn(frames: readonly Uint8Array[]): Uint8Array {
  const ranks = new Uint8Array(PALETTE_SIZE).fill(2);
  for (const index of frames[0]) ranks[index] = 1;
  for (let frame = 1; frame < frames.length; frame++) {
    const [before, after] = [frames[frame - 1], frames[frame]];
    for (let i = 0; i < after.length; i++) if (before[i] !== after[i]) ranks[after[i]] = 0;
  }
  return ranks;
}

/**
 * Codes are as short as a frame's highest index allows. So equal colours are merged, those that move in the opening
 * frames come first, and a spare entry after them lets transparency have a low index too.
 */
export function orderColours(given: Palette, opening: readonly Uint8Array[], needsSpare: boolean): ColourOrder {
  const distinct = (colours: Palette) => new Set(colours.map(pack)).size;
  const palette = needsSpare && distinct(given) === PALETTE_SIZE ? withClosestPairMerged(given) : given;
  const ranks = ranksIn(opening);
  const moving = palette.filter((_, index) => ranks[index] === 0);
  // With most of a full palette in motion no order is better than another, and frames need not be translated.
  if (distinct(palette) === PALETTE_SIZE && moving.length >= PALETTE_SIZE / 2)
    return { table: palette, indices: undefined, spare: -1 };

  const table: Rgb[] = [];
  let spare = -1;
  const places = new Map<number, number>();
  for (const rank of [0, 1, 2]) {
    for (const [index, colour] of palette.entries()) {
      if (ranks[index] === rank && !places.has(pack(colour))) places.set(pack(colour), table.push(colour) - 1);
    }
    if (rank === 0 && distinct(palette) < PALETTE_SIZE) spare = table.push(BLACK) - 1;
  }
  return { table, spare, indices: Uint8Array.from(palette, (colour) => places.get(pack(colour)) ?? 0) };
}
