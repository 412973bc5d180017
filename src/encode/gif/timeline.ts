import type { HashingSink } from "../signature.js";
import { gifEnd, LONGEST_DELAY, setDelay } from "./blocks.js";

/** Browsers play anything shorter as 10 hundredths. */
export const SHORTEST_DELAY = 2;

/**
 * Writes frame blocks with their delays. An empty block lengthens the frame before it. Delays are differences of
 * rounded times, so rounding errors never add up.
 */
export function timeline(fps: number, sink: HashingSink) {
  const timeOf = (frame: number) => Math.round((frame * 100) / fps);
  let store = new Uint8Array(0);
  let held: Uint8Array | undefined;
  let heldSince = 0;
  let frames = 0;

  const release = async (isLast: boolean) => {
    let left = Math.max(SHORTEST_DELAY, timeOf(frames) - timeOf(heldSince));
    // A frame that outlasts the longest delay is written again.
    for (let block = held; block; block = left > 0 ? held : undefined) {
      const delay = left > LONGEST_DELAY ? LONGEST_DELAY - SHORTEST_DELAY : left;
      setDelay(block, delay);
      left -= delay;
      await sink.write(isLast && left === 0 ? gifEnd(sink.hash, block) : block);
    }
  };

  return {
    async add(block: Uint8Array): Promise<void> {
      if (block.length > 0) {
        await release(false);
        // The block's memory will be reused, and its delay is not known until the next one that differs.
        if (store.length < block.length) store = new Uint8Array(2 * block.length);
        store.set(block);
        [held, heldSince] = [store.subarray(0, block.length), frames];
      }
      frames++;
    },
    end: () => release(true),
  };
}
