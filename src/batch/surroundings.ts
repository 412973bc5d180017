// What a batch knows of its folder while it works out its operands. The manifest is read once for all of them.

import { join, resolve } from "node:path";
import type { Warn } from "../errors.js";
import { mediaKindOf } from "../files/media-kind.js";
import { MANIFEST_FOLDER } from "../files/names.js";
import { type LongWork, withPauses } from "../long-work.js";
import { isOwnOutput } from "../render/own-files.js";
import { type Listed, listRecords } from "./manifest.js";
import { existingOutputs, GALLERY_FILE, isAsRecorded, REVIEW_FILE } from "./media.js";
import { without } from "./sift.js";

export interface Surroundings {
  readonly outDir: string;
  /** What the manifest's media were made from. Pictures that were given with `--image` are neither. */
  readonly recordedPhotos: ReadonlySet<string>;
  readonly recordedPresets: ReadonlySet<string>;
  /** What earlier runs have written to `outDir`. */
  written(): Promise<ReadonlySet<string>>;
  readonly warn: Warn;
  readonly signal: AbortSignal | undefined;
}

/** What earlier runs have written to `outDir`, going by its manifest. */
function* writtenTo(outDir: string, records: readonly Listed[]): LongWork<Set<string>> {
  const paths: string[][] = [];
  for (const { name, format, record } of records) {
    // A file that has since taken an output's place is the user's own.
    for (const { output, files } of existingOutputs(outDir, name, format))
      if (isAsRecorded(files, record) || isOwnOutput(files)) paths.push([resolve(outDir, output)], files);
    yield;
  }
  // The record of a PNG sequence would also fit the picture of that name from which it was drawn.
  const sources = records.map(({ source }) => source);
  const pages = ["", MANIFEST_FOLDER, GALLERY_FILE, REVIEW_FILE].map((name) => join(outDir, name));
  return new Set([...without(paths.flat(), sources), ...pages]);
}

export function surroundingsOf(outDir: string, warn: Warn, signal: AbortSignal | undefined): Surroundings {
  const records = listRecords(outDir);
  const sources = records.flatMap(({ source, record }) => (source && !record?.notes?.over ? source : []));
  let written: Promise<Set<string>> | undefined;
  return {
    outDir,
    recordedPhotos: new Set(sources.filter((source) => mediaKindOf(source) === "image")),
    recordedPresets: new Set(sources.filter((source) => !mediaKindOf(source))),
    written() {
      written ??= withPauses(writtenTo(outDir, records), signal);
      return written;
    },
    warn,
    signal,
  };
}
