// Renders the outputs of one preset that are not current, and records them in the manifest.

import { basename, join, resolve } from "node:path";
import type { FormatName } from "../encode/formats.js";
import { hashFiles } from "../files/hash-files.js";
import { recordPath } from "../files/names.js";
import { displayPath, portablePath, statOf, stemOf } from "../files/paths.js";
import { type Choice, describeChoice } from "../photo/choose.js";
import { NoWaterError, presetForPhoto } from "../photo/index.js";
import { builtinPresetReference } from "../preset/paths.js";
import type { Preset } from "../preset/preset.js";
import { planTargets, renderTargets } from "../render/render.js";
import { checkTargets } from "../render/targets.js";
import type { AnimationOptions } from "../scene/context.js";
import { type Change, changesSince } from "../tasks/changes.js";
import { respell } from "../tasks/orphans.js";
import { type Advice, faultOf, forCommandLine } from "../water/advice.js";
import { PictureMemo } from "../water/mask/memo.js";
import { NO_WATER, type Notes, writeRecord } from "./manifest.js";
import { existingOutputs, isAsRecorded, removeOutput } from "./media.js";
import { unpackOverrides } from "./photos.js";
import { type BatchTask, type Plan, plansFor } from "./plan.js";

export interface BatchOutput {
  readonly path: string;
  readonly format: FormatName;
  readonly status: "rendered" | "current" | "stale";
  /** Why it was not current. */
  readonly reason?: string;
  readonly changes?: readonly Change[];
  readonly bytes?: number;
  readonly overLimit?: string;
  /** What was chosen, for a photo that was rendered. */
  readonly choice?: Choice;
}

/** Refuses what cannot be written, before the model is fetched or run for it. */
export async function checkPlans(preset: Preset, plans: readonly Plan[], task: BatchTask): Promise<void> {
  if (plans.some(({ isKnownDry }) => isKnownDry)) throw new NoWaterError(task.entry.path);
  const targets = task.check ? [] : plans.filter(({ reason }) => reason).map(({ target }) => target);
  checkTargets(targets, task.protect);
  await planTargets(preset, targets, task);
}

/** That a photo has no water is recorded too, so that the model need not look at it again. */
async function chosenFor({ name }: Preset, task: BatchTask, due: readonly Plan[], { signal }: AnimationOptions) {
  const { entry, folder, photo, jobs, ffmpeg } = task;
  try {
    return photo && (await presetForPhoto(entry.path, { ...unpackOverrides(photo), jobs, ffmpeg, signal }));
  } catch (error) {
    if (!(error instanceof NoWaterError)) throw error;
    // An output that is there, from an earlier photo of this name, keeps its own record.
    for (const { format, wanted } of due.filter(({ reason }) => reason === "missing"))
      writeRecord(folder, name, format, { ...wanted, output: NO_WATER });
    throw error;
  }
}

function originOf({ entry, folder }: BatchTask, { effect }: Preset, choice?: Choice): Pick<Notes, "chosen" | "over"> {
  if (choice) return { chosen: describeChoice(choice) };
  if (!entry.over) return { chosen: entry.sidecar ? `saved in ${basename(entry.sidecar)} (${effect})` : effect };
  const { preset: path, kind } = entry.over;
  const preset = builtinPresetReference(path) ?? portablePath(folder, path);
  return { chosen: `${stemOf(path)} (${effect})`, over: { flag: `--${kind}`, preset } };
}

async function renderDue(preset: Preset, task: BatchTask, due: readonly Plan[], options: AnimationOptions) {
  const { folder, formats, ffmpeg, jobs, protect, entry } = task;
  const chosen = await chosenFor(preset, task, due, options);
  // PNG is one file for one frame and a folder for more, and a preset may go from one to the other.
  const outdated = due.flatMap(({ format, path, record }) =>
    existingOutputs(folder, preset.name, format).filter(
      ({ output, files }) =>
        join(folder, output) !== path && isAsRecorded(files, record) && !files.some((file) => protect.includes(file)),
    ),
  );
  // The review page has its own remedy, the command that edits a photo, so its notes hold only what is wrong.
  const doubts = new Map<string, string>();
  const wordsFor = (advice: Advice) => {
    doubts.set(forCommandLine(advice), faultOf(advice));
    return forCommandLine(advice);
  };
  // The batch holds every loaded preset to the end, so none of those may keep a memo.
  const memo = chosen ? undefined : new PictureMemo();
  // ffmpeg's bytes depend on its thread count, so that is fixed; and one thread keeps the cores from being oversubscribed.
  const settings = { ...options, jobs, ffmpeg, ffmpegThreads: 1, clean: true, wordsFor, memo };
  const targets = due.map(({ target }) => target);
  const { outputs, warnings } = await renderTargets(chosen ?? preset, targets, settings, [...formats]);
  for (const output of outdated) {
    removeOutput(folder, output);
    options.onWarning?.(`removed ${displayPath(join(folder, output.output))}, since its number of frames has changed`);
  }
  return outputs.map(({ format, files, bytes, overLimit, width, height }, index) => {
    const { wanted, record, path } = due[index];
    const earlier = record?.preset && resolve(folder, record.preset);
    if (earlier && ![entry.path, entry.sidecar, preset.photo].includes(earlier) && statOf(earlier))
      options.onWarning?.(`${displayPath(path)} was made from ${displayPath(earlier)}, which has the same name`);
    for (const stored of [path, recordPath(folder, preset.name, format)]) respell(resolve(stored));
    const notes: Notes = {
      ...{ width, height, ...originOf(task, preset, chosen?.choice) },
      warnings: warnings.map((warning) => doubts.get(warning) ?? warning),
      isDoubtful: doubts.size > 0 || undefined,
    };
    writeRecord(folder, preset.name, format, { ...wanted, output: hashFiles(files) ?? "", notes });
    return { format, bytes, overLimit, choice: chosen?.choice };
  });
}

export async function renderEntry(preset: Preset, task: BatchTask, options: AnimationOptions): Promise<BatchOutput[]> {
  const { folder, check } = task;
  const plans = task.plans ?? (await plansFor(preset, task));
  // A preset that has moved is still current, but must not be taken for gone.
  for (const { format, record, reason, wanted, isKnownDry } of plans)
    if (record && (!reason || isKnownDry) && !check && record.preset !== wanted.preset)
      writeRecord(folder, preset.name, format, { ...record, ...wanted, release: record.release });
  await checkPlans(preset, plans, task);

  const due = check ? [] : plans.filter(({ reason }) => reason !== undefined);
  const written = due.length > 0 ? await renderDue(preset, task, due, options) : [];
  const outputs = plans.map(async ({ path, format, reason, record, wanted, isOutdated }): Promise<BatchOutput> => {
    const status = reason === undefined ? "current" : check ? "stale" : "rendered";
    const changes = record && isOutdated ? await changesSince(record, wanted, preset, folder) : reason ? [] : undefined;
    return { path, format, status, reason, changes, ...written.find((output) => output.format === format) };
  });
  return Promise.all(outputs);
}
