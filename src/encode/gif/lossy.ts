import type { Palette } from "../../raster/colour.js";
import { distanceSquared } from "../../raster/colour.js";
import type { Clip } from "../format.js";
import { depthFor } from "./blocks.js";
import { type Codes, DICTIONARY_SIZE, mostCodes, REVIEW_CODES, shouldKeepDictionary } from "./codes.js";

/** The squared error that is accepted to make a match one pixel longer, for each unit of `lossy`. */
const ERROR_PER_UNIT = 5;
/** No single pixel may be off by more than this many times that error. */
const WORST_PIXEL = 3;
/** Colours near a pixel's own that a match may start with. */
const STARTS = 6;
/** Dictionary entries that one search may visit beyond its best match, which bounds the time on flat areas. */
const SEARCH_BUDGET = 400;

/** An error that is never accepted: that between a transparent pixel and a colour. */
const NEVER = 1 << 24;

/** Codes `wanted` over `shown`, and leaves in `shown` what a decoder will then have. */
export type LossyCoder = (wanted: Uint8Array, shown: Uint8Array, isFirst: boolean) => Codes;

/**
 * LZW that takes the match with the best balance of length and error, in place of the longest exact one. The
 * transparent index stands for whatever is on the screen, so near-still areas cost next to nothing.
 */
function lossyCoder(table: Palette, loss: number, isCutOut: boolean): LossyCoder {
  const transparent = 0;
  const depth = depthFor(table.length);
  const allowance = Math.ceil(loss * ERROR_PER_UNIT);
  const limit = allowance * WORST_PIXEL;
  const errors = new Int32Array(256 * 256);
  const starts = table.map((colour, index) => {
    for (const [other, otherColour] of table.entries())
      errors[(index << 8) | other] =
        isCutOut && (index === transparent) !== (other === transparent) ? NEVER : distanceSquared(colour, otherColour);
    const near = [...table.keys()].filter(
      (other) => other !== transparent && errors[(index << 8) | other] <= allowance,
    );
    return [transparent, ...near.sort((a, b) => errors[(index << 8) | a] - errors[(index << 8) | b]).slice(0, STARTS)];
  });

  // The dictionary as a tree, so that all continuations of a match can be listed.
  const clear = 1 << depth;
  const firstChild = new Uint16Array(DICTIONARY_SIZE);
  const sibling = new Uint16Array(DICTIONARY_SIZE);
  const parent = new Uint16Array(DICTIONARY_SIZE);
  const symbols = new Uint8Array(DICTIONARY_SIZE).map((_, code) => code);
  const stack = new Int32Array(3 * DICTIONARY_SIZE);
  const best = { score: 0, code: 0, end: 0, start: 0 };

  const link = (code: number, prefix: number, symbol: number) => {
    parent[code] = prefix;
    symbols[code] = symbol;
    sibling[code] = firstChild[prefix];
    firstChild[prefix] = code;
    firstChild[code] = 0;
  };

  /** Updates `best` with the matches that begin with `start` at `pixel`. */
  const search = (start: number, pixel: number, wanted: Uint8Array, shown: Uint8Array, isFirst: boolean) => {
    const firstError = errors[(wanted[pixel] << 8) | (start === transparent ? shown[pixel] : start)];
    if (firstError > limit || (isFirst && start === transparent)) return;
    stack[0] = start;
    stack[1] = pixel + 1;
    stack[2] = allowance - firstError;
    for (let top = 3, budget = SEARCH_BUDGET; top > 0 && budget > 0; budget--) {
      const score = stack[--top];
      const at = stack[--top];
      const code = stack[--top];
      if (score > best.score) {
        best.score = score;
        best.code = code;
        best.end = at;
        best.start = start;
        budget = SEARCH_BUDGET;
      }
      if (at === wanted.length) continue;
      const row = wanted[at] << 8;
      for (let child = firstChild[code]; child !== 0; child = sibling[child]) {
        const error = errors[row | (symbols[child] === transparent ? shown[at] : symbols[child])];
        if (error > limit) continue;
        stack[top++] = child;
        stack[top++] = at + 1;
        stack[top++] = score + allowance - error;
      }
    }
  };

  return (wanted, shown, isFirst) => {
    const codes = new Uint16Array(mostCodes(wanted.length));
    const fillCodes = DICTIONARY_SIZE - clear - 1;
    let count = 0;
    let pixel = 0;
    while (pixel < wanted.length) {
      firstChild.fill(0, 0, clear);
      const cycleStart = pixel;
      let fillPixels = 0;
      let reviewed = pixel;
      for (let written = 0; pixel < wanted.length; written++) {
        if (written === fillCodes) [fillPixels, reviewed] = [pixel - cycleStart, pixel];
        else if (written > fillCodes && (written - fillCodes) % REVIEW_CODES === 0) {
          if (!shouldKeepDictionary(fillPixels, fillCodes, pixel - reviewed, wanted.length - pixel)) break;
          reviewed = pixel;
        }
        // The decoder's next entry is the last match plus the first symbol of this one, which may already use it.
        const entry = written > 0 && written < fillCodes ? clear + 1 + written : 0;
        const last = entry === 0 ? 0 : codes[count - 1];
        best.score = -0x4000_0000;
        for (const start of starts[wanted[pixel]]) {
          if (entry !== 0) link(entry, last, start);
          search(start, pixel, wanted, shown, isFirst);
          if (entry !== 0) firstChild[last] = sibling[entry];
        }
        if (entry !== 0) link(entry, last, best.start);
        codes[count++] = best.code;
        for (let at = best.end - 1, code = best.code; at >= pixel; at--, code = parent[code]) {
          if (symbols[code] !== transparent) shown[at] = symbols[code];
        }
        pixel = best.end;
      }
      if (pixel < wanted.length) codes[count++] = clear;
    }
    return { codes: codes.subarray(0, count), depth };
  };
}

let last: { readonly key: string; readonly coder: LossyCoder } | undefined;

/** The coder for a clip whose palette is the file's colour table. Its tables are kept from one job to the next. */
export function lossyCoderFor({ palette = [], lossy, transparent }: Clip): LossyCoder {
  const key = `${lossy} ${transparent} ${palette}`;
  if (last?.key !== key) last = { key, coder: lossyCoder(palette, lossy, transparent) };
  return last.coder;
}
