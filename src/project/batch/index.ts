import { join, resolve } from "node:path";
import { availableCores } from "../../cores.js";
import type { FormatName } from "../../encode/formats.js";
import { writeAtomically } from "../../encode/output/file.js";
import { sweep } from "../../encode/output/staging.js";
import { UsageError } from "../../errors.js";
import type { Preset } from "../../preset/preset.js";
import { displayPath, statOf } from "../../text/files.js";
import { discover, type Entry, inShard, refuseClashes, type Shard } from "../discover.js";
import { type PoolOptions, runTasks } from "../pool.js";
import { loadEntry, type Outcome } from "../tasks.js";
import { type Orphan, sweepOrphans } from "./clean.js";
import type { BatchTask } from "./entry.js";
import { GALLERY_FILE, galleryText, readGallery } from "./gallery.js";

type Task = BatchTask & { readonly entry: Entry };
export type BatchOutcome = Outcome<Task>;

export interface BatchOptions extends PoolOptions<Task> {
  readonly outDir: string;
  readonly formats: readonly FormatName[];
  readonly shard?: Shard;
  readonly force?: boolean;
  /** Write nothing; only say what is stale. */
  readonly check?: boolean;
  /** Remove recorded media whose preset is gone. */
  readonly clean?: boolean;
  readonly gallery?: boolean;
  readonly ffmpeg?: string;
}

export interface BatchResult {
  readonly outcomes: readonly BatchOutcome[];
  readonly orphans: readonly Orphan[];
  readonly gallery?: { readonly path: string; readonly status: "written" | "current" | "stale" };
}

export async function batch(references: readonly string[], options: BatchOptions): Promise<BatchResult> {
  const { formats, force = false, check = false, ffmpeg, jobs = availableCores() } = options;
  const folder = resolve(options.outDir);
  if (statOf(folder)?.isDirectory() === false) throw new UsageError(`${displayPath(folder)} is a file, not a folder`);
  const entries = await discover(references);
  refuseClashes(entries, (name) => join(folder, `${name}.${formats[0]}`));
  const galleryPath = join(folder, GALLERY_FILE);
  const oldGallery = options.gallery ? readGallery(galleryPath) : undefined;

  // Those that fail to load say so in their own task.
  const presets: Preset[] = [];
  for (const entry of entries) await loadEntry(entry).then(presets.push.bind(presets), () => {});
  const protect = [...new Set(presets.flatMap(({ inputs }) => inputs))];
  const mine = inShard(entries, options.shard);
  const threads = Math.max(1, Math.floor(jobs / mine.length));
  const tasks = mine.map(
    (entry): Task => ({ kind: "batch", entry, folder, formats, force, check, ffmpeg, jobs: threads, protect }),
  );
  const outcomes = await runTasks(tasks, options).finally(() => check || sweep(folder));
  const orphans = await sweepOrphans(folder, entries, protect, options.clean === true);
  if (!options.gallery) return { outcomes, orphans };

  const failed = outcomes.filter(({ failure }) => failure).map(({ entry }) => entry.name);
  const text = galleryText(
    folder,
    presets.filter(({ name }) => !failed.includes(name)),
    formats,
    oldGallery,
  );
  const status = text === oldGallery ? "current" : check ? "stale" : "written";
  if (status === "written") writeAtomically(galleryPath, text);
  return { outcomes, orphans, gallery: { path: galleryPath, status } };
}
