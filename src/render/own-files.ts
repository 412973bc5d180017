// A name that is taken from a picture never replaces a file that water-fx did not write. `IMG_1.mp4` beside `IMG_1.jpg`
// is often the camera's. A name that the user gave, or that comes from a preset's name, replaces whatever is there.

import { lstatSync, readFileSync } from "node:fs";
import { isUnsignedOwnMp4 } from "../encode/ffmpeg/signing.js";
import { isSigned } from "../encode/signature.js";
import { UsageError } from "../errors.js";
import { lfsPointerTo, NOT_FETCHED } from "../files/lfs.js";
import { displayPath, statOf, stemOf } from "../files/paths.js";
import type { Preset } from "../preset/preset.js";
import { usesModel } from "../preset/sidecar.js";

/** Whether water-fx wrote this file, and nothing has changed it since. */
export function isOwnFile(path: string): boolean {
  return statOf(path)?.isFile() === true && (isSigned(path) || isUnsignedOwnMp4(path));
}

/** `init` and the editor write the photo's name into its preset's `output`, so that name is not the user's choice either. */
export function hasPhotosName(output: string, preset: Preset): boolean {
  const photo = preset.photo ?? (usesModel(preset) ? String(preset.params.image) : undefined);
  return photo !== undefined && stemOf(output) === stemOf(photo);
}

/** `flag` is the one with which the user can choose another place. */
export function refuseUsersFiles(paths: readonly string[], flag: string): void {
  const taken = paths.find((path) => statOf(path, lstatSync) && !isOwnFile(path));
  if (taken === undefined) return;
  const name = displayPath(taken);
  throw new UsageError(
    lfsPointerTo(taken)
      ? `${name} is not replaced: ${NOT_FETCHED}`
      : `${name} is already there and water-fx did not write it, so it is not replaced; choose another place with ${flag}, or move that file`,
  );
}

/** The text of a page that `flag` writes, if there is one. A page without the notice is somebody else's, and is refused. */
export function readOwnPage(path: string, notice: string, flag: string): string | undefined {
  if (!statOf(path)?.isFile()) return undefined;
  const text = readFileSync(path, "utf8").replaceAll("\r\n", "\n");
  if (text.includes(notice)) return text;
  throw new UsageError(`${displayPath(path)} was not written by ${flag}, so it is not replaced; move it first`);
}
