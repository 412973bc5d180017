// The entry point of an encoding thread. It says that it is ready, then answers jobs in order.

import { parentPort } from "node:worker_threads";
import { type Job, runJob } from "./coders.js";

let done = Promise.resolve();

parentPort?.on("message", (job: Job) => {
  done = done.then(async () => {
    const pieces = await runJob(job);
    // A piece that has its memory to itself is moved, not copied.
    const own = pieces.filter(({ length, buffer }) => buffer instanceof ArrayBuffer && length === buffer.byteLength);
    parentPort?.postMessage(
      pieces,
      own.map(({ buffer }) => buffer as ArrayBuffer),
    );
  });
});
parentPort?.postMessage("ready");
