// The entry point of a worker process. It runs one task at a time, and tidies up and ends when its parent disconnects.

import { runTask, type Task } from "./tasks.js";

const controller = new AbortController();
const stop = () => controller.abort();

process.on("disconnect", stop).on("SIGINT", stop).on("SIGTERM", stop).on("SIGHUP", stop);
process.on("message", async (task: Task) => {
  const outcome = await runTask(task, controller.signal);
  if (!process.connected) return;
  if (controller.signal.aborted) process.disconnect();
  else process.send?.(outcome, () => {});
});
// A task sent before now could be taken by a listener that was preloaded, and be lost.
if (process.connected) process.send?.("ready", () => {});
