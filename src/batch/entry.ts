import { join } from "node:path";
import type { FormatName } from "../encode/formats.js";
import { portablePath } from "../files/paths.js";
import type { Choice } from "../photo/choose.js";
import { NoWaterError, presetForPhoto } from "../photo/index.js";
import type { Preset } from "../preset/preset.js";
import { limitFor } from "../render/fit/size-limit.js";
import { renderTargets } from "../render/render.js";
import { checkTargets } from "../render/targets.js";
import type { AnimationOptions } from "../scene/open.js";
import { sourceFrom } from "../tasks/orphans.js";
import type { Task } from "../tasks/task.js";
import { hashFiles, hashInputs, readRecord, writeRecord } from "./manifest.js";
import { filesOf, outputName, targetIn } from "./media.js";
import { type PhotoOverrides, recipeOf, unpackOverrides } from "./photos.js";

/** In a record, in place of the hash of an output. */
const NO_WATER = "no water";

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
  /** What the other presets of the batch read. */
  readonly protect: readonly string[];
  /** Set for a photo, whose loaded preset is only a stand-in. */
  readonly photo?: PhotoOverrides;
}

export interface BatchOutput {
  readonly path: string;
  readonly format: FormatName;
  readonly status: "rendered" | "current" | "stale";
  /** Why it was not current. */
  readonly reason?: string;
  readonly bytes?: number;
  readonly overLimit?: string;
  /** What was chosen, for a photo that was rendered. */
  readonly choice?: Choice;
}

/** For each format: its output, the record that it should have, and why it is not current. */
export function plansFor(preset: Preset, { folder, formats, force, entry, photo }: BatchTask) {
  const hashOf = hashInputs(preset);
  const source = entry.over || photo ? portablePath(folder, entry.path) : sourceFrom(folder, preset);
  const ofPhoto = photo ? recipeOf(photo) : "";
  return formats.map((format) => {
    // Whether a plain size applies to a format depends on the others.
    const recipe = hashOf(`${format} ${limitFor(preset, format, formats)}${ofPhoto}`);
    const target = targetIn(folder, outputName(preset, format), format);
    const record = readRecord(folder, preset.name, format);
    const files = filesOf(target);
    const output = files.length > 0 ? hashFiles(files) : undefined;
    let reason: string | undefined;
    if (output === undefined) reason = "missing";
    else if (!record) reason = "not in the manifest";
    else if (record.recipe !== recipe) reason = "its preset, its inputs or water-fx changed";
    else if (record.output !== output) reason = "the file was changed";
    else if (force) reason = "forced";
    const isKnownDry = !force && record?.recipe === recipe && record.output === NO_WATER;
    return {
      path: join(folder, outputName(preset, format)),
      format,
      target,
      source,
      recipe,
      record,
      reason,
      isKnownDry,
    };
  });
}

type Plan = ReturnType<typeof plansFor>[number];

/** That a photo has no water is recorded too, so that the model need not look at it again. */
async function chosenFor({ name }: Preset, task: BatchTask, due: readonly Plan[], { signal }: AnimationOptions) {
  const { entry, folder, photo, jobs, ffmpeg } = task;
  try {
    return photo && (await presetForPhoto(entry.path, { ...unpackOverrides(photo), jobs, ffmpeg, signal }));
  } catch (error) {
    if (!(error instanceof NoWaterError)) throw error;
    // An output that is there, from an earlier photo of this name, keeps its own record.
    for (const { format, source, recipe } of due.filter(({ reason }) => reason === "missing"))
      writeRecord(folder, name, format, { preset: source, recipe, output: NO_WATER });
    throw error;
  }
}

/** Renders the outputs of one preset that are not current, and records each as made from its picture or video, or else from the preset. */
export async function renderEntry(preset: Preset, task: BatchTask, options: AnimationOptions): Promise<BatchOutput[]> {
  const { folder, formats, check, ffmpeg, jobs } = task;
  const plans = plansFor(preset, task);
  if (plans.some(({ isKnownDry }) => isKnownDry)) throw new NoWaterError(task.entry.path);
  // A preset that has moved is still current, but must not be taken for gone.
  for (const { format, record, reason, source } of plans)
    if (record && !reason && !check && record.preset !== source)
      writeRecord(folder, preset.name, format, { ...record, preset: source });

  const due = check ? [] : plans.filter(({ reason }) => reason !== undefined);
  const written = new Map<FormatName, Pick<BatchOutput, "bytes" | "overLimit" | "choice">>();
  if (due.length > 0) {
    const targets = due.map(({ target }) => target);
    checkTargets(targets, task.protect);
    const chosen = await chosenFor(preset, task, due, options);
    // ffmpeg's bytes depend on its thread count, so that is fixed; and one thread keeps the cores from being oversubscribed.
    const settings = { ...options, jobs, ffmpeg, ffmpegThreads: 1, clean: true };
    const { outputs } = await renderTargets(chosen ?? preset, targets, settings, [...formats]);
    for (const { format, files, bytes, overLimit } of outputs) {
      const { source, recipe } = plans[formats.indexOf(format)];
      writeRecord(folder, preset.name, format, { preset: source, recipe, output: hashFiles(files) ?? "" });
      written.set(format, { bytes, overLimit, choice: chosen?.choice });
    }
  }
  return plans.map(({ path, format, reason }) => {
    const status = reason === undefined ? "current" : check ? "stale" : "rendered";
    return { path, format, status, reason, ...written.get(format) };
  });
}
