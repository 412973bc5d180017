import { join } from "node:path";
import type { FormatName } from "../encode/formats.js";
import { portablePath } from "../files/paths.js";
import type { Preset } from "../preset/preset.js";
import { limitFor } from "../render/fit/size-limit.js";
import { renderTargets } from "../render/render.js";
import { checkTargets } from "../render/targets.js";
import type { AnimationOptions } from "../scene/open.js";
import { sourceFrom } from "../tasks/orphans.js";
import type { Task } from "../tasks/task.js";
import { hashFiles, hashInputs, readRecord, writeRecord } from "./manifest.js";
import { filesOf, outputName, targetIn } from "./media.js";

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
}

export interface BatchOutput {
  readonly path: string;
  readonly format: FormatName;
  readonly status: "rendered" | "current" | "stale";
  /** Why it was not current. */
  readonly reason?: string;
  readonly bytes?: number;
  readonly overLimit?: string;
}

/** Renders the outputs of one preset that are not current, and records each as made from its picture or video, or else from the preset. */
export async function renderEntry(preset: Preset, task: BatchTask, options: AnimationOptions): Promise<BatchOutput[]> {
  const { folder, formats, force, check, ffmpeg, jobs } = task;
  const medium = task.entry.over && task.entry.path;
  const hashOf = hashInputs(preset);
  // Whether a plain size applies to a format depends on the others.
  const inputHashFor = (format: FormatName) => hashOf(`${format} ${limitFor(preset, format, formats)}`);
  const source = medium ? portablePath(folder, medium) : sourceFrom(folder, preset);
  const plans = formats.map((format) => {
    const path = join(folder, outputName(preset, format));
    const target = targetIn(folder, outputName(preset, format), format);
    const record = readRecord(folder, preset.name, format);
    const files = filesOf(target);
    const output = files.length > 0 ? hashFiles(files) : undefined;
    let reason: string | undefined;
    if (output === undefined) reason = "missing";
    else if (!record) reason = "not in the manifest";
    else if (record.recipe !== inputHashFor(format)) reason = "its preset, its inputs or water-fx changed";
    else if (record.output !== output) reason = "the file was changed";
    else if (force) reason = "forced";
    // A preset that has moved is still current, but must not be taken for gone.
    if (record && !reason && !check && record.preset !== source)
      writeRecord(folder, preset.name, format, { ...record, preset: source });
    return { path, format, target, reason };
  });

  const due = plans.filter(({ reason }) => reason !== undefined);
  const written = new Map<FormatName, Pick<BatchOutput, "bytes" | "overLimit">>();
  if (due.length > 0 && !check) {
    const targets = due.map(({ target }) => target);
    checkTargets(targets, task.protect);
    // ffmpeg's bytes depend on its thread count, so that is fixed; and one thread keeps the cores from being oversubscribed.
    const { outputs } = await renderTargets(
      preset,
      targets,
      {
        ...options,
        jobs,
        ffmpeg,
        ffmpegThreads: 1,
        clean: true,
      },
      [...formats],
    );
    for (const { format, files, bytes, overLimit } of outputs) {
      writeRecord(folder, preset.name, format, {
        preset: source,
        recipe: inputHashFor(format),
        output: hashFiles(files) ?? "",
      });
      written.set(format, { bytes, overLimit });
    }
  }
  return plans.map(({ path, format, reason }) => {
    const status = reason === undefined ? "current" : check ? "stale" : "rendered";
    return { path, format, status, reason, ...written.get(format) };
  });
}
