// LZW that takes the match with the best balance of length and error, in place of the longest exact one. The
// transparent index stands for whatever is on the screen, so near-still areas cost next to nothing.

import { distanceSquared, type Palette } from "../../raster/colour.js";
import type { Clip } from "../format.js";
import { scaledSize } from "../scale.js";
import { depthFor } from "./blocks.js";
import { type Codes, REVIEW_CODES, shouldKeepDictionary } from "./codes.js";
import { DICTIONARY_SIZE } from "./plain-loops.js";
import { CHILD_SHIFT, CODE_MASK, createSearch, OFFSET_SHIFT, SIBLING_SHIFT } from "./search.js";
import { mostCodes } from "./workspace.js";

/** The squared error that is accepted to make a match one pixel longer, for each unit of `lossy`. */
const ERROR_PER_UNIT = 5;
/** No single pixel may be off by more than this many times that error. */
const WORST_PIXEL = 3;
/** Colours near a pixel's own that a match may start with. */
const STARTS = 6;

const TRANSPARENT = 0;
/** An error that is never accepted, such as that between a transparent pixel and a colour. */
const NEVER = 0xffff;

/** Added to an index in `shown`, it means that the screen has some colour near that one. It stands in for no other. */
export const INEXACT = 256;

/** Codes `wanted` over `shown`, and leaves in `shown` what a decoder will then have. */
export type LossyCoder = (wanted: Uint8Array, shown: Uint16Array) => Codes;

function fillErrors(errors: Uint16Array, table: Palette, isCutOut: boolean): void {
  errors.fill(NEVER);
  for (let index = 0; index < table.length; index++) {
    errors[(index << 9) | INEXACT | index] = 0;
    for (let other = 0; other < table.length; other++) {
      if (isCutOut && (index === TRANSPARENT) !== (other === TRANSPARENT)) continue;
      errors[(index << 9) | other] = Math.min(NEVER, distanceSquared(table[index], table[other]));
    }
  }
}

function lossyCoder(clip: Clip): LossyCoder {
  const { palette: table = [], lossy, transparent } = clip;
  const { width, height } = scaledSize(clip);
  const allowance = Math.ceil(lossy * ERROR_PER_UNIT);
  const search = createSearch(width * height, {
    allowance,
    limit: allowance * WORST_PIXEL,
  });
  const { nodes, queue, errors, shown, bestMatch } = search;
  fillErrors(errors, table, transparent);
  const starts = table.map((_, index) => {
    const error = (other: number) => errors[(index << 9) | other];
    const near = [...table.keys()].filter((other) => other !== TRANSPARENT && error(other) <= allowance);
    return Uint8Array.of(TRANSPARENT, ...near.sort((a, b) => error(a) - error(b)).slice(0, STARTS));
  });
  const depth = depthFor(table.length);
  const clear = 1 << depth;
  const fillCodes = DICTIONARY_SIZE - clear - 1;
  const parents = new Uint16Array(DICTIONARY_SIZE);
  const codes = new Uint16Array(mostCodes(width * height));
  let count = 0;

  /** Codes from `pixel` with a new dictionary, for as long as that is worth keeping. Returns the pixel reached. */
  const codeWithDictionary = (wanted: Uint8Array, from: number): number => {
    for (let symbol = 0; symbol < clear; symbol++) nodes[symbol] = symbol;
    let pixel = from;
    for (let written = 0, fillPixels = 0, reviewed = 0, firstSymbol = 0; pixel < wanted.length; written++) {
      if (written === fillCodes) [fillPixels, reviewed] = [pixel - from, pixel];
      else if (written > fillCodes && (written - fillCodes) % REVIEW_CODES === 0) {
        if (!shouldKeepDictionary(fillPixels, fillCodes, pixel - reviewed, wanted.length - pixel)) break;
        reviewed = pixel;
      }
      // The decoder's next entry is the last match plus the first symbol of this one. This one may already use it, but
      // only by starting as the last did.
      const entry = written > 0 && written < fillCodes ? clear + 1 + written : 0;
      if (entry !== 0) {
        const last = codes[count - 1];
        parents[entry] = last;
        nodes[entry] = ((nodes[last] >>> CHILD_SHIFT) << SIBLING_SHIFT) | firstSymbol;
        nodes[last] = (entry << CHILD_SHIFT) | (nodes[last] & ((1 << CHILD_SHIFT) - 1));
      }
      const symbols = starts[wanted[pixel]];
      for (let index = 0; index < symbols.length; index++) {
        queue[2 * index] = symbols[index];
        queue[2 * index + 1] = 0;
      }
      const best = bestMatch(symbols.length, pixel, wanted.length);
      const end = pixel + (best >> OFFSET_SHIFT) + 1;
      codes[count++] = best & CODE_MASK;
      for (let at = end - 1, code = best & CODE_MASK; at >= pixel; at--, code = parents[code]) {
        firstSymbol = nodes[code] & 255;
        if (firstSymbol !== TRANSPARENT) shown[at] = firstSymbol;
      }
      if (entry !== 0) nodes[entry] = (nodes[entry] & ~255) | firstSymbol;
      pixel = end;
    }
    return pixel;
  };

  return (wanted, screen) => {
    search.wanted.set(wanted);
    shown.set(screen);
    count = 0;
    for (let pixel = codeWithDictionary(wanted, 0); pixel < wanted.length; pixel = codeWithDictionary(wanted, pixel))
      codes[count++] = clear;
    screen.set(shown.subarray(0, screen.length));
    return { codes: codes.subarray(0, count), depth };
  };
}

let last: { readonly key: string; readonly coder: LossyCoder } | undefined;

/** The coder for a clip whose palette is the file's colour table. Its tables are kept from one job to the next. */
export function lossyCoderFor(clip: Clip): LossyCoder {
  const key = JSON.stringify([clip.lossy, clip.transparent, clip.palette, scaledSize(clip)]);
  if (last?.key !== key) last = { key, coder: lossyCoder(clip) };
  return last.coder;
}
