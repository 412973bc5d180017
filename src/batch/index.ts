// Renders many presets into one folder. A manifest holds a hash of each output and of all its inputs, so an output that
// is current can be skipped.

import { join, resolve } from "node:path";
import type { FormatName } from "../encode/formats.js";
import { writeAtomically } from "../encode/output/file.js";
import { removeAbandoned } from "../encode/output/staging.js";
import { UsageError, type Warn } from "../errors.js";
import { displayPath, statOf } from "../files/paths.js";
import { type DownloadOptions, downloadModel } from "../model/download.js";
import type { LoadOptions } from "../preset/load.js";
import { discover, type Entry, inShard, refuseClashes, type Shard } from "../tasks/discover.js";
import { type PoolOptions, runTasks } from "../tasks/pool.js";
import { type Loaded, loadEntry, type Outcome } from "../tasks/task.js";
import { availableCores } from "../threads/cores.js";
import { handleOrphans, type Orphan } from "./clean.js";
import { type BatchOutput, type BatchTask, plansFor, renderEntry } from "./entry.js";
import { GALLERY_FILE, galleryText, readGallery } from "./gallery.js";
import { isPhotoEntry, loadStandIn, packOverrides } from "./photos.js";
import { discoverMedia, photosIn } from "./pictures.js";

export type BatchOutcome = Outcome<BatchOutput[]>;

export interface BatchOptions extends PoolOptions<BatchOutput[]> {
  readonly outDir: string;
  /** By default GIF, or MP4 for a photo. */
  readonly formats?: readonly FormatName[];
  /** For the model, if a photo needs it. */
  readonly download?: DownloadOptions;
  readonly shard?: Shard;
  readonly force?: boolean;
  /** Write nothing; only say what is stale. */
  readonly check?: boolean;
  /** Remove recorded media whose preset is gone. */
  readonly clean?: boolean;
  readonly gallery?: boolean;
  readonly ffmpeg?: string;
  /** Overrides for every preset. */
  readonly load?: LoadOptions;
  /** Files, folders or globs. The one preset is rendered over each. */
  readonly image?: readonly string[];
  readonly video?: readonly string[];
  /** Is told which of those are left out. */
  readonly onWarning: Warn;
}

export interface BatchResult {
  readonly outcomes: readonly BatchOutcome[];
  readonly orphans: readonly Orphan[];
  readonly gallery?: { readonly path: string; readonly status: "written" | "current" | "stale" };
}

function needsModel(task: BatchTask): boolean {
  const preset = task.photo && task.loaded?.preset;
  return preset !== undefined && plansFor(preset, task).some(({ reason, isKnownDry }) => reason && !isKnownDry);
}

export async function batch(references: readonly string[], options: BatchOptions): Promise<BatchResult> {
  const { force = false, check = false, ffmpeg, jobs = availableCores() } = options;
  const folder = resolve(options.outDir);
  if (statOf(folder)?.isDirectory() === false) throw new UsageError(`${displayPath(folder)} is a file, not a folder`);
  const { image, video } = options;
  if (image && video) throw new UsageError("give --image or --video, not both");
  const media = image ?? video;
  const entries = await (media
    ? discoverMedia(references, image ? "image" : "video", media, folder, options.onWarning)
    : discover(references, (pattern) => photosIn(pattern, folder, options.onWarning)));
  const formatsOf = (entry: Entry): readonly FormatName[] => options.formats ?? [isPhotoEntry(entry) ? "mp4" : "gif"];
  refuseClashes(entries, (name) => join(folder, `${name}.${formatsOf(entries[0])[0]}`));
  const galleryPath = join(folder, GALLERY_FILE);
  const oldGallery = options.gallery ? readGallery(galleryPath) : undefined;

  // Every shard loads every preset, to learn the gallery and the files that no output may replace.
  const loaded = new Map<Entry, Loaded>();
  for (const entry of entries)
    loaded.set(
      entry,
      await (isPhotoEntry(entry) ? loadStandIn : loadEntry)(entry, { ...options.load, ffmpeg, signal: options.signal }),
    );
  const presets = [...loaded.values()].flatMap(({ preset }) => preset ?? []);
  const protect = [...new Set(presets.flatMap(({ inputs }) => inputs))];
  const mine = inShard(entries, options.shard);
  const threads = Math.max(1, Math.floor(jobs / mine.length));
  const common = { kind: "batch", folder, force, check, ffmpeg, jobs: threads, protect } as const;
  const tasks = mine.map((entry) => {
    const photo = isPhotoEntry(entry) ? packOverrides(options.load) : undefined;
    return { ...common, entry, formats: formatsOf(entry), loaded: loaded.get(entry), photo };
  });
  if (!check && tasks.some(needsModel)) await downloadModel(options.download);
  const outcomes = await runTasks(renderEntry, tasks, options).finally(() => check || removeAbandoned(folder));
  const orphans = await handleOrphans(folder, entries, protect, options.clean === true);
  if (!options.gallery) return { outcomes, orphans };

  const failed = outcomes.filter(({ failure }) => failure).map(({ entry }) => entry.name);
  const shown = [...loaded].flatMap(([entry, { preset }]) =>
    preset && !failed.includes(entry.name) ? { preset, formats: formatsOf(entry) } : [],
  );
  const text = galleryText(folder, shown, oldGallery);
  const status = text === oldGallery ? "current" : check ? "stale" : "written";
  if (status === "written") writeAtomically(galleryPath, text);
  return { outcomes, orphans, gallery: { path: galleryPath, status } };
}
