// Renders many presets into one folder. A manifest holds a hash of each output and of all its inputs, so an output that
// is current can be skipped.

import { join, resolve } from "node:path";
import type { FormatName } from "../encode/formats.js";
import { UsageError, type Warn } from "../errors.js";
import { writeAtomically } from "../files/output/file.js";
import { removeAbandoned } from "../files/output/staging.js";
import { asOnDisk, canonicalPath, displayPath, statOf } from "../files/paths.js";
import { pause } from "../long-work.js";
import { type DownloadOptions, downloadModel } from "../model/download.js";
import { filesRead } from "../preset/files.js";
import type { LoadOptions } from "../preset/load.js";
import { usesModel } from "../preset/sidecar.js";
import { type Entry, inShard, refuseClashes, type Shard, warnOfBases } from "../tasks/discover.js";
import { type PoolOptions, runTasks } from "../tasks/pool.js";
import { createSearch } from "../tasks/project.js";
import { type Loaded, loadEntry, type Outcome } from "../tasks/task.js";
import { availableCores } from "../threads/cores.js";
import { handleOrphans, type Orphan } from "./clean.js";
import { type BatchOutput, checkPlans, renderEntry } from "./entry.js";
import { galleryText, isValidMdx, readGallery, showsTheSame } from "./gallery.js";
import { GALLERY_FILE, type Planned } from "./media.js";
import { discoverPresetsAndPhotos } from "./operands.js";
import { isPhotoEntry, loadStandIn, packOverrides } from "./photos.js";
import { discoverMedia } from "./pictures.js";
import { type BatchTask, plansFor, prepared } from "./plan.js";
import { readReview, writeReview } from "./review/index.js";
import { surroundingsOf } from "./surroundings.js";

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
  readonly outcomes: readonly (BatchOutcome & { readonly inputs?: readonly string[] })[];
  readonly orphans: readonly Orphan[];
  readonly gallery?: { readonly path: string; readonly status: "written" | "current" | "stale" };
  /** The path of the review page. */
  readonly review?: string;
}

/** Whether a photo is due, and could then be written. */
async function needsModel(task: BatchTask): Promise<boolean> {
  const preset = task.loaded?.preset;
  if (!preset || task.isIdle || !(task.photo || (task.entry.sidecar && usesModel(preset)))) return false;
  const plans = await plansFor(preset, task);
  const canWrite = () =>
    checkPlans(preset, plans, task).then(
      () => true,
      () => false,
    );
  return plans.some(({ reason }) => reason) && canWrite();
}

function discoverEntries(references: readonly string[], folder: string, options: BatchOptions) {
  const { image, video, onWarning, signal } = options;
  if (image && video) throw new UsageError("give --image or --video, not both");
  const media = image ?? video;
  const around = surroundingsOf(folder, onWarning, signal);
  return media
    ? discoverMedia(references, image ? "image" : "video", media, around)
    : discoverPresetsAndPhotos(references, around);
}

function updateGallery(folder: string, old: string | undefined, shown: readonly Planned[], check: boolean) {
  const path = join(folder, GALLERY_FILE);
  const text = galleryText(folder, shown, old);
  const isCurrent = old !== undefined && showsTheSame(text, old);
  if (!check && !(isCurrent && isValidMdx(old))) writeAtomically(path, text);
  return { path, status: isCurrent ? "current" : check ? "stale" : "written" } as const;
}

export async function batch(references: readonly string[], options: BatchOptions): Promise<BatchResult> {
  const { force = false, check = false, clean = false, strict, ffmpeg, signal, jobs = availableCores() } = options;
  const folder = asOnDisk(resolve(options.outDir));
  if (statOf(folder)?.isDirectory() === false) throw new UsageError(`${displayPath(folder)} is a file, not a folder`);
  const entries = await discoverEntries(references, folder, options);
  warnOfBases(entries, options.onWarning);
  const formatsOf = (entry: Entry): readonly FormatName[] => options.formats ?? [isPhotoEntry(entry) ? "mp4" : "gif"];
  refuseClashes(entries, (name) => join(folder, `${name}.${formatsOf(entries[0])[0]}`));
  const oldGallery = options.gallery ? readGallery(join(folder, GALLERY_FILE)) : undefined;
  if (options.review) readReview(folder);

  // Every shard loads every preset, to learn the gallery and the files that no output may replace.
  const needsChoice = (entry: Entry) => isPhotoEntry(entry) && !entry.sidecar;
  const loaded: Loaded[] = [];
  for (const entry of entries) {
    await pause(signal);
    loaded.push(await (needsChoice(entry) ? loadStandIn : loadEntry)(entry, { ...options.load, ffmpeg, signal }));
  }
  const inputs = new Set([...new Set(loaded.flatMap(({ preset }) => preset?.inputs ?? []))].map(canonicalPath));
  const isInput = (path: string) => inputs.has(canonicalPath(path));
  const threads = Math.max(1, Math.floor(jobs / inShard(entries, options.shard).length));
  const common = { kind: "batch", folder, force, check, ffmpeg, jobs: threads, protect: [] } as const;
  const tasks = entries.map((entry, index): BatchTask => {
    const photo = needsChoice(entry) ? packOverrides(options.load) : undefined;
    return { ...common, entry, formats: formatsOf(entry), loaded: loaded[index], photo };
  });
  const mine: BatchTask[] = [];
  for (const task of inShard(tasks, options.shard)) {
    await pause(signal);
    mine.push(await prepared(task, isInput));
  }
  for (const task of check ? [] : mine) {
    if (!(await needsModel(task))) continue;
    await downloadModel(options.download);
    break;
  }
  const outcomes = await runTasks(renderEntry, mine, options).finally(() => check || removeAbandoned(folder));
  const search = createSearch(signal);
  const orphans = await handleOrphans({ store: folder, entries, strict, search, tasks, isInput, remove: clean });

  const failed = new Set(outcomes.filter(({ failure }) => failure).map(({ entry }) => entry.path));
  const planned = tasks.flatMap(({ entry, loaded, formats }) =>
    loaded?.preset && !failed.has(entry.path) ? { entry, preset: loaded.preset, formats } : [],
  );
  const inputsOf = ({ loaded }: BatchTask) => loaded?.preset && filesRead(loaded.preset);
  return {
    outcomes: outcomes.map((outcome, index) => ({ ...outcome, inputs: inputsOf(mine[index]) })),
    orphans,
    gallery: options.gallery ? updateGallery(folder, oldGallery, planned, check) : undefined,
    review: options.review ? writeReview(folder, outcomes, planned) : undefined,
  };
}
