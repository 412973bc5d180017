// gifenc's coder cannot choose between two symbols for a pixel, and its hashed dictionary is about three times slower
// than this directly indexed one.

import { type Codes, DICTIONARY_SIZE, isWorthKeeping, mostCodes, REVIEW_CODES } from "./codes.js";

/** The code for `prefix << 8 | symbol`, or 0. It is all zeros between pictures. */
const children = new Uint16Array(DICTIONARY_SIZE << 8);
/** Where each code is in `children`, so that a reset need not touch the rest. */
const keys = new Int32Array(DICTIONARY_SIZE);
let codes = new Uint16Array(0);

/** How many forks one search for the longest match may try both ways. */
const MOST_FORKS = 12;
const forks = new Int32Array(2 * MOST_FORKS);

/** Where a stretch of coding has got to. */
interface Cursor {
  /** The first pixel not yet coded. */
  pixel: number;
  /** Codes written. */
  count: number;
  /** The next free code. */
  next: number;
}

/** Codes until the pixels end or `cursor.count` reaches `stop`. */
type Stretch = (first: Uint8Array, second: Uint8Array, cursor: Cursor, stop: number) => void;

const codePlain: Stretch = (symbols, _, cursor, stop) => {
  const out = codes;
  const end = symbols.length;
  let { pixel, count, next } = cursor;
  let prefix = symbols[pixel];
  for (pixel++; pixel < end; pixel++) {
    const symbol = symbols[pixel];
    const key = (prefix << 8) | symbol;
    const child = children[key];
    if (child !== 0) {
      prefix = child;
      continue;
    }
    if (next < DICTIONARY_SIZE) {
      keys[next] = key;
      children[key] = next++;
    }
    if (count + 1 === stop) break;
    out[count++] = prefix;
    prefix = symbol;
  }
  out[count] = prefix;
  cursor.pixel = pixel;
  cursor.count = count + 1;
  cursor.next = next;
};

/** Each pixel may be either of its symbols, whichever makes the match longer. A match starts with the first. */
const codeEither: Stretch = (first, second, cursor, stop) => {
  const out = codes;
  const end = first.length;
  let { pixel, count, next } = cursor;
  while (pixel < end && count < stop) {
    let code = first[pixel];
    let at = pixel + 1;
    let best = code;
    let reach = at;
    for (let tried = 0, open = 0; ; ) {
      for (; at < end; at++) {
        const one = children[(code << 8) | first[at]];
        const other = children[(code << 8) | second[at]];
        if ((one | other) === 0) break;
        code = one === 0 ? other : one;
        if (other !== 0 && other !== code && tried < MOST_FORKS) {
          forks[open++] = other;
          forks[open++] = at + 1;
          tried++;
        }
      }
      if (at > reach) {
        best = code;
        reach = at;
      }
      if (open === 0) break;
      at = forks[--open];
      code = forks[--open];
    }
    out[count++] = best;
    pixel = reach;
    if (pixel < end && next < DICTIONARY_SIZE) {
      keys[next] = (best << 8) | first[pixel];
      children[keys[next]] = next++;
    }
  }
  cursor.pixel = pixel;
  cursor.count = count;
  cursor.next = next;
};

/**
 * Codes a picture exactly. Where `second` is given, each pixel may be coded as either of its two symbols. Every
 * symbol of `first` must be below 2 to the `depth`. The result is valid until the next call.
 */
export function codeExactly(first: Uint8Array, second: Uint8Array | undefined, depth: number): Codes {
  const end = first.length;
  if (codes.length < mostCodes(end)) codes = new Uint16Array(mostCodes(end));
  const stretch = second ? codeEither : codePlain;
  const clear = 1 << depth;
  const fillCodes = DICTIONARY_SIZE - clear - 2;
  const cursor: Cursor = { pixel: 0, count: 0, next: 0 };
  while (cursor.pixel < end) {
    const start = cursor.pixel;
    cursor.next = clear + 2;
    stretch(first, second ?? first, cursor, cursor.count + fillCodes);
    const fillPixels = cursor.pixel - start;
    while (cursor.pixel < end) {
      const from = cursor.pixel;
      stretch(first, second ?? first, cursor, cursor.count + REVIEW_CODES);
      if (!isWorthKeeping(fillPixels, fillCodes, cursor.pixel - from, end - cursor.pixel)) break;
    }
    for (let code = clear + 2; code < cursor.next; code++) children[keys[code]] = 0;
    if (cursor.pixel < end) codes[cursor.count++] = clear;
  }
  return { codes: codes.subarray(0, cursor.count), depth };
}
