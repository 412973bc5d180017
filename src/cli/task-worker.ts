// The entry point of a worker process. It runs one task at a time, and tidies up and ends when its parent disconnects.

import { renderEntry } from "../batch/entry.js";
import type { BatchTask } from "../batch/plan.js";
import { type SnapshotTask, snapshotEntry } from "../snapshot/entry.js";
import { type EvidenceTask, evidenceEntry } from "../snapshot/report/evidence.js";
import { runTask, type Work } from "../tasks/task.js";

const WORK = { batch: renderEntry, snapshot: snapshotEntry, evidence: evidenceEntry };

const controller = new AbortController();
const stop = () => controller.abort();

process.on("disconnect", stop).on("SIGINT", stop).on("SIGTERM", stop).on("SIGHUP", stop);
process.on("message", async (task: BatchTask | SnapshotTask | EvidenceTask) => {
  const outcome = await runTask(WORK[task.kind] as Work<typeof task, unknown>, task, controller.signal);
  if (!process.connected) return;
  if (controller.signal.aborted) process.disconnect();
  else process.send?.(outcome, () => {});
});
// A task sent before now could be taken by a listener that was preloaded, and be lost.
if (process.connected) process.send?.("ready", () => {});
