import { BLACK, PALETTE_SIZE, type Palette, pack, type Rgb } from "../../raster/colour.js";
import { nearestOtherEntry, withClosestPairMerged } from "../../raster/palettise.js";
import type { Clip } from "../format.js";

/**
 * The colour table of a GIF, and the symbol that the coders get for each palette index. The lossy coder and that of cut-outs
 * take symbol 0 for transparent. Any other symbol is an index of the table, except that `spare` stands for index 0.
 */
export interface ColourOrder {
  readonly table: Palette;
  /** Undefined where every index stays. */
  readonly indices: Uint8Array | undefined;
  /** The transparent index of the table, if that is not 0. */
  readonly spare?: number;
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
export function bestOrder(
  { palette: all = [], transparent, transparentIndex = 0, lossy }: Clip,
  frames: readonly Uint8Array[],
): ColourOrder {
  // The transparent entry takes no place of its own, since it goes to the spare one.
  const isLast = transparentIndex === all.length - 1;
  const given = !transparent ? all : isLast ? all.slice(0, -1) : all.with(transparentIndex, all[all.length - 1]);
  const distinct = (colours: Palette) => new Set(colours.map(pack)).size;
  const palette = lossy > 0 && distinct(given) === PALETTE_SIZE ? withClosestPairMerged(given) : given;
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
  const indices = new Uint8Array(PALETTE_SIZE).map(
    (_, index) => (palette[index] && places.get(pack(palette[index]))) ?? 0,
  );
  if (transparent) indices[transparentIndex] = 0;
  return { table, indices };
}

/**
 * A stated palette is the table as it is. A lossy clip needs a spare entry. If the palette is full, that is the one which
 * costs least in the opening frames, and its pixels take the nearest other.
 */
export function keptOrder(
  { palette = [], transparent, transparentIndex = 0, lossy }: Clip,
  frames: readonly Uint8Array[],
): ColourOrder {
  if (!transparent && lossy === 0) return { table: palette, indices: undefined };
  const symbols = Uint8Array.from({ length: PALETTE_SIZE }, (_, index) => index);
  const swapped = (table: Palette, spare: number) => {
    const indices = symbols.map((index) => (index === 0 ? spare : index === spare ? 0 : index));
    return { table, indices, spare };
  };
  if (transparent) return swapped(palette, transparentIndex);
  if (palette.length < PALETTE_SIZE) return swapped([...palette, BLACK], palette.length);

  const counts = new Float64Array(PALETTE_SIZE).fill(1);
  for (const frame of frames) for (let i = 0; i < frame.length; i++) counts[frame[i]]++;
  const choices = palette.map((_, index) => {
    const { nearest, distance } = nearestOtherEntry(palette, index);
    return { index, nearest, cost: (distance + 1) * counts[index] };
  });
  const { index, nearest } = choices.reduce((best, choice) => (choice.cost < best.cost ? choice : best));
  symbols[index] = nearest;
  return swapped(palette, index);
}
