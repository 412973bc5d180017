// Compares the frames of many presets with recorded hashes, and writes a report of those that differ.

import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { writeAtomically } from "../encode/output/file.js";
import { statOf } from "../files/paths.js";
import { checkTargets } from "../render/targets.js";
import { discover, inShard, refuseClashes, type Shard } from "../tasks/discover.js";
import { orphansAmong, type Stored } from "../tasks/orphans.js";
import { type PoolOptions, runTasks } from "../tasks/pool.js";
import type { Outcome } from "../tasks/task.js";
import { type SnapshotResult, type SnapshotTask, snapshotEntry } from "./entry.js";
import { junitXml } from "./junit.js";
import { writeReport } from "./report.js";
import { readSnapshot, removeSnapshot, snapshotNames } from "./store.js";

export type SnapshotOutcome = Outcome<SnapshotResult>;

export interface SnapshotOptions extends PoolOptions<SnapshotResult> {
  readonly dir: string;
  readonly update?: boolean;
  /** Whether a missing snapshot is recorded, or fails. */
  readonly record: boolean;
  readonly shard?: Shard;
  readonly junit?: string;
}

export interface SnapshotRun {
  readonly outcomes: readonly SnapshotOutcome[];
  /** Snapshots whose preset is gone. */
  readonly obsolete: readonly string[];
  readonly removed: readonly string[];
  /** The HTML report, if anything differs. */
  readonly report?: string;
}

/** The snapshots in `root` that can be read, each with its preset's path. */
function storedIn(root: string): Stored[] {
  return snapshotNames(root).flatMap((name) => {
    try {
      const preset = readSnapshot(join(root, name))?.preset;
      return { name, source: preset && resolve(root, name, preset) };
    } catch {
      return [];
    }
  });
}

export async function snapshot(references: readonly string[], options: SnapshotOptions): Promise<SnapshotRun> {
  const { update = false, record, shard, junit } = options;
  const root = resolve(options.dir);
  const entries = await discover(references);
  refuseClashes(entries, (name) => join(root, name));
  if (junit !== undefined) {
    checkTargets(
      [{ path: resolve(junit) }],
      entries.map(({ path }) => path),
    );
  }
  const tasks = inShard(entries, shard).map(
    (entry): SnapshotTask => ({ kind: "snapshot", entry, root, update, record }),
  );
  const outcomes = await runTasks(snapshotEntry, tasks, options);

  const reportFolder = join(root, "__report__", shard ? `shard-${shard.index}` : "");
  if (statOf(reportFolder)) rmSync(reportFolder, { recursive: true });
  const mismatches = outcomes.flatMap(({ entry, result }) =>
    result?.status === "differs" ? [{ ...result, name: entry.name }] : [],
  );
  const report = mismatches.length > 0 ? writeReport(reportFolder, mismatches) : undefined;
  if (report) writeAtomically(join(root, "__report__", ".gitignore"), "*\n");
  if (junit !== undefined) {
    const cases = outcomes.map(({ entry, result, failure }) => ({
      name: entry.name,
      failure: result?.message,
      error: failure?.message,
    }));
    writeAtomically(junit, junitXml(cases));
  }

  const orphans = (await orphansAmong(storedIn(root), entries)).map(({ name }) => name);
  if (update) for (const name of orphans) removeSnapshot(join(root, name));
  return { outcomes, obsolete: update ? [] : orphans, removed: update ? orphans : [], report };
}
