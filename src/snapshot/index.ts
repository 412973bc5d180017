// Compares the frames of many presets with recorded hashes, and writes a report of those that differ.

import { join, resolve } from "node:path";
import { reasonOf, throwIfAborted, type Warn } from "../errors.js";
import { SNAPSHOT_FOLDER } from "../files/names.js";
import { writeAtomically } from "../files/output/file.js";
import { checkTargets } from "../render/targets.js";
import { inShard, refuseClashes, type Shard } from "../tasks/discover.js";
import { type PoolOptions, runTasks } from "../tasks/pool.js";
import { foldersUpToRepository, projectOf } from "../tasks/project.js";
import type { Outcome } from "../tasks/task.js";
import { causesOf, type SnapshotResult, type SnapshotTask, snapshotEntry } from "./entry.js";
import { junitXml, type TestCase } from "./junit.js";
import { locateSnapshots } from "./locate.js";
import { handleOrphans, type OrphanSnapshot } from "./obsolete.js";
import { discoverPresets } from "./operands.js";
import { replaceReport } from "./report/index.js";
import { createSurvey } from "./survey.js";

export type SnapshotOutcome = Outcome<SnapshotResult>;

export interface SnapshotOptions extends PoolOptions<SnapshotResult> {
  readonly dir?: string;
  readonly update?: boolean;
  /** The references name every preset, so any other snapshot is obsolete. */
  readonly strict?: boolean;
  /** Whether a missing snapshot is recorded, or fails. */
  readonly record: boolean;
  readonly shard?: Shard;
  readonly junit?: string;
  /** Is told of each folder of snapshots that is used in place of the usual one. */
  onOtherStore?(store: string): void;
  readonly onWarning: Warn;
}

export interface SnapshotRun {
  readonly outcomes: readonly SnapshotOutcome[];
  readonly orphans: readonly OrphanSnapshot[];
  /** The HTML report, if anything differs. */
  readonly report?: string;
}

function testCases(outcomes: readonly SnapshotOutcome[], obsolete: readonly OrphanSnapshot[]): TestCase[] {
  return [
    ...outcomes.map(({ entry, result, failure, seconds }) => {
      return {
        name: entry.name,
        failure: result?.message && [result.message, ...causesOf(result)].join("\n"),
        error: failure?.message,
        seconds,
      };
    }),
    ...obsolete.map(({ name }) => ({ name, failure: "it has a snapshot, but this command does not name its preset" })),
  ];
}

export async function snapshot(references: readonly string[], options: SnapshotOptions): Promise<SnapshotRun> {
  const { dir, update = false, strict, record, shard, junit, signal } = options;
  const usual = resolve(dir ?? SNAPSHOT_FOLDER);
  const survey = createSurvey(signal);
  const above = foldersUpToRepository(resolve()).map((folder) => join(folder, SNAPSHOT_FOLDER));
  const entries = await discoverPresets(references, dir === undefined ? above : [usual], survey, options.onWarning);
  refuseClashes(entries, (name) => join(usual, name));
  if (junit !== undefined) {
    const presets = entries.map(({ path }) => path);
    checkTargets([{ path: resolve(junit) }], presets);
  }
  const stores =
    dir === undefined
      ? await locateSnapshots(entries, survey, signal)
      : new Map(entries.map((entry) => [entry, usual]));
  const used = new Set(stores.values());
  for (const store of used) if (store !== usual) options.onOtherStore?.(store);
  const tasks = inShard(entries, shard).map(
    (entry): SnapshotTask => ({ kind: "snapshot", entry, root: stores.get(entry) ?? usual, update, record }),
  );
  const outcomes = await runTasks(snapshotEntry, tasks, options);

  const orphans = await handleOrphans({ references, stores, usual, survey, dir, strict, update });
  const obsolete = orphans.filter(({ isRemoved }) => strict && !isRemoved);
  if (junit !== undefined) writeAtomically(junit, junitXml(testCases(outcomes, obsolete)));
  const reportStore = used.has(usual) ? usual : [...used].find((store) => projectOf(store) === projectOf(resolve()));
  const mismatches = outcomes.flatMap(({ entry, result }, index) =>
    result?.status === "differs" ? { ...result, entry, folder: join(tasks[index].root, entry.name) } : [],
  );
  // The result of a run does not depend on its report, which may have nowhere to go.
  const report = await replaceReport(reportStore ?? usual, mismatches, options).catch((error: unknown) => {
    throwIfAborted(signal);
    options.onWarning(`the report is not up to date: ${reasonOf(error)}`);
    return undefined;
  });
  return { outcomes, orphans, report };
}
