import { readdirSync, rmdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { writing } from "../encode/output/destination.js";
import type { Entry } from "../tasks/discover.js";
import { orphansAmong } from "../tasks/orphans.js";
import { hashFiles, listRecords, recordPath } from "./manifest.js";
import { existingOutputs } from "./media.js";

/** An output whose preset is gone. */
export interface Orphan {
  readonly path: string;
  /** One is `kept` if it is no longer what was recorded, or if a preset reads it. */
  readonly status: "orphaned" | "removed" | "kept";
}

/** Finds the media whose preset is gone, and with `remove` removes them and their records. */
export async function handleOrphans(
  folder: string,
  entries: readonly Entry[],
  inputs: readonly string[],
  remove: boolean,
) {
  const orphans: Orphan[] = [];
  for (const { name, format, record } of await orphansAmong(listRecords(folder), entries)) {
    const outputs = existingOutputs(folder, name, format);
    const ours = outputs.find(
      ({ files }) => hashFiles(files) === record.output && !files.some((file) => inputs.includes(file)),
    );
    const output = (ours ?? outputs[0])?.output;
    if (output) orphans.push({ path: join(folder, output), status: !ours ? "kept" : remove ? "removed" : "orphaned" });
    if (!remove || (output && !ours)) continue;
    writing(folder, () => {
      for (const file of [...(ours?.files ?? []), recordPath(folder, name, format)]) rmSync(file, { force: true });
      if (output?.endsWith("/") && readdirSync(join(folder, output)).length === 0) rmdirSync(join(folder, output));
    });
  }
  return orphans;
}
