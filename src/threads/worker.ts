// The entry point of an encoding thread. It says that it is ready, then answers tasks in order.

import { parentPort } from "node:worker_threads";
import { runTask, type Task } from "./task.js";

let done = Promise.resolve();

parentPort?.on("message", (task: Task) => {
  done = done.then(async () => {
    const results = await runTask(task);
    // A result that has a buffer of its own is moved, not copied.
    const own = results.filter(({ length, buffer }) => buffer instanceof ArrayBuffer && length === buffer.byteLength);
    parentPort?.postMessage(
      results,
      own.map(({ buffer }) => buffer as ArrayBuffer),
    );
  });
});
parentPort?.postMessage("ready");
