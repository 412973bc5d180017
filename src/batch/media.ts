import { rmSync } from "node:fs";
import { join, sep } from "node:path";
import type { FormatName } from "../encode/formats.js";
import { hashFiles } from "../files/hash-files.js";
import { lfsPointerTo } from "../files/lfs.js";
import { writing } from "../files/output/destination.js";
import { existingFrames } from "../files/output/numbering.js";
import { removeEmpty } from "../files/output/staging.js";
import { statOf } from "../files/paths.js";
import type { Preset } from "../preset/preset.js";
import { folderTarget, type Target } from "../render/targets.js";
import type { Entry } from "../tasks/discover.js";
import type { ManifestRecord } from "./manifest.js";

/** `NAME.EXT`, or for a PNG sequence the folder `NAME/`. */
export function outputName({ name, frames }: Pick<Preset, "name" | "frames">, format: FormatName): string {
  return format === "png" && frames > 1 ? `${name}/` : `${name}.${format}`;
}

/** What a batch makes of one preset, in this shard or another. */
export interface Planned {
  readonly entry: Entry;
  readonly preset: Preset;
  readonly formats: readonly FormatName[];
}

export const GALLERY_FILE = "index.md";
export const REVIEW_FILE = "review.html";

export function targetIn(folder: string, output: string, format: FormatName): Target {
  const path = join(folder, output);
  return path.endsWith(sep) ? folderTarget(path) : { path, format };
}

/** The files of an output that exist, in order. */
export function filesOf({ path, numbering }: Target): string[] {
  if (!numbering) return statOf(path)?.isFile() ? [path] : [];
  return [...existingFrames(numbering)].sort(([a], [b]) => a - b).map(([, file]) => file);
}

/** The outputs that exist for a preset's name in a format. PNG may be a sequence or one file. */
export function existingOutputs(folder: string, name: string, format: FormatName) {
  const outputs = new Set([2, 1].map((frames) => outputName({ name, frames }, format)));
  return [...outputs]
    .map((output) => ({ output, files: filesOf(targetIn(folder, output, format)) }))
    .filter(({ files }) => files.length > 0);
}

/** Whether these files are the output that a record describes, or a Git LFS pointer to it. */
export function isAsRecorded(files: readonly string[], record: ManifestRecord | undefined): boolean {
  if (!record || files.length === 0) return false;
  return hashFiles(files) === record.output || (files.length === 1 && lfsPointerTo(files[0]) === record.output);
}

export function removeOutput(folder: string, { output, files }: { output: string; files: readonly string[] }): void {
  writing(folder, () => {
    for (const file of files) rmSync(file, { force: true });
  });
  if (output.endsWith("/")) removeEmpty([join(folder, output)]);
}
