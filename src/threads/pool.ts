// A pool of worker threads that compress frames. The main thread runs each job that no worker is free for, so it is
// never idle and never waits for a worker to start. Pool libraries do neither, which on two cores costs more than the
// workers gain.

import { Worker } from "node:worker_threads";
import { RenderError, reasonOf } from "../errors.js";
import { packagePath } from "../package.js";
import { availableCores } from "./cores.js";
import { runTask, type Task } from "./task.js";

/** Starting a worker takes as long as compressing about this many pixels. */
const PIXELS_PER_WORKER = 6_000_000;
/** The main thread cannot draw fast enough for more. */
const MOST_WORKERS = 7;
/** Enough that a worker stays busy while the main thread does a job of its own. */
const TASKS_PER_WORKER = 3;

export interface WorkerPool {
  /** How many tasks to keep in flight, so that no thread waits. */
  readonly capacity: number;
  /** `tasksLeft` counts this task and those still to come. */
  run(task: Task, tasksLeft: number): Promise<Uint8Array[]>;
  close(): void;
}

interface PoolWorker {
  ready: boolean;
  readonly pending: { resolve(results: Uint8Array[]): void; reject(error: Error): void }[];
  run(task: Task): Promise<Uint8Array[]>;
  terminate(): void;
}

function startWorker(): PoolWorker {
  const thread = new Worker(packagePath("dist", "thread-worker.cjs"), {
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 4 },
  });
  const worker: PoolWorker = {
    ready: false,
    pending: [],
    run(task) {
      thread.postMessage(task);
      return new Promise((resolve, reject) => worker.pending.push({ resolve, reject }));
    },
    terminate() {
      thread.unref();
      void thread.terminate();
    },
  };
  const fail = (cause: unknown) => {
    worker.ready = false;
    const error = new RenderError(`an encoding worker died: ${reasonOf(cause)}; --jobs 1 uses none`, { cause });
    for (const { reject } of worker.pending.splice(0)) reject(error);
  };
  thread.on("message", (message: "ready" | Uint8Array[]) => {
    if (message === "ready") worker.ready = true;
    else worker.pending.shift()?.resolve(message);
  });
  thread.on("error", fail);
  thread.on("exit", (status) => fail(`it exited with status ${status}`));
  return worker;
}

/** Starts as many workers as are worth their start-up time, and at most `jobs - 1`. */
export function startPool(jobs: number | undefined, frames: number, pixelsPerFrame: number): WorkerPool {
  const useful = Math.min(MOST_WORKERS, frames - 1, Math.floor((frames * pixelsPerFrame) / PIXELS_PER_WORKER));
  const workers = Array.from(
    { length: useful > 0 ? Math.min(useful, (jobs ?? availableCores()) - 1) : 0 },
    startWorker,
  );
  return {
    capacity: workers.length * TASKS_PER_WORKER * 2,
    run(task, tasksLeft) {
      // Near the end a worker takes no more than its share, so that all threads finish together.
      const most = Math.min(TASKS_PER_WORKER, Math.ceil(tasksLeft / (workers.length + 1)));
      const free = workers.filter(({ ready, pending }) => ready && pending.length < most);
      const [idlest] = free.sort((a, b) => a.pending.length - b.pending.length);
      return idlest ? idlest.run(task) : runTask(task);
    },
    close() {
      for (const worker of workers) worker.terminate();
    },
  };
}
