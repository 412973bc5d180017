// Reports and removes the recorded media that a batch does not make. tasks/orphans.ts judges which of them may go.

import { rmSync } from "node:fs";
import { basename, join } from "node:path";
import { FORMAT_NAMES } from "../encode/formats.js";
import { recordPath } from "../files/names.js";
import { writing } from "../files/output/destination.js";
import { judge, type Run, storedName, type Verdict } from "../tasks/orphans.js";
import { listRecords } from "./manifest.js";
import { existingOutputs, isAsRecorded, removeOutput } from "./media.js";
import type { BatchTask } from "./plan.js";

export interface Orphan extends Omit<Verdict, "mayRemove"> {
  readonly path: string;
  /** The preset, picture or video that it was made from, if that was recorded. */
  readonly source: string | undefined;
  /** One is `kept` if it is no longer what was recorded, or if a preset reads it. */
  readonly status: "orphaned" | "removed" | "kept";
  /** Whether the manifest still has it. */
  readonly isRecorded: boolean;
}

interface CleanOptions extends Run {
  /** Those of every shard. */
  readonly tasks: readonly BatchTask[];
  /** Whether a preset reads this file. */
  isInput(path: string): boolean;
  readonly remove: boolean;
}

export async function handleOrphans(options: CleanOptions): Promise<Orphan[]> {
  const { store: folder, strict, tasks, isInput } = options;
  // A preset that cannot be loaded keeps its media in every format, since it is not known which it would make.
  const made = new Set(
    tasks.flatMap(({ entry, loaded, formats }) =>
      (entry.missing ? [] : loaded?.failure ? FORMAT_NAMES : formats).map((format) =>
        storedName(recordPath(folder, entry.name, format)),
      ),
    ),
  );
  const unmade = listRecords(folder).filter(
    ({ name, format, record }) =>
      (record || strict) && !made.has(basename(recordPath(folder, name, format)).normalize("NFC")),
  );
  const orphans: Orphan[] = [];
  for (const { name, format, record, source, mayRemove, ...verdict } of await judge(unmade, options)) {
    const outputs = existingOutputs(folder, name, format);
    const ours = outputs.find(({ files }) => isAsRecorded(files, record) && !files.some(isInput));
    const isKept = outputs.length > 0 && !ours;
    // A strict run leaves a changed file to the user, and forgets it, so that the next strict check can pass.
    const forgets = options.remove && mayRemove && (strict || !isKept);
    if (forgets && ours) removeOutput(folder, ours);
    const recorded = recordPath(folder, name, format);
    if (forgets) writing(recorded, () => rmSync(recorded, { force: true }));
    const output = (ours ?? outputs[0])?.output;
    const status = isKept ? "kept" : forgets ? "removed" : "orphaned";
    const path = output ? join(folder, output) : recorded;
    if (output || strict || forgets) orphans.push({ path, source, status, ...verdict, isRecorded: !forgets });
  }
  return orphans;
}
