// Compares the frames of many presets with recorded hashes, and writes a report of those that differ.

import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { writeAtomically } from "../encode/output/file.js";
import { isWithin, statOf } from "../files/paths.js";
import { checkTargets } from "../render/targets.js";
import { discover, type Entry, inShard, refuseClashes, type Shard } from "../tasks/discover.js";
import { judge, type Stored, storedName, type Verdict } from "../tasks/orphans.js";
import { type PoolOptions, runTasks } from "../tasks/pool.js";
import type { Outcome } from "../tasks/task.js";
import { type SnapshotResult, type SnapshotTask, snapshotEntry } from "./entry.js";
import { junitXml } from "./junit.js";
import { locateSnapshots, type Stores } from "./locate.js";
import { writeReport } from "./report.js";
import { removeSnapshot, snapshotNames, sourceOfSnapshot } from "./store.js";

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
}

/** A snapshot that the run has not compared. */
export interface OrphanSnapshot extends Stored, Verdict {
  readonly isRemoved: boolean;
}

export interface SnapshotRun {
  readonly outcomes: readonly SnapshotOutcome[];
  readonly orphans: readonly OrphanSnapshot[];
  /** The HTML report, if anything differs. */
  readonly report?: string;
}

async function handleOrphans(
  entries: readonly Entry[],
  stores: Stores,
  { update = false, strict }: SnapshotOptions,
): Promise<OrphanSnapshot[]> {
  const orphans: OrphanSnapshot[] = [];
  for (const store of stores.all) {
    const compared = entries.filter((entry) => !entry.missing && stores.of.get(entry) === store);
    const made = new Set(compared.map(({ name }) => storedName(join(store, name))));
    const unmade = snapshotNames(store)
      .filter((name) => !made.has(name.normalize("NFC")))
      .map((name) => ({ name, source: sourceOfSnapshot(join(store, name)) }))
      // In a folder that was found elsewhere, a command speaks only for the presets of the working directory.
      .filter(({ source = "" }) => store === stores.usual || isWithin(source, resolve()));
    for (const orphan of await judge(unmade, { entries, store, strict })) {
      const isRemoved = update && orphan.mayRemove;
      if (isRemoved) removeSnapshot(join(store, orphan.name));
      orphans.push({ ...orphan, isRemoved });
    }
  }
  return orphans;
}

export async function snapshot(references: readonly string[], options: SnapshotOptions): Promise<SnapshotRun> {
  const { update = false, strict, record, shard, junit } = options;
  const entries = await discover(references);
  const stores = await locateSnapshots(references, entries, options);
  const used = [...new Set(stores.of.values())];
  const root = used.includes(stores.usual) ? stores.usual : used[0];
  refuseClashes(entries, (name) => join(root, name));
  for (const store of used) if (store !== stores.usual) options.onOtherStore?.(store);
  if (junit !== undefined) {
    checkTargets(
      [{ path: resolve(junit) }],
      entries.map(({ path }) => path),
    );
  }
  const tasks = inShard(entries, shard).map(
    (entry): SnapshotTask => ({ kind: "snapshot", entry, root: stores.of.get(entry) ?? root, update, record }),
  );
  const outcomes = await runTasks(snapshotEntry, tasks, options);

  const reportFolder = join(root, "__report__", shard ? `shard-${shard.index}` : "");
  if (statOf(reportFolder)) rmSync(reportFolder, { recursive: true });
  const mismatches = outcomes.flatMap(({ entry, result }) =>
    result?.status === "differs" ? [{ ...result, name: entry.name }] : [],
  );
  const report = mismatches.length > 0 ? writeReport(reportFolder, mismatches) : undefined;
  if (report) writeAtomically(join(root, "__report__", ".gitignore"), "*\n");

  const orphans = await handleOrphans(entries, stores, options);
  if (junit !== undefined) {
    const cases = outcomes.map(({ entry, result, failure }) => ({
      name: entry.name,
      failure: result?.message,
      error: failure?.message,
    }));
    const obsolete = orphans
      .filter(({ isRemoved }) => strict && !isRemoved)
      .map(({ name }) => ({ name, failure: "it has a snapshot, but this command does not name its preset" }));
    writeAtomically(junit, junitXml([...cases, ...obsolete]));
  }
  return { outcomes, orphans, report };
}
