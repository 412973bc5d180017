// The inner loops of the exact GIF coder. Each has the name, the arguments and the result of a function in plain-loops.ts,
// where it is explained; an array is given as its address.

const DICTIONARY_SIZE = 4096;
const MOST_FORKS = 12;

function slotOf(table: usize, prefix: i32, symbol: i32): usize {
  const key = (prefix << 8) | symbol;
  let slot = prefix ^ ((symbol * 0x9e3779b1) >>> 17);
  while (load<i32>(table + 4 * slot) !== 0 && load<i32>(table + 4 * slot) >>> 12 !== key) slot = (slot + 1) & 0x7fff;
  return table + 4 * slot;
}

export function codeEither(
  first: usize,
  second: usize,
  end: i32,
  table: usize,
  forks: usize,
  codes: usize,
  cursor: usize,
): void {
  let pixel = load<i32>(cursor);
  let count = load<i32>(cursor, 4);
  let next = load<i32>(cursor, 8);
  const stop = load<i32>(cursor, 12);
  while (pixel < end && count < stop) {
    let code: i32 = load<u8>(first + pixel);
    let at = pixel + 1;
    let best = code;
    let reach = at;
    for (let tried = 0, open = 0; ; ) {
      for (; at < end; at++) {
        const leading = load<u8>(first + at);
        const spare = load<u8>(second + at);
        const one = load<i32>(slotOf(table, code, leading)) & 0xfff;
        const other = leading === spare ? 0 : load<i32>(slotOf(table, code, spare)) & 0xfff;
        if ((one | other) === 0) break;
        code = select(one, other, one);
        if (other !== 0 && other !== code && tried < MOST_FORKS) {
          store<i32>(forks + 4 * open++, other);
          store<i32>(forks + 4 * open++, at + 1);
          tried++;
        }
      }
      best = select(code, best, at > reach);
      reach = max(at, reach);
      if (open === 0) break;
      at = load<i32>(forks + 4 * --open);
      code = load<i32>(forks + 4 * --open);
    }
    store<u16>(codes + 2 * count++, best);
    pixel = reach;
    if (pixel < end && next < DICTIONARY_SIZE) {
      const symbol: i32 = load<u8>(first + pixel);
      store<i32>(slotOf(table, best, symbol), (best << 20) | (symbol << 12) | next++);
    }
  }
  store<i32>(cursor, pixel);
  store<i32>(cursor, count, 4);
  store<i32>(cursor, next, 8);
}

/** Takes one more symbol without a branch, and returns the new prefix. The old one is stored either way. */
function extend(table: usize, out: usize, prefix: i32, symbol: i32, next: i32): i32 {
  const slot = table + 2 * (prefix ^ ((symbol * 0x1010) & 0xffff));
  const tag = (symbol << 8) & 0xf000;
  const entry: i32 = load<u16>(slot);
  const isKnown = <u32>((entry ^ tag) - 1) < <u32>(DICTIONARY_SIZE - 1);
  store<u16>(out + 2 * next, prefix);
  store<u16>(slot, select(entry, select(tag | next, entry, next < DICTIONARY_SIZE), isKnown));
  return select(entry ^ tag, symbol, isKnown);
}

export function codeHalves(pixels: usize, from: i32, half: i32, tables: usize, codes: usize, cursors: usize): i32 {
  let prefixA = load<i32>(cursors);
  let prefixB = load<i32>(cursors, 16);
  let nextA = load<i32>(cursors, 8);
  let nextB = load<i32>(cursors, 24);
  // The next free code goes up with the count of codes, so one number serves for both.
  const gapA = load<i32>(cursors, 4) - nextA;
  const gapB = load<i32>(cursors, 20) - nextB;
  const stopA = load<i32>(cursors, 12) - gapA;
  const stopB = load<i32>(cursors, 28) - gapB;
  let at = from;
  for (; at < half && nextA < stopA && nextB < stopB; at++) {
    const symbolA: i32 = load<u8>(pixels + at);
    const symbolB: i32 = load<u8>(pixels + half + at);
    prefixA = extend(tables, codes + 2 * gapA, prefixA, symbolA, nextA);
    prefixB = extend(tables + 0x20000, codes + 2 * gapB, prefixB, symbolB, nextB);
    nextA += i32(prefixA === symbolA);
    nextB += i32(prefixB === symbolB);
  }
  v128.store(cursors, i32x4(prefixA, nextA + gapA, nextA, stopA + gapA));
  v128.store(cursors, i32x4(prefixB, nextB + gapB, nextB, stopB + gapB), 16);
  return at;
}

export function pack(codes: usize, count: i32, depth: i32, out: usize): i32 {
  const clear = 1 << depth;
  let width = depth + 1;
  let untilWider = clear - 1;
  let buffer = clear;
  let bits = width;
  let at = out;
  for (let i = 0; i <= count; i++) {
    const code = i < count ? <i32>load<u16>(codes + 2 * i) : clear + 1;
    buffer |= code << bits;
    bits += width;
    store<i32>(at, buffer);
    at += bits >> 3;
    buffer >>= bits & 24;
    bits &= 7;
    if (code === clear) {
      width = depth + 1;
      untilWider = clear - 1;
    } else if (--untilWider === 0 && width < 12) {
      untilWider = 1 << width++;
    }
  }
  return <i32>(at - out) + i32(bits > 0);
}

export function markChanged(before: usize, after: usize, end: i32, marks: usize): void {
  for (let at = 0; at < end; at++) {
    const index: i32 = load<u8>(after + at);
    store<u8>(marks + (index | (((index ^ load<u8>(before + at)) - 1) & 256)), 1);
  }
}
