// Long work is written as a generator that yields wherever it can be interrupted.

import { setImmediate } from "node:timers/promises";
import { throwIfAborted } from "./errors.js";

export type LongWork<Result = void> = Generator<void, Result, void>;

/** The event loop gets a turn at least this often, for signals, workers and pipes. */
const TURN_MILLISECONDS = 4;

let lastTurn = 0;

/** Lets the event loop have a turn if it is due one, and stops if the signal says so. */
export async function pause(signal: AbortSignal | undefined): Promise<void> {
  if (performance.now() - lastTurn >= TURN_MILLISECONDS) {
    await setImmediate();
    lastTurn = performance.now();
  }
  throwIfAborted(signal);
}

export async function withPauses<Result>(work: LongWork<Result>, signal: AbortSignal | undefined): Promise<Result> {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() - lastTurn >= TURN_MILLISECONDS) await pause(signal);
  }
}

export function atOnce<Result>(work: LongWork<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
