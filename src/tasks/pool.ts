import { type ChildProcess, fork } from "node:child_process";
import { reasonOf, throwIfAborted } from "../errors.js";
import { pause } from "../long-work.js";
import { packagePath } from "../package.js";
import { availableCores } from "../threads/cores.js";
import { type Outcome, runTask, type Task, type Work } from "./task.js";

export interface PoolOptions<Result> {
  /** The most presets at a time. By default, one a core. */
  readonly jobs?: number;
  readonly signal?: AbortSignal;
  readonly onOutcome?: (outcome: Outcome<Result>, done: number, total: number) => void;
}

/** Runs tasks one after another in a process, which is replaced if it dies. So one preset cannot end the others. */
function workerProcess<Result>(signal: AbortSignal | undefined) {
  let worker: { child: ChildProcess; ready: Promise<unknown>; ended: Promise<string> } | undefined;
  const disconnect = () => worker?.child.connected && worker.child.disconnect();
  signal?.addEventListener("abort", disconnect);

  const start = () => {
    const child = fork(packagePath("dist", "task-worker.cjs"), {
      execArgv: [],
      serialization: "advanced",
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    const ended = new Promise<string>((resolve) => {
      child.on("error", (error) => resolve(reasonOf(error)));
      child.on("exit", (status, killer) =>
        resolve(killer ? `it was killed by ${killer}` : `it exited with status ${status}`),
      );
    });
    return { child, ended, ready: new Promise((resolve) => child.once("message", resolve)) };
  };

  return {
    async run(task: Task): Promise<Outcome<Result>> {
      worker ??= start();
      const { child, ready, ended } = worker;
      await Promise.race([ready, ended]);
      const answered = new Promise<Outcome<Result>>((resolve) => child.once("message", resolve));
      child.send(task, () => {});
      const outcome = await Promise.race([answered, ended]);
      if (typeof outcome !== "string") return outcome;
      worker = undefined;
      return { entry: task.entry, warnings: [], failure: { code: "render", message: `its worker died: ${outcome}` } };
    },
    async close() {
      signal?.removeEventListener("abort", disconnect);
      disconnect();
      await worker?.ended;
    },
  };
}

/** The outcomes, in the order of the tasks. */
export async function runTasks<T extends Task, R>(work: Work<T, R>, tasks: readonly T[], options: PoolOptions<R>) {
  const { jobs = availableCores(), signal, onOutcome } = options;
  const outcomes: Outcome<R>[] = [];
  const width = Math.min(jobs, tasks.length);
  let next = 0;
  let done = 0;
  const runSome = async () => {
    const worker = width > 1 ? workerProcess<R>(signal) : undefined;
    try {
      while (next < tasks.length && !signal?.aborted) {
        const index = next++;
        const task = tasks[index];
        const start = performance.now();
        const outcome = await (worker && !task.isIdle ? worker.run(task) : runTask(work, task, signal));
        outcomes[index] = { ...outcome, seconds: (performance.now() - start) / 1000 };
        await pause(undefined);
        if (!signal?.aborted) onOutcome?.(outcomes[index], ++done, tasks.length);
      }
    } finally {
      await worker?.close();
    }
  };
  await Promise.all(Array.from({ length: width }, runSome));
  throwIfAborted(signal);
  return outcomes;
}
