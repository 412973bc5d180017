// A pixel that has not changed can be written as its colour or as transparent. The coder takes whichever extends
// its match, but each match has to start with one of them, and that choice shapes the whole dictionary.

import { workspaceFor } from "./workspace.js";

const CHUNK_PIXELS = 8192;

/** Whether the unchanged pixels from `start` up to `end` should start a match with their own colours. */
export type Policy = (colours: Uint8Array, start: number, end: number, scale: number) => boolean;

export const POLICIES: readonly Policy[] = [
  // Detailed pictures with large still areas.
  () => false,
  // Flat areas, where a gap would only break a run.
  (colours, start, end) => {
    let at = start + 1;
    while (at < end && colours[at] === colours[start]) at++;
    return at === end;
  },
  // Gradients, where short gaps come and go at random.
  (_, start, end, scale) => end - start < 4 * scale,
];

export interface Symbols {
  /** An index that no changed pixel uses. */
  readonly transparent: number;
  /** One more than the highest symbol that has to be coded. */
  readonly needed: number;
}

/** Undefined where the changed pixels use all 256 indices. */
export function findTransparent(before: Uint8Array, after: Uint8Array): Symbols | undefined {
  const space = workspaceFor(after.length);
  const used = space.marks.fill(0).subarray(0, 256);
  // A busy picture soon shows all 256, and then the rest need not be read.
  for (let start = 0; start < after.length && used.includes(0); start += CHUNK_PIXELS) {
    space.first.set(before.subarray(start, start + CHUNK_PIXELS));
    space.second.set(after.subarray(start, start + CHUNK_PIXELS));
    space.markChanged(Math.min(CHUNK_PIXELS, after.length - start));
  }
  const transparent = used.indexOf(0);
  return transparent < 0 ? undefined : { transparent, needed: Math.max(transparent, used.lastIndexOf(1)) + 1 };
}

/** Fills in the leading and the other symbol of each pixel. A colour of `limit` or more cannot lead. */
export function chooseSymbols(
  before: Uint8Array,
  after: Uint8Array,
  transparent: number,
  limit: number,
  policy: Policy,
  scale: number,
): [first: Uint8Array, second: Uint8Array] {
  const first = after.slice();
  const second = after.slice();
  for (let start = 0; start < after.length; start++) {
    if (before[start] !== after[start]) continue;
    let end = start + 1;
    while (end < after.length && before[end] === after[end]) end++;
    const keep = policy(after, start, end, scale);
    for (; start < end; start++) {
      if (keep && after[start] < limit) second[start] = transparent;
      else first[start] = transparent;
    }
  }
  return [first, second];
}
