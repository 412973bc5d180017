import { bitsFor } from "../../maths/scalar.js";
import { enlarge } from "../../raster/bitmap.js";
import { changedRect, crop, type Rect } from "../../raster/rect.js";
import type { Clip, Job } from "../format.js";
import { depthFor, frameBlock, symbolsIn } from "./blocks.js";
import { type Codes, packedLength } from "./codes.js";
import { codeExactly } from "./lzw.js";
import { chooseSymbols, findTransparent, POLICIES, type Policy, type Symbols } from "./transparency.js";

/** The strategies are tried on at most this many pixels, once for each job. */
const TRIAL_PIXELS = 64_000;

/** No policy means no transparency. */
type Strategy = { readonly policy: Policy | undefined };

/** The part of a frame that changed, at the output's scale. */
export interface Change {
  readonly rect: Rect;
  readonly before: Uint8Array;
  readonly after: Uint8Array;
  /** Output pixels across one of the framebuffer's. */
  readonly scale: number;
}

export function changeBetween(before: Uint8Array, after: Uint8Array, { width, scale }: Clip): Change | undefined {
  const rect = changedRect(before, after, width);
  if (!rect) return undefined;
  const [across, down] = scale;
  const cut = (frame: Uint8Array) => enlarge(crop(frame, width, rect), rect.width, across, down);
  return {
    rect: { x: rect.x * across, y: rect.y * down, width: rect.width * across, height: rect.height * down },
    before: cut(before),
    after: cut(after),
    scale: across,
  };
}

function codeWith({ policy }: Strategy, { before, after, scale }: Change, { transparent, needed }: Symbols): Codes {
  if (!policy) return codeExactly(after, undefined, depthFor(symbolsIn(after)));
  const depth = depthFor(needed);
  return codeExactly(...chooseSymbols(before, after, transparent, 1 << depth, policy, scale), depth);
}

/** No strategy is best for every effect, so each is tried. Neighbouring frames are alike, so one trial serves a job. */
function bestStrategy(change: Change, symbols: Symbols): Strategy {
  const { before, after } = change;
  const start = Math.max(0, (after.length - TRIAL_PIXELS) >> 1);
  const [from, to] = [before, after].map((pixels) => pixels.subarray(start, start + TRIAL_PIXELS));
  const strategies = [...POLICIES, undefined].map((policy) => ({ policy }));
  const sizes = strategies.map((strategy) =>
    packedLength(codeWith(strategy, { ...change, before: from, after: to }, symbols)),
  );
  return strategies[sizes.indexOf(Math.min(...sizes))];
}

/** A block for each frame, holding what changed. It is empty for a frame that is the same as the one before. */
export function codeFrames({ clip, previous, frames, output }: Job): Uint8Array[] {
  let strategy: Strategy | undefined;
  let used = 0;
  const tableSize = 1 << Math.max(1, bitsFor(clip.palette?.length ?? 0));
  const place = (rect: Rect, transparent: number | undefined, codes: Codes) => {
    const block = frameBlock(rect, transparent, codes, output.subarray(used));
    used += block.length;
    return block;
  };
  return frames.map((frame, index) => {
    const change = changeBetween(frames[index - 1] ?? previous ?? frame, frame, clip);
    if (!change) return new Uint8Array(0);
    const { rect, before, after } = change;
    const symbols = findTransparent(before, after);
    if (!symbols || symbols.transparent >= tableSize)
      return place(rect, undefined, codeExactly(after, undefined, depthFor(tableSize)));
    strategy ??= bestStrategy(change, symbols);
    return place(rect, strategy.policy && symbols.transparent, codeWith(strategy, change, symbols));
  });
}
