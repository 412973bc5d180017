import type { Job } from "../encode/format.js";
import { type FormatName, loadFormat } from "../encode/formats.js";

/** A job, and the format whose `compress` is to run on it. */
export interface Task extends Job {
  readonly format: FormatName;
}

export async function runTask(task: Task): Promise<Uint8Array[]> {
  return (await loadFormat(task.format)).compress?.(task) ?? [];
}
