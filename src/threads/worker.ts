// The entry point of an encoding thread. It says that it is ready, then answers tasks in order.

import { parentPort } from "node:worker_threads";
import { runTask, type Task } from "./task.js";

let done = Promise.resolve();

parentPort?.on("message", (task: Task) => {
  done = done.then(async () => {
    parentPort?.postMessage(await runTask(task));
  });
});
parentPort?.postMessage("ready");
