// The inner loops of the exact GIF coder. lzw.kernel.ts has the same in WebAssembly.

export const DICTIONARY_SIZE = 4096;
export const WIDEST_CODE = 12;

/** How many forks one search for the longest match may try both ways. */
export const MOST_FORKS = 12;

/** The places in a cursor: the first pixel not yet coded, the codes written, the next free code, and the count to stop at. */
export const [PIXEL, COUNT, NEXT, STOP] = [0, 1, 2, 3];
/** In `codeHalves`, the first place holds the code of the match so far. */
export const PREFIX = 0;

/**
 * `codeEither` has slots of `prefix << 20 | symbol << 12 | code`, or 0. With eight for each code, probes seldom collide,
 * and the table stays in the processor's cache; one indexed directly by prefix and symbol takes 2 MB and does not.
 */
export const SLOTS = 1 << 15;
/** `codeHalves` has this many 16-bit slots for each half. */
export const SHORT_SLOTS = 1 << 16;

/** The slot that holds this continuation, or the empty one where it belongs. */
function slotOf(table: Int32Array, prefix: number, symbol: number): number {
  const key = (prefix << 8) | symbol;
  let slot = prefix ^ (Math.imul(symbol, 0x9e3779b1) >>> 17);
  while (table[slot] !== 0 && table[slot] >>> 12 !== key) slot = (slot + 1) & (SLOTS - 1);
  return slot;
}

/** Each pixel may be either of its symbols, whichever makes the match longer. A match starts with the first. */
export function codeEither(
  first: Uint8Array,
  second: Uint8Array,
  end: number,
  table: Int32Array,
  forks: Int32Array,
  codes: Uint16Array,
  cursor: Int32Array,
): void {
  let [pixel, count, next, stop] = cursor;
  while (pixel < end && count < stop) {
    let code = first[pixel];
    let at = pixel + 1;
    let best = code;
    let reach = at;
    for (let tried = 0, open = 0; ; ) {
      for (; at < end; at++) {
        const one = table[slotOf(table, code, first[at])] & 0xfff;
        const other = first[at] === second[at] ? 0 : table[slotOf(table, code, second[at])] & 0xfff;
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
    codes[count++] = best;
    pixel = reach;
    if (pixel < end && next < DICTIONARY_SIZE) {
      table[slotOf(table, best, first[pixel])] = (best << 20) | (first[pixel] << 12) | next++;
    }
  }
  cursor.set([pixel, count, next]);
}

/**
 * Codes two halves of a picture side by side, each with a table and a cursor of its own, so that neither waits for its
 * last look-up. It runs until one reaches its stop, and returns how far into each half it is.
 *
 * A new entry overwrites one that collides with it, which costs a few codes and saves probing. The slot gives away
 * the symbol's low four bits, and then the prefix, so the entry holds only the other four and the code.
 */
export function codeHalves(
  pixels: Uint8Array,
  from: number,
  half: number,
  tables: Uint16Array,
  codes: Uint16Array,
  cursors: Int32Array,
): number {
  let at = from;
  for (; at < half && cursors[COUNT] < cursors[STOP] && cursors[4 + COUNT] < cursors[4 + STOP]; at++) {
    for (let side = 0, cursor = 0; side < 2; side++, cursor += 4) {
      const symbol = pixels[side * half + at];
      const slot = side * SHORT_SLOTS + (cursors[cursor + PREFIX] ^ ((symbol * 0x1010) & 0xffff));
      const tag = (symbol >> 4) << 12;
      const code = tables[slot] ^ tag;
      if (code > 0 && code < DICTIONARY_SIZE) {
        cursors[cursor + PREFIX] = code;
        continue;
      }
      codes[cursors[cursor + COUNT]++] = cursors[cursor + PREFIX];
      if (cursors[cursor + NEXT] < DICTIONARY_SIZE) tables[slot] = tag | cursors[cursor + NEXT];
      cursors[cursor + NEXT]++;
      cursors[cursor + PREFIX] = symbol;
    }
  }
  return at;
}

/** Packs codes, between a clear code and the end code, at the widths that a decoder will expect. Returns the bytes used. */
export function pack(codes: Uint16Array, count: number, depth: number, out: Uint8Array): number {
  const clear = 1 << depth;
  let width = depth + 1;
  // The decoder adds an entry for each code but the first after a clear, and widens when the next would not fit.
  let untilWider = clear - 1;
  let buffer = clear;
  let bits = width;
  let at = 0;
  for (let i = 0; i <= count; i++) {
    const code = i < count ? codes[i] : clear + 1;
    buffer |= code << bits;
    bits += width;
    out[at] = buffer;
    out[at + 1] = buffer >> 8;
    at += bits >> 3;
    buffer >>= bits & 24;
    bits &= 7;
    if (code === clear) {
      width = depth + 1;
      untilWider = clear - 1;
    } else if (--untilWider === 0 && width < WIDEST_CODE) {
      untilWider = 1 << width++;
    }
  }
  out[at] = buffer;
  return bits > 0 ? at + 1 : at;
}

/** Marks the index of each pixel that changed. The others mark the upper half of `marks`, which spares the loop a branch. */
export function markChanged(before: Uint8Array, after: Uint8Array, end: number, marks: Uint8Array): void {
  for (let at = 0; at < end; at++) marks[after[at] | (((after[at] ^ before[at]) - 1) & 256)] = 1;
}
