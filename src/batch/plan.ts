// Works out which outputs of one preset are current, and why the others are not.

import { join, resolve } from "node:path";
import type { FormatName } from "../encode/formats.js";
import { hashFiles } from "../files/hash-files.js";
import { lfsPointerTo, NOT_FETCHED } from "../files/lfs.js";
import { displayPath, portablePath } from "../files/paths.js";
import { packageVersion } from "../package.js";
import type { Preset } from "../preset/preset.js";
import { limitFor } from "../render/fit/size-limit.js";
import type { Target } from "../render/targets.js";
import { correctionsSince, isEarlier, isRelease } from "../tasks/corrections.js";
import { isSpeltOtherwise, sourceFrom } from "../tasks/orphans.js";
import { hashInputs, type Recipe, recipeOf } from "../tasks/recipe.js";
import type { Task } from "../tasks/task.js";
import { type ManifestRecord, NO_WATER, readRecord, recipeHasher } from "./manifest.js";
import { existingOutputs, filesOf, isAsRecorded, outputName, targetIn } from "./media.js";
import { isPhotoEntry, type PhotoOverrides } from "./photos.js";

export interface BatchTask extends Task {
  readonly kind: "batch";
  /** Absolute. */
  readonly folder: string;
  readonly formats: readonly FormatName[];
  readonly force: boolean;
  readonly check: boolean;
  readonly ffmpeg: string | undefined;
  /** Threads for this preset alone. */
  readonly jobs: number;
  /** The files under its outputs' names that a preset of the batch reads. */
  readonly protect: readonly string[];
  /** Set for a photo that has no sidecar. Its loaded preset is only a stand-in. */
  readonly photo?: PhotoOverrides;
  /** Set where every output has been found current. Others are planned again at their turn, since files may change by then. */
  readonly plans?: readonly Plan[];
}

/** One output of a preset. */
export interface Plan {
  readonly path: string;
  readonly format: FormatName;
  readonly target: Target;
  /** What its record should hold, but for what only a render can tell. */
  readonly wanted: Omit<ManifestRecord, "version" | "output"> & Recipe;
  /** The record that it has. */
  readonly record: ManifestRecord | undefined;
  /** Why it is not current. */
  readonly reason: string | undefined;
  /** Whether its record is of another recipe or release. */
  readonly isOutdated: boolean;
  /** Whether the model has already found no water in this very photo. */
  readonly isKnownDry: boolean;
}

export const WAS_CHANGED = "the file was changed";

/** Why a record does not vouch for the preset as it is now, whatever has become of the output. */
function whyOutdated(preset: Preset, { release, recipe }: ManifestRecord, wanted: string): string | undefined {
  if (!isRelease(release)) return "water-fx 1.5.0 or earlier made it, with the old signature";
  if (isEarlier(packageVersion(), release)) return `water-fx ${release} made it, and this is only ${packageVersion()}`;
  if (recipe === wanted) return correctionsSince(release, preset).length > 0 ? "a correction touches it" : undefined;
  const pointer = preset.inputs.find(lfsPointerTo);
  return pointer ? `${displayPath(pointer)}: ${NOT_FETCHED}` : "its preset or its files have changed";
}

function whyStale(path: string, files: string[], record: ManifestRecord | undefined, outdated: string | undefined) {
  if (files.length === 0) return "missing";
  if (lfsPointerTo(files[0])) return NOT_FETCHED;
  if (!record) return "not in the manifest";
  if (outdated) return outdated;
  if (record.output !== hashFiles(files)) return WAS_CHANGED;
  return isSpeltOtherwise(resolve(path)) ? "the letter case of its name changed" : undefined;
}

export async function plansFor(preset: Preset, task: BatchTask): Promise<Plan[]> {
  const { folder, formats, force, entry, photo } = task;
  const hashes = hashInputs(preset);
  const hashOf = await recipeHasher(preset, hashes);
  const recipe = recipeOf(preset, folder, hashes);
  const isOfPicture = entry.over !== undefined || isPhotoEntry(entry);
  const source = isOfPicture ? portablePath(folder, entry.path) : sourceFrom(folder, preset);
  // A flag that leaves a photo's stand-in as it is may still change the preset that is chosen.
  const flags = photo ? JSON.stringify(photo.values) : "";
  return formats.map((format) => {
    // Whether a plain size applies to a format depends on the others.
    const hash = hashOf(`${format} ${limitFor(preset, format, formats)}${flags}`);
    const wanted = { release: packageVersion(), preset: source, ...recipe, recipe: hash };
    const path = join(folder, outputName(preset, format));
    const plain = targetIn(folder, outputName(preset, format), format);
    const record = readRecord(folder, preset.name, format);
    const files = filesOf(plain);
    const outdated = record && whyOutdated(preset, record, hash);
    const reason = whyStale(path, files, record, outdated) ?? (force ? "forced" : undefined);
    // The manifest vouches for a file that an earlier release wrote with no signature.
    const mayBeUsers = reason !== undefined && (isOfPicture || preset.photo) && !isAsRecorded(files, record);
    const target: Target = mayBeUsers ? { ...plain, autoNamed: "--out-dir" } : plain;
    const isKnownDry = !force && !outdated && record?.output === NO_WATER;
    return { path, format, target, wanted, record, reason, isOutdated: outdated !== undefined, isKnownDry };
  });
}

/** The same task, marked idle if all of its outputs are current, and otherwise with the files that it must not replace. */
export async function prepared(task: BatchTask, isInput: (path: string) => boolean): Promise<BatchTask> {
  const { folder, entry, formats, loaded, force } = task;
  try {
    const plans = loaded?.preset && !force ? await plansFor(loaded.preset, task) : undefined;
    if (plans?.every(({ reason }) => !reason)) return { ...task, plans, isIdle: true };
  } catch {
    // The task meets the same fault when it runs, and then fails alone.
  }
  const inTheWay = formats.flatMap((format) => existingOutputs(folder, entry.name, format));
  return { ...task, protect: inTheWay.flatMap(({ files }) => files).filter(isInput) };
}
