// Writes the report of the snapshots that differ: one page that plays them, and for each a frame as PNG files.

import { rmSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "../../errors.js";
import { writing } from "../../files/output/destination.js";
import { writeAtomically } from "../../files/output/file.js";
import { removeEmpty } from "../../files/output/staging.js";
import { displayPath, namesIn, statOf } from "../../files/paths.js";
import { readPart } from "../../files/read.js";
import type { Entry, Shard } from "../../tasks/discover.js";
import { runTasks } from "../../tasks/pool.js";
import { causesOf, type SnapshotResult } from "../entry.js";
import { type EvidenceTask, evidenceEntry } from "./evidence.js";
import { reportPage, type Section, TITLE_START } from "./page.js";

export interface Mismatch extends SnapshotResult {
  readonly entry: Entry;
  /** The snapshot's. */
  readonly folder: string;
}

interface ReportOptions {
  readonly shard?: Shard;
  readonly jobs?: number;
  readonly signal?: AbortSignal;
}

const REPORT_FILE = /^(index\.html|\.gitignore|.*-\d+-(expected|actual|diff)\.png)$/s;
const MOST_CAUSES = 20;

/** Removes what reports are made of, and nothing else that may be in their folder. */
function removeReport(folder: string): void {
  for (const name of namesIn(folder)) {
    if (/^shard-\d+$/.test(name)) removeReport(join(folder, name));
    else if (REPORT_FILE.test(name)) writing(folder, () => rmSync(join(folder, name)));
  }
  removeEmpty([folder]);
}

async function sectionsOf(mismatches: readonly Mismatch[], { jobs, signal }: ReportOptions): Promise<Section[]> {
  const pictured = mismatches.filter(({ changedFrames = [] }) => changedFrames.length > 0);
  const tasks = pictured.map(({ entry, folder, changedFrames = [] }): EvidenceTask => {
    return { kind: "evidence", entry, folder, changedFrames, share: 1 / pictured.length };
  });
  const outcomes = await runTasks(evidenceEntry, tasks, { jobs, signal });
  const byName = new Map(outcomes.map((outcome) => [outcome.entry.name, outcome]));
  return mismatches.map((mismatch) => {
    const { name } = mismatch.entry;
    const { result: evidence, failure } = byName.get(name) ?? {};
    const instead = failure
      ? `Its frames cannot be shown: ${failure.message}`
      : "Every frame has the pixels that it had.";
    const notes = evidence?.notes ?? [instead];
    return { name, message: mismatch.message ?? "", causes: causesOf(mismatch, MOST_CAUSES), notes, evidence };
  });
}

/** Removes the last run's report, and writes another if anything differs. Returns its page. */
export async function replaceReport(store: string, mismatches: readonly Mismatch[], options: ReportOptions) {
  const top = join(store, "__report__");
  const folder = join(top, options.shard ? `shard-${options.shard.index}` : "");
  const page = join(folder, "index.html");
  if (statOf(page) && !String(readPart(page, 0, 1024)).includes(TITLE_START)) {
    if (mismatches.length === 0) return undefined;
    throw new UsageError(`${displayPath(page)} was not written by water-fx, so it is not replaced`);
  }
  removeReport(folder);
  if (mismatches.length === 0) return undefined;
  writeAtomically(join(top, ".gitignore"), "*\n");
  const sections = await sectionsOf(mismatches, options);
  for (const { name, evidence } of sections)
    for (const view of ["expected", "actual", "diff"] as const) {
      const png = evidence?.worst[view];
      if (png) writeAtomically(join(folder, `${name}-${evidence.worst.frame}-${view}.png`), png);
    }
  writeAtomically(page, reportPage(sections));
  return page;
}
