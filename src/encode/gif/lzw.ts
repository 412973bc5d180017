// Exact LZW. gifenc's coder is slower, and cannot choose between a pixel's colour and the transparent index.

import { type Kernel, loadKernel } from "../../webassembly.js";
import { type Codes, DICTIONARY_SIZE, mostCodes, REVIEW_CODES, shouldKeepDictionary } from "./codes.js";

/**
 * Entries of `prefix << 20 | symbol << 12 | code`, or 0. With eight slots for each code, probes seldom collide, and
 * the table stays in the processor's cache; one indexed directly by prefix and symbol takes 2 MB and does not.
 */
const table = new Int32Array(1 << 15);
const SLOT_MASK = (1 << 15) - 1;
const CODE_MASK = (1 << 12) - 1;

/** The slot that holds this continuation, or the empty one where it belongs. */
function slotOf(slots: Int32Array, prefix: number, symbol: number): number {
  const key = (prefix << 8) | symbol;
  let slot = prefix ^ (Math.imul(symbol, 0x9e3779b1) >>> 17);
  while (slots[slot] !== 0 && slots[slot] >>> 12 !== key) slot = (slot + 1) & SLOT_MASK;
  return slot;
}

let codes = new Uint16Array(0);

/** How many forks one search for the longest match may try both ways. */
const MOST_FORKS = 12;
const forks = new Int32Array(2 * MOST_FORKS);

/** How far coding has got. */
interface Cursor {
  /** The first pixel not yet coded. */
  pixel: number;
  /** Codes written. */
  count: number;
  /** The next free code. */
  next: number;
}

/** One picture's working memory, and the function that codes it. */
interface LzwState {
  readonly table: Int32Array;
  readonly codes: Uint16Array;
  /** Codes until the pixels end or `cursor.count` reaches `stop`. */
  codeUntil(cursor: Cursor, stop: number): void;
}

interface PlainFunctions {
  code(pixel: number, end: number, out: number, stop: number, next: number): [pixel: number, out: number, next: number];
}

let plain: { kernel: Kernel<PlainFunctions> | undefined } | undefined;

/** Photos have no index to spare for transparency, and this loop is then most of a render. WebAssembly runs it faster. */
function plainState(symbols: Uint8Array): LzwState | undefined {
  plain ??= { kernel: loadKernel("plain") };
  const { kernel } = plain;
  if (!kernel) return undefined;
  const capacity = mostCodes(symbols.length);
  const codesAt = table.byteLength;
  const symbolsAt = codesAt + 2 * capacity;
  const end = symbolsAt + symbols.length;
  const memory = kernel.memory(end);
  new Uint8Array(memory).set(symbols, symbolsAt);
  return {
    table: new Int32Array(memory, 0, table.length),
    codes: new Uint16Array(memory, codesAt, capacity),
    codeUntil(cursor, stop) {
      const reached = kernel.functions.code(
        symbolsAt + cursor.pixel,
        end,
        codesAt + 2 * cursor.count,
        codesAt + 2 * stop,
        cursor.next,
      );
      cursor.pixel = reached[0] - symbolsAt;
      cursor.count = (reached[1] - codesAt) >> 1;
      cursor.next = reached[2];
    },
  };
}

/** Each pixel may be either of its symbols, whichever makes the match longer. A match starts with the first. */
function codeEither(first: Uint8Array, second: Uint8Array, cursor: Cursor, stop: number): void {
  const out = codes;
  const slots = table;
  const end = first.length;
  let { pixel, count, next } = cursor;
  while (pixel < end && count < stop) {
    let code = first[pixel];
    let at = pixel + 1;
    let best = code;
    let reach = at;
    for (let tried = 0, open = 0; ; ) {
      for (; at < end; at++) {
        const one = slots[slotOf(slots, code, first[at])] & CODE_MASK;
        const other = first[at] === second[at] ? 0 : slots[slotOf(slots, code, second[at])] & CODE_MASK;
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
      slots[slotOf(slots, best, first[pixel])] = (best << 20) | (first[pixel] << 12) | next++;
    }
  }
  cursor.pixel = pixel;
  cursor.count = count;
  cursor.next = next;
}

function eitherState(first: Uint8Array, second: Uint8Array): LzwState {
  if (codes.length < mostCodes(first.length)) codes = new Uint16Array(mostCodes(first.length));
  return { table, codes, codeUntil: (cursor, stop) => codeEither(first, second, cursor, stop) };
}

/**
 * Codes a picture exactly. Where `second` is given, each pixel may be coded as either of its two symbols. Every
 * symbol of `first` must be below 2 to the `depth`. The result is valid until the next call.
 */
export function codeExactly(first: Uint8Array, second: Uint8Array | undefined, depth: number): Codes {
  const end = first.length;
  const state = (second ? undefined : plainState(first)) ?? eitherState(first, second ?? first);
  const clear = 1 << depth;
  const fillCodes = DICTIONARY_SIZE - clear - 2;
  const cursor: Cursor = { pixel: 0, count: 0, next: 0 };
  while (cursor.pixel < end) {
    const start = cursor.pixel;
    state.table.fill(0);
    cursor.next = clear + 2;
    state.codeUntil(cursor, cursor.count + fillCodes);
    const fillPixels = cursor.pixel - start;
    while (cursor.pixel < end) {
      const from = cursor.pixel;
      state.codeUntil(cursor, cursor.count + REVIEW_CODES);
      if (!shouldKeepDictionary(fillPixels, fillCodes, cursor.pixel - from, end - cursor.pixel)) break;
    }
    if (cursor.pixel < end) state.codes[cursor.count++] = clear;
  }
  return { codes: state.codes.subarray(0, cursor.count), depth };
}
