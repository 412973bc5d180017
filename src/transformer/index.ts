// Runs a vision transformer over a picture, on several threads. The result is the same to the bit on any machine and
// with any number of threads. It is written here since ONNX Runtime takes 145 MB or more, and does not promise that.

import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { RenderError, reasonOf } from "../errors.js";
import { withPauses } from "../long-work.js";
import { packagePath } from "../package.js";
import type { Picture } from "../raster/bitmap.js";
import { availableCores, roomForWorkers } from "../threads/cores.js";
import { inferenceFor, stepRunner } from "./transformer.js";

export { PATCH } from "./embedding.js";

/** More threads cost too much memory: each holds a block's parameters, keys and values, which is about 25 MB. */
const MOST_THREADS = 4;

export interface NetworkOptions {
  /** The most threads. By default, one a core. */
  readonly jobs?: number;
  readonly signal?: AbortSignal;
}

/**
 * Returns [token][block][channel]: the class token and then each patch, after each of `blocks`. The picture's sides
 * must be multiples of `PATCH`.
 */
export async function runNetwork(
  weights: SharedArrayBuffer,
  picture: Picture,
  blocks: readonly number[],
  { jobs = availableCores(), signal }: NetworkOptions = {},
): Promise<Float32Array> {
  const inference = inferenceFor(weights, picture, blocks);
  const count = Math.min(Math.min(jobs, MOST_THREADS) - 1, roomForWorkers(0));
  const workers = Array.from(
    { length: count },
    () => new Worker(packagePath("dist", "transformer-worker.cjs"), { execArgv: [], workerData: inference }),
  );
  const died = (cause: unknown) =>
    Promise.reject(new RenderError(`a worker died: ${reasonOf(cause)}; --jobs 1 uses none`, { cause }));
  try {
    const runStep = stepRunner(inference);
    for (let step = 0; step <= Math.max(...blocks); step++) {
      for (const worker of workers) worker.postMessage(step);
      await Promise.all([
        ...workers.map((worker) => once(worker, "message").catch(died)),
        withPauses(runStep(step), signal),
      ]);
    }
    return inference.output;
  } finally {
    for (const worker of workers) void worker.terminate();
  }
}
