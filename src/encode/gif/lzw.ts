// Exact LZW. gifenc's coder is slower, and cannot choose between a pixel's colour and the transparent index.

import { type Codes, REVIEW_CODES, shouldKeepDictionary } from "./codes.js";
import { COUNT, DICTIONARY_SIZE, NEXT, PIXEL, PREFIX, SHORT_SLOTS, STOP } from "./plain-loops.js";
import { mostCodes, type Workspace, workspaceFor } from "./workspace.js";

/** Coding by halves costs next to no bytes where matches are this short, and the dictionary fills this many times. */
const LONGEST_MEAN_MATCH = 4;
const FEWEST_FILLS = 5;

/** Fills and resets one dictionary. Call `review` each time that the cursor reaches its stop, with the pixel reached. */
function dictionary(
  table: Int32Array | Uint16Array,
  cursor: Int32Array,
  codes: Uint16Array,
  depth: number,
  end: number,
) {
  const clear = 1 << depth;
  const fillCodes = DICTIONARY_SIZE - clear - 2;
  let [since, fillPixels] = [0, 0];
  const reset = () => {
    table.fill(0);
    cursor[NEXT] = clear + 2;
    cursor[STOP] = cursor[COUNT] + fillCodes;
    fillPixels = 0;
  };
  reset();
  return function review(pixel: number): void {
    const covered = pixel - since;
    since = pixel;
    if (fillPixels === 0 || shouldKeepDictionary(fillPixels, fillCodes, covered, end - pixel)) {
      fillPixels ||= covered;
      cursor[STOP] += REVIEW_CODES;
    } else {
      codes[cursor[COUNT]++] = clear;
      reset();
    }
  };
}

/** The longest matches, from the first pixel to the last. Returns the count of codes. */
function codeWhole(space: Workspace, second: Uint8Array, end: number, depth: number): number {
  const cursor = space.cursors.fill(0);
  const review = dictionary(space.table, cursor, space.codes, depth, end);
  for (space.codeEither(second, end); cursor[PIXEL] < end; space.codeEither(second, end)) review(cursor[PIXEL]);
  return cursor[COUNT];
}

/** Twice as fast on a photo. Returns the count of codes, or undefined as soon as the picture proves too plain for it. */
function codeByHalves(space: Workspace, end: number, depth: number): number | undefined {
  if (end < FEWEST_FILLS * DICTIONARY_SIZE) return undefined;
  const { first: pixels, codes, cursors, tables } = space;
  const half = end >> 1;
  const halves = [0, 1].map((side) => {
    const cursor = cursors.subarray(4 * side, 4 * side + 4);
    cursor.set([pixels[side * half], side * mostCodes(half)]);
    const table = tables.subarray(side * SHORT_SLOTS, (side + 1) * SHORT_SLOTS);
    return { cursor, review: dictionary(table, cursor, codes, depth, half) };
  });
  const firstFill = Math.floor(Math.min(LONGEST_MEAN_MATCH * DICTIONARY_SIZE, end / FEWEST_FILLS));
  let at = space.codeHalves(1, half);
  if (at > firstFill) return undefined;
  for (; at < half; at = space.codeHalves(at, half)) {
    for (const { cursor, review } of halves) if (cursor[COUNT] === cursor[STOP]) review(at);
  }

  const [left, right] = halves.map(({ cursor }) => cursor);
  codes.set([left[PREFIX], 1 << depth], left[COUNT]);
  codes[right[COUNT]] = right[PREFIX];
  codes.copyWithin(left[COUNT] + 2, mostCodes(half), right[COUNT] + 1);
  let count = left[COUNT] + 3 + right[COUNT] - mostCodes(half);
  if (end & 1) codes[count++] = pixels[end - 1];
  return count;
}

/**
 * Codes a picture exactly. Where `second` is given, each pixel may be coded as either of its two symbols. Every
 * symbol of `first` must be below 2 to the `depth`. The result is valid until the next call.
 */
export function codeExactly(first: Uint8Array, second: Uint8Array | undefined, depth: number): Codes {
  const end = first.length;
  const space = workspaceFor(end);
  space.first.set(first);
  if (second) space.second.set(second);
  const count = second
    ? codeWhole(space, space.second, end, depth)
    : (codeByHalves(space, end, depth) ?? codeWhole(space, space.first, end, depth));
  return { codes: space.codes.subarray(0, count), depth };
}
