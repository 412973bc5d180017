// Renders many presets into one folder. A manifest holds a hash of each output and of all its inputs, so an output that
// is current can be skipped.

import { join, resolve } from "node:path";
import type { FormatName } from "../encode/formats.js";
import { writeAtomically } from "../encode/output/file.js";
import { removeAbandoned } from "../encode/output/staging.js";
import { UsageError, type Warn } from "../errors.js";
import { asOnDisk, displayPath, statOf } from "../files/paths.js";
import { type DownloadOptions, downloadModel } from "../model/download.js";
import type { LoadOptions } from "../preset/load.js";
import { usesModel } from "../preset/sidecar.js";
import { type Entry, inShard, refuseClashes, type Shard } from "../tasks/discover.js";
import { type PoolOptions, runTasks } from "../tasks/pool.js";
import { type Loaded, loadEntry, type Outcome } from "../tasks/task.js";
import { availableCores } from "../threads/cores.js";
import { handleOrphans, type Orphan } from "./clean.js";
import { type BatchOutput, checkPlans, renderEntry } from "./entry.js";
import { galleryText, isGalleryCurrent, readGallery } from "./gallery.js";
import { GALLERY_FILE, REVIEW_FILE } from "./media.js";
import { discoverPresetsAndPhotos } from "./operands.js";
import { isPhotoEntry, loadStandIn, packOverrides } from "./photos.js";
import { discoverMedia } from "./pictures.js";
import { type BatchTask, idleIfCurrent, plansFor } from "./plan.js";
import { checkReviewPath, writeReview } from "./review/index.js";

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
  /** The references and the formats name everything, so all other recorded media are orphans. */
  readonly strict?: boolean;
  readonly gallery?: boolean;
  readonly review?: boolean;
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
  /** The path of the review page. */
  readonly review?: string;
}

/** Whether a photo is due, and could then be written. */
async function needsModel(task: BatchTask): Promise<boolean> {
  const preset = task.loaded?.preset;
  if (!preset || task.isIdle || !(task.photo || (task.entry.sidecar && usesModel(preset)))) return false;
  const plans = plansFor(preset, task);
  const canWrite = () =>
    checkPlans(preset, plans, task).then(
      () => true,
      () => false,
    );
  return plans.some(({ reason }) => reason) && canWrite();
}

function discoverEntries(references: readonly string[], folder: string, { image, video, onWarning }: BatchOptions) {
  if (image && video) throw new UsageError("give --image or --video, not both");
  const media = image ?? video;
  return media
    ? discoverMedia(references, image ? "image" : "video", media, folder, onWarning)
    : discoverPresetsAndPhotos(references, folder, onWarning);
}

function updateGallery(folder: string, old: string | undefined, tasks: readonly BatchTask[], check: boolean) {
  const path = join(folder, GALLERY_FILE);
  const shown = tasks.flatMap(({ loaded, formats }) => (loaded?.preset ? { preset: loaded.preset, formats } : []));
  const text = galleryText(folder, shown, old);
  if (!check && text !== old) writeAtomically(path, text);
  return { path, status: isGalleryCurrent(text, old) ? "current" : check ? "stale" : "written" } as const;
}

export async function batch(references: readonly string[], options: BatchOptions): Promise<BatchResult> {
  const { force = false, check = false, clean = false, strict, ffmpeg, signal, jobs = availableCores() } = options;
  const folder = asOnDisk(resolve(options.outDir));
  if (statOf(folder)?.isDirectory() === false) throw new UsageError(`${displayPath(folder)} is a file, not a folder`);
  const entries = await discoverEntries(references, folder, options);
  const formatsOf = (entry: Entry): readonly FormatName[] => options.formats ?? [isPhotoEntry(entry) ? "mp4" : "gif"];
  refuseClashes(entries, (name) => join(folder, `${name}.${formatsOf(entries[0])[0]}`));
  const oldGallery = options.gallery ? readGallery(join(folder, GALLERY_FILE)) : undefined;
  if (options.review) checkReviewPath(join(folder, REVIEW_FILE));

  // Every shard loads every preset, to learn the gallery and the files that no output may replace.
  const needsChoice = (entry: Entry) => isPhotoEntry(entry) && !entry.sidecar;
  const loaded: Loaded[] = [];
  for (const entry of entries)
    loaded.push(await (needsChoice(entry) ? loadStandIn : loadEntry)(entry, { ...options.load, ffmpeg, signal }));
  const protect = [...new Set(loaded.flatMap(({ preset }) => preset?.inputs ?? []))];
  const threads = Math.max(1, Math.floor(jobs / inShard(entries, options.shard).length));
  const common = { kind: "batch", folder, force, check, ffmpeg, jobs: threads, protect } as const;
  const tasks = entries.map((entry, index): BatchTask => {
    const photo = needsChoice(entry) ? packOverrides(options.load) : undefined;
    return { ...common, entry, formats: formatsOf(entry), loaded: loaded[index], photo };
  });
  const mine = inShard(tasks, options.shard).map(idleIfCurrent);
  for (const task of check ? [] : mine) {
    if (!(await needsModel(task))) continue;
    await downloadModel(options.download);
    break;
  }
  const outcomes = await runTasks(renderEntry, mine, options).finally(() => check || removeAbandoned(folder));
  const orphans = await handleOrphans({ store: folder, entries, strict, tasks, inputs: protect, remove: clean });

  const failed = new Set(outcomes.filter(({ failure }) => failure).map(({ entry }) => entry.path));
  const sound = tasks.filter(({ entry }) => !failed.has(entry.path));
  return {
    outcomes,
    orphans,
    gallery: options.gallery ? updateGallery(folder, oldGallery, sound, check) : undefined,
    review: options.review ? writeReview(folder, outcomes) : undefined,
  };
}
