// A name that is taken from a picture never replaces a file that water-fx did not write. `IMG_1.mp4` beside `IMG_1.jpg`
// is often the camera's. A name that the user gave, or that comes from a preset's name, replaces whatever is there.

import { lstatSync, readFileSync } from "node:fs";
import { basename, dirname, extname } from "node:path";
import { isUnsignedOwnMp4 } from "../encode/ffmpeg/signing.js";
import { isSigned, isSignedByOffset } from "../encode/signature.js";
import { UsageError } from "../errors.js";
import { hashFiles } from "../files/hash-files.js";
import { lfsPointerTo, NOT_FETCHED } from "../files/lfs.js";
import { recordPath } from "../files/names.js";
import { frameName } from "../files/output/numbering.js";
import { displayPath, statOf, stemOf } from "../files/paths.js";
import { readJson } from "../files/read.js";
import type { Preset } from "../preset/preset.js";
import { usesModel } from "../preset/sidecar.js";

const isFile = (path: string) => statOf(path)?.isFile() === true;

/** The marks of earlier releases, which some edits leave as they are. */
const hasOldMark = (path: string) => isFile(path) && (isSignedByOffset(path) || isUnsignedOwnMp4(path));

/** Whether a manifest has a record of this file, or of this sequence, with another hash. */
function differsFromManifest(files: readonly string[]): boolean {
  const [first] = files;
  const isSequence = basename(first) === frameName(0);
  const output = isSequence ? dirname(first) : first;
  const name = isSequence ? basename(output) : stemOf(output);
  const record = readJson(recordPath(dirname(output), name, extname(first).slice(1))) as { output?: unknown } | null;
  return /^[\da-f]{64}$/.test(String(record?.output)) && record?.output !== hashFiles(files);
}

/** The first of an output's files that is the user's: water-fx did not write it, or it has been changed since. */
function usersFileAmong(files: readonly string[]): string | undefined {
  const unsigned = files.filter((path) => !(isFile(path) && isSigned(path)));
  const unmarked = unsigned.find((path) => !hasOldMark(path));
  return unmarked ?? (unsigned.length > 0 && differsFromManifest(files) ? unsigned[0] : undefined);
}

/** Whether water-fx wrote the files of this output, and nothing has changed them since. */
export function isOwnOutput(files: readonly string[]): boolean {
  return usersFileAmong(files) === undefined;
}

/** Whether a file bears the mark of any release. One of an earlier release may have been edited. */
export function isOwnFile(path: string): boolean {
  return (isFile(path) && isSigned(path)) || hasOldMark(path);
}

/** `init` and the editor write the photo's name into its preset's `output`, so that name is not the user's choice either. */
export function hasPhotosName(output: string, preset: Preset): boolean {
  const photo = preset.photo ?? (usesModel(preset) ? String(preset.params.image) : undefined);
  return photo !== undefined && stemOf(output) === stemOf(photo);
}

/** `flag` is the one with which the user can choose another place. */
export function refuseUsersFiles(paths: readonly string[], flag: string): void {
  const taken = usersFileAmong(paths.filter((path) => statOf(path, lstatSync)));
  if (taken === undefined) return;
  const name = displayPath(taken);
  throw new UsageError(
    lfsPointerTo(taken)
      ? `${name} is not replaced: ${NOT_FETCHED}`
      : `${name} is already there and water-fx did not write it or it has been edited, so it is not replaced; choose another place with ${flag}, or move that file`,
  );
}

/** The text of a page that `flag` writes, if there is one. Somebody else's page is refused. */
export function readOwnPage(path: string, isOurs: (page: string) => boolean, flag: string): string | undefined {
  if (!statOf(path)?.isFile()) return undefined;
  const text = readFileSync(path, "utf8").replaceAll("\r\n", "\n");
  if (isOurs(text)) return text;
  throw new UsageError(`${displayPath(path)} was not written by ${flag}, so it is not replaced; move it first`);
}
