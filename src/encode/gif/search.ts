// The lossy coder's search of its dictionary, which is a tree. Each pixel of a match scores the allowance less its
// error, and the best total wins. The tree is walked breadth first, one edge at a time, which needs no inner loop.

import { kernelNamed, plainArrays } from "../../webassembly.js";
import { DICTIONARY_SIZE } from "./plain-loops.js";

/** A node is `firstChild << 20 | sibling << 8 | symbol`. An item of the queue is `offset << 12 | code`, then a score. */
export const [CHILD_SHIFT, SIBLING_SHIFT, OFFSET_SHIFT, CODE_MASK] = [20, 8, 12, 0xfff];

const NO_SCORE = -0x4000_0000;

export interface Scoring {
  /** The error that is accepted to make a match one pixel longer. */
  readonly allowance: number;
  /** The largest error of one pixel. */
  readonly limit: number;
}

function layoutFor(pixels: number) {
  return {
    nodes: [Int32Array, DICTIONARY_SIZE],
    queue: [Int32Array, 2 * DICTIONARY_SIZE + 4],
    /** At `wanted << 9 | shown`. */
    errors: [Uint16Array, 256 << 9],
    wanted: [Uint8Array, pixels],
    shown: [Uint16Array, pixels],
  } as const;
}

type Arrays = ReturnType<typeof plainArrays<ReturnType<typeof layoutFor>>>;

/** Returns the item of the best match's last pixel. The queue must start with `starts` items: the symbols to begin with. */
function bestMatch(
  { nodes, queue, errors, wanted, shown }: Arrays,
  starts: number,
  pixel: number,
  end: number,
  { allowance, limit }: Scoring,
): number {
  let best = 0;
  let bestScore = NO_SCORE;
  for (let head = 0, tail = 2 * starts; head < tail; head += 2) {
    const item = queue[head];
    const offset = item >> OFFSET_SHIFT;
    const node = nodes[item & CODE_MASK];
    const sibling = (node >> SIBLING_SHIFT) & CODE_MASK;
    if (sibling !== 0) {
      queue[tail++] = (offset << OFFSET_SHIFT) | sibling;
      queue[tail++] = queue[head + 1];
    }
    // Symbol 0 is the transparent one.
    const error = errors[(wanted[pixel + offset] << 9) | (node & 255 || shown[pixel + offset])];
    if (error > limit) continue;
    const score = queue[head + 1] + allowance - error;
    if (score > bestScore) {
      best = item;
      bestScore = score;
    }
    const child = node >>> CHILD_SHIFT;
    if (child !== 0 && pixel + offset + 1 < end) {
      queue[tail++] = ((offset + 1) << OFFSET_SHIFT) | child;
      queue[tail++] = score;
    }
  }
  return best;
}

const startKernel = kernelNamed<{ bestMatch(...args: number[]): number }>("search");

export type Search = Arrays & { bestMatch(starts: number, pixel: number, end: number): number };

/** For pictures of up to this many pixels. */
export function createSearch(pixels: number, scoring: Scoring): Search {
  const kernel = startKernel(layoutFor(pixels));
  if (!kernel) {
    const arrays = plainArrays(layoutFor(pixels));
    return { ...arrays, bestMatch: (starts, pixel, end) => bestMatch(arrays, starts, pixel, end, scoring) };
  }
  const { allowance, limit } = scoring;
  const search = kernel.run.bestMatch;
  const [nodes, queue, errors, wanted, shown] = [
    kernel.nodes,
    kernel.queue,
    kernel.errors,
    kernel.wanted,
    kernel.shown,
  ].map((array) => array.byteOffset);
  return {
    ...kernel,
    bestMatch: (starts, pixel, end) =>
      search(nodes, queue, starts, errors, wanted + pixel, shown + 2 * pixel, end - pixel, allowance, limit),
  };
}
