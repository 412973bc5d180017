// Works out which outputs of one preset are current, and why the others are not.

import { join, resolve } from "node:path";
import type { FormatName } from "../encode/formats.js";
import { hashFiles } from "../files/hash-files.js";
import { lfsPointerTo, NOT_FETCHED } from "../files/lfs.js";
import { displayPath, portablePath } from "../files/paths.js";
import type { Preset } from "../preset/preset.js";
import { limitFor } from "../render/fit/size-limit.js";
import type { Target } from "../render/targets.js";
import { isSpeltOtherwise, sourceFrom } from "../tasks/orphans.js";
import type { Task } from "../tasks/task.js";
import { hashInputs, type ManifestRecord, NO_WATER, readRecord } from "./manifest.js";
import { existingOutputs, filesOf, isAsRecorded, outputName, targetIn } from "./media.js";
import { isPhotoEntry, type PhotoOverrides, recipeOf } from "./photos.js";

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
  /** The `preset` and the `recipe` that its record should have. */
  readonly source: string | undefined;
  readonly recipe: string;
  /** The record that it has. */
  readonly record: ManifestRecord | undefined;
  /** Why it is not current. */
  readonly reason: string | undefined;
  /** Whether the model has already found no water in this very photo. */
  readonly isKnownDry: boolean;
}

export const WAS_CHANGED = "the file was changed";

function whyStale(preset: Preset, path: string, files: string[], record: ManifestRecord | undefined, recipe: string) {
  if (files.length === 0) return "missing";
  if (lfsPointerTo(files[0])) return NOT_FETCHED;
  if (!record) return "not in the manifest";
  if (record.recipe !== recipe) {
    const pointer = preset.inputs.find(lfsPointerTo);
    return pointer ? `${displayPath(pointer)}: ${NOT_FETCHED}` : "its preset, its inputs or water-fx changed";
  }
  if (record.output !== hashFiles(files)) return WAS_CHANGED;
  return isSpeltOtherwise(resolve(path)) ? "the letter case of its name changed" : undefined;
}

export function plansFor(preset: Preset, { folder, formats, force, entry, photo }: BatchTask): Plan[] {
  const hashOf = hashInputs(preset);
  const isOfPicture = entry.over !== undefined || isPhotoEntry(entry);
  const source = isOfPicture ? portablePath(folder, entry.path) : sourceFrom(folder, preset);
  const ofPhoto = photo ? recipeOf(photo) : "";
  return formats.map((format) => {
    // Whether a plain size applies to a format depends on the others.
    const recipe = hashOf(`${format} ${limitFor(preset, format, formats)}${ofPhoto}`);
    const path = join(folder, outputName(preset, format));
    const plain = targetIn(folder, outputName(preset, format), format);
    const record = readRecord(folder, preset.name, format);
    const files = filesOf(plain);
    const reason = whyStale(preset, path, files, record, recipe) ?? (force ? "forced" : undefined);
    // The manifest vouches for a file that an earlier release wrote with no signature.
    const mayBeUsers = reason !== undefined && (isOfPicture || preset.photo) && !isAsRecorded(files, record);
    const target: Target = mayBeUsers ? { ...plain, autoNamed: "--out-dir" } : plain;
    const isKnownDry = !force && record?.recipe === recipe && record.output === NO_WATER;
    return { path, format, target, source, recipe, record, reason, isKnownDry };
  });
}

/** The same task, marked idle if all of its outputs are current, and otherwise with the files that it must not replace. */
export function prepared(task: BatchTask, isInput: (path: string) => boolean): BatchTask {
  const { folder, entry, formats, loaded, force } = task;
  try {
    const plans = loaded?.preset && !force ? plansFor(loaded.preset, task) : undefined;
    if (plans?.every(({ reason }) => !reason)) return { ...task, plans, isIdle: true };
  } catch {
    // The task meets the same fault when it runs, and then fails alone.
  }
  const inTheWay = formats.flatMap((format) => existingOutputs(folder, entry.name, format));
  return { ...task, protect: inTheWay.flatMap(({ files }) => files).filter(isInput) };
}
