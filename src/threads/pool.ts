// A pool of worker threads. With few cores the main thread runs each task that no worker is free for, so it is never
// idle and never waits for a worker to start. Pool libraries do neither, which on two cores costs more than the workers
// gain. With many cores it leaves all tasks to them, so that it is always there to hand out more and to write.

import { Worker } from "node:worker_threads";
import { RenderError, reasonOf, UsageError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { packagePath } from "../package.js";
import { availableCores, roomForWorkers } from "./cores.js";

/** From this many threads on, the main one takes no tasks once a worker can. */
const MANY_THREADS = 6;
/** Each worker holds several frames and tables of their size. The frames of all together have no more pixels than this. */
const MOST_PIXELS = 80_000_000;

/** Frames are drawn only by workers that have been prepared, and would wait too long behind a long task. */
export type TaskKind = "draw" | "short" | "long";

/** Sends a task to a worker, and resolves with its answer. */
export type Send = <Answer>(task: object) => Promise<Answer>;

export interface WorkerPool {
  /** How many tasks of a kind to keep in flight, so that no thread waits. */
  readonly capacity: number;
  /** Starts workers until there are this many, or as many as are allowed. */
  grow(count: number, pixelsPerFrame: number): void;
  /** Sends every worker the task after which it can draw. */
  prepare(task: object): void;
  /** Undefined where the caller should run the task itself. `tasksLeft` counts this one and those still to come. */
  workerFor(kind: TaskKind, tasksLeft: number): Send | undefined;
  close(): void;
}

interface Pending {
  readonly kind: TaskKind;
  resolve(answer: unknown): void;
  reject(error: Error): void;
}

function startWorker(onDeath: (error: RenderError) => void) {
  const thread = new Worker(packagePath("dist", "thread-worker.cjs"), {
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 32, codeRangeSizeMb: 16 },
  });
  const pending: Pending[] = [];
  const worker = {
    isReady: false,
    canDraw: false,
    pending,
    count: (kind: TaskKind) => pending.filter((task) => task.kind === kind).length,
    send<Answer>(kind: TaskKind, task: object): Promise<Answer> {
      thread.postMessage(task);
      return new Promise((resolve, reject) => pending.push({ kind, resolve, reject }));
    },
    terminate() {
      thread.unref();
      void thread.terminate();
    },
  };
  const fail = (cause: unknown) => {
    worker.isReady = false;
    const error = new RenderError(`a worker died: ${reasonOf(cause)}; --jobs 1 uses none`, { cause });
    if (pending.length > 0) onDeath(error);
    for (const { reject } of pending.splice(0)) reject(error);
  };
  thread.on("message", (message: unknown) => {
    if (message === "ready") worker.isReady = true;
    else pending.shift()?.resolve(message);
  });
  thread.on("error", fail);
  thread.on("exit", (status) => fail(`it exited with status ${status}`));
  return worker;
}

/** It starts with no workers. `jobs` is the most threads that take tasks. */
export function createPool(jobs: number | undefined): WorkerPool {
  if (jobs !== undefined && !(Number.isInteger(jobs) && jobs >= 1 && jobs <= LIMITS.jobs))
    throw new UsageError(`jobs must be a whole number from 1 to ${LIMITS.jobs}; found ${jobs}`);
  const workers: ReturnType<typeof startWorker>[] = [];
  let death: RenderError | undefined;
  let room: number | undefined;
  const start = () =>
    startWorker((error) => {
      death ??= error;
    });
  /** Enough tasks that a worker stays busy while the main thread does one of its own. */
  const depth = () => (workers.length > 2 ? 2 : 3);
  return {
    get capacity() {
      if (workers.length >= MANY_THREADS) return Math.ceil(1.5 * workers.length);
      return workers.length === 0 ? 0 : (workers.length + 1) * depth();
    },
    grow(count, pixelsPerFrame) {
      if (count < 1) return;
      room ??= roomForWorkers(pixelsPerFrame);
      const most = Math.min(jobs ?? availableCores(), Math.floor(MOST_PIXELS / pixelsPerFrame));
      const allowed = Math.min(most >= MANY_THREADS ? most : most - 1, room);
      while (workers.length + 1 <= Math.min(count, allowed)) workers.push(start());
    },
    prepare(task) {
      for (const worker of workers) {
        const allow = () => {
          worker.canDraw = true;
        };
        worker.send("long", task).then(allow, () => {});
      }
    },
    workerFor(kind, tasksLeft) {
      if (death) throw death;
      // Near the end a worker takes no more than its share, so that all threads finish together.
      const most = Math.min(depth(), Math.ceil(tasksLeft / (workers.length + 1)));
      const able = workers
        .filter(({ isReady, canDraw }) => isReady && (canDraw || kind !== "draw"))
        .sort((a, b) => a.count("long") - b.count("long") || a.pending.length - b.pending.length);
      const free = able.find(({ count }) => count(kind) < most && (kind === "long" || count("long") === 0));
      const worker = free ?? (workers.length >= MANY_THREADS ? able[0] : undefined);
      return worker && ((task) => worker.send(kind, task));
    },
    close() {
      for (const worker of workers) worker.terminate();
    },
  };
}
