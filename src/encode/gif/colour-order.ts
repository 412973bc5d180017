import { BLACK, PALETTE_SIZE, type Palette, pack, type Rgb } from "../../raster/colour.js";
import { withClosestPairMerged } from "../../raster/palettise.js";

/** The colour table of a GIF, and where each palette index went in it. Entry 0 is spare, unless all 256 are needed. */
export interface ColourOrder {
  readonly table: Palette;
  /** Undefined where every index stays. */
  readonly indices: Uint8Array | undefined;
}

/** How often each index replaces another in these frames. */
function changesIn(frames: readonly Uint8Array[]): Uint32Array {
  const changes = new Uint32Array(PALETTE_SIZE);
  for (let frame = 1; frame < frames.length; frame++) {
    const before = frames[frame - 1];
    const after = frames[frame];
    for (let i = 0; i < after.length; i++) if (before[i] !== after[i]) changes[after[i]]++;
  }
  return changes;
}

/** Indices by how likely they are to move. Palettes run in ramps, so the changes of an index's neighbours count too. */
function byLikelihood(count: number, changes: Uint32Array, first: Uint8Array): number[] {
  const indices = Array.from({ length: count }, (_, index) => index);
  const seen = changes.slice();
  for (let i = 0; i < first.length; i++) seen[first[i]] = 1;
  const likelihood = indices.map((index) => {
    let sum = 1;
    for (let other = 0; other < count; other++) sum += changes[other] / (1 + Math.abs(other - index));
    return seen[index] ? sum : -1 / sum;
  });
  return indices.sort((a, b) => likelihood[b] - likelihood[a]);
}

/**
 * Codes are as short as a frame's highest index allows. So equal colours are merged, those that move in the opening
 * frames come first, and a spare entry before them gives transparency a low index too.
 */
export function orderColours(given: Palette, frames: readonly Uint8Array[], needsSpare: boolean): ColourOrder {
  const distinct = (colours: Palette) => new Set(colours.map(pack)).size;
  const palette = needsSpare && distinct(given) === PALETTE_SIZE ? withClosestPairMerged(given) : given;
  const isFull = distinct(palette) === PALETTE_SIZE;
  // With most of a full palette in motion no order is better than another, and frames need not be translated.
  const isBusy = (changes: Uint32Array) => isFull && changes.filter(Boolean).length > PALETTE_SIZE / 2;
  const early = changesIn(frames.slice(0, 2));
  const changes = isBusy(early) ? early : changesIn(frames);
  if (isBusy(changes)) return { table: palette, indices: undefined };

  const table: Rgb[] = isFull ? [] : [BLACK];
  const places = new Map<number, number>();
  for (const index of byLikelihood(palette.length, changes, frames[0])) {
    const colour = palette[index];
    if (!places.has(pack(colour))) places.set(pack(colour), table.push(colour) - 1);
  }
  return {
    table,
    indices: new Uint8Array(PALETTE_SIZE).map((_, index) => (palette[index] && places.get(pack(palette[index]))) ?? 0),
  };
}
