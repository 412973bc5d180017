// A pool library would leave the main thread idle and make it wait for workers to start. On two cores that costs more
// than the workers bring, so here the main thread takes each job that no worker has room for.

import { createRequire } from "node:module";
import { availableCores } from "../cores.js";
import { RenderError, reasonOf } from "../errors.js";
import { packagePath } from "../package.js";
import { type Job, runJob } from "./coders.js";

/** A worker repays its start after about this many pixels. */
const PIXELS_PER_WORKER = 6_000_000;
/** The main thread cannot draw fast enough for more. */
const MOST_WORKERS = 7;
/** Enough that a worker stays busy while the main thread does a job of its own. */
const JOBS_PER_WORKER = 3;

export interface Crew {
  /** How many jobs are worth having under way. */
  readonly capacity: number;
  run(job: Job): Promise<Uint8Array[]>;
  dismiss(): void;
}

interface Hand {
  ready: boolean;
  readonly waiting: { resolve(pieces: Uint8Array[]): void; reject(error: Error): void }[];
  give(job: Job): Promise<Uint8Array[]>;
  dismiss(): void;
}

/** Loaded on demand: one still picture should not pay for threads. */
const builtin = createRequire(import.meta.url);

function hire(): Hand {
  const { Worker } = builtin("node:worker_threads") as typeof import("node:worker_threads");
  const worker = new Worker(packagePath("dist", "encode-worker.cjs"), {
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 4 },
  });
  const hand: Hand = {
    ready: false,
    waiting: [],
    give(job) {
      worker.postMessage(job);
      return new Promise((resolve, reject) => hand.waiting.push({ resolve, reject }));
    },
    dismiss() {
      worker.unref();
      void worker.terminate();
    },
  };
  const lose = (cause: unknown) => {
    hand.ready = false;
    const error = new RenderError(`an encoding worker died: ${reasonOf(cause)}; --jobs 1 uses none`, { cause });
    for (const { reject } of hand.waiting.splice(0)) reject(error);
  };
  worker.on("message", (message: "ready" | Uint8Array[]) => {
    if (message === "ready") hand.ready = true;
    else hand.waiting.shift()?.resolve(message);
  });
  worker.on("error", lose);
  worker.on("exit", (status) => lose(`it exited with status ${status}`));
  return hand;
}

/** Starts as many workers as the work repays, and at most `jobs - 1`. */
export function hireCrew(jobs: number | undefined, frames: number, pixelsPerFrame: number): Crew {
  const useful = Math.min(MOST_WORKERS, frames - 1, Math.floor((frames * pixelsPerFrame) / PIXELS_PER_WORKER));
  const hands = Array.from({ length: useful > 0 ? Math.min(useful, (jobs ?? availableCores()) - 1) : 0 }, hire);
  return {
    capacity: hands.length * JOBS_PER_WORKER * 2,
    run(job) {
      const free = hands.filter((hand) => hand.ready && hand.waiting.length < JOBS_PER_WORKER);
      const [idlest] = free.sort((a, b) => a.waiting.length - b.waiting.length);
      return idlest ? idlest.give(job) : runJob(job);
    },
    dismiss() {
      for (const hand of hands) hand.dismiss();
    },
  };
}
