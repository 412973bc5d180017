// The entry point of an encoding thread. It says that it is ready, then answers jobs in order.

import { parentPort } from "node:worker_threads";
import { type Job, runJob } from "./coders.js";

let done = Promise.resolve();

parentPort?.on("message", (job: Job) => {
  done = done.then(async () => parentPort?.postMessage(await runJob(job)));
});
parentPort?.postMessage("ready");
