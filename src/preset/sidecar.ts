// A photo stands for its saved preset, if it has one. `a.json` beside `a.jpg` is that photo's sidecar if its picture is
// that photo and it has the `model` mask, as a photo's preset does at first. With another mask it must state `sidecar`.

import { dirname, join, resolve } from "node:path";
import { mediaKindOf } from "../files/media-kind.js";
import { asOnDisk, caseless, statOf, stemOf } from "../files/paths.js";
import { readPart } from "../files/read.js";
import { fold } from "../text/names.js";
import { findFile, withSlashes } from "./paths.js";
import type { Preset } from "./preset.js";
import { peekAt } from "./read.js";
import { pathFault } from "./scalars.js";
import { type Node, nodeAt } from "./tree.js";

/** Enough of a file to tell what it is. */
const HEAD_BYTES = 65_536;

/** A file that cannot be read is reported later, when it is loaded. */
function headOf(path: string): string {
  try {
    return readPart(path, 0, HEAD_BYTES).toString().replaceAll("\0", "");
  } catch {
    return "";
  }
}

function scalarAt(root: Node, key: string) {
  const node = nodeAt(root, key);
  return node?.kind === "scalar" ? node : undefined;
}

/** The path of a preset's picture, whether or not a file is there. */
export function pictureOf(root: Node, key = "params.image"): string | undefined {
  const image = scalarAt(root, key);
  const written = image && (image.verbatim ?? String(image.value));
  if (!written || !mediaKindOf(written) || pathFault(written, image.origin)) return undefined;
  return findFile(written, image.origin.folder) ?? resolve(image.origin.folder, withSlashes(written));
}

/**
 * The photo whose sidecar the preset at `path` is. If that photo has been renamed or deleted, the preset still counts as
 * a sidecar. It then fails with the missing name, and does not turn a folder of photos into a folder of presets.
 */
export function photoOfTree(path: string, root: Node): string | undefined {
  const [stated, method] = ["sidecar", "params.mask.method"].map((key) => fold(String(scalarAt(root, key)?.value)));
  if (stated === "false" || (stated !== "true" && method !== "model")) return undefined;
  const photo = pictureOf(root);
  if (!photo || dirname(photo) !== dirname(path)) return undefined;
  return caseless(stemOf(photo)) === caseless(stemOf(path)) || !statOf(photo) ? photo : undefined;
}

/** The same for a file. One that cannot be parsed is judged by its text, so that a typo does not hide saved work. */
export function photoOf(path: string): string | undefined {
  const stats = statOf(path);
  const size = stats?.isFile() && stats.size;
  const text = size ? headOf(path) : "";
  // Most presets have none of these words, and need not be parsed.
  if (size && size <= HEAD_BYTES && !/model|sidecar|extends|\\/i.test(text)) return undefined;
  const root = peekAt(path);
  if (root) return photoOfTree(path, root);
  const photo = /"model"|"sidecar"/.test(text) && /"image"\s*:\s*"([^"/]+)"/.exec(text)?.[1];
  return photo && caseless(stemOf(photo)) === caseless(stemOf(path)) ? join(dirname(path), photo) : undefined;
}

/** Where a picture's sidecar may be. */
export function sidecarPathsOf(picture: string): string[] {
  return [".json", ".jsonc"].map((extension) => join(dirname(picture), stemOf(picture) + extension));
}

/** The presets that lie beside a picture or a video, under its name. */
function namesakesOf(picture: string): string[] {
  return sidecarPathsOf(picture)
    .filter((path) => statOf(path)?.isFile())
    .map(asOnDisk);
}

/** `photo` is an absolute path. */
export function sidecarOf(photo: string): string | undefined {
  return namesakesOf(photo).find((path) => {
    const named = photoOf(path);
    return named !== undefined && (named === photo || !statOf(named));
  });
}

/** A preset that has a picture's name and draws over it, whether or not it is a sidecar. */
export function namesakeOver(picture: string): string | undefined {
  return namesakesOf(picture).find((path) => {
    const root = peekAt(path);
    return root !== undefined && [pictureOf(root), pictureOf(root, "params.video")].includes(picture);
  });
}

/** Photo libraries keep JSON of their own beside each picture, so a file's extension does not tell. */
export function looksLikePreset(path: string): boolean {
  if (mediaKindOf(path)) return false;
  if (/"(effect|extends|params)"/i.test(headOf(path))) return true;
  // JSON that is broken is more likely a preset with a typo, and its error should be shown.
  return /\.jsonc?$/i.test(path) && peekAt(path) === undefined;
}

/** The name of the video that a photo, or its sidecar, is rendered to unless the user chooses another. */
export function usualOutputOf(path: string): string {
  return `${stemOf(path)}.mp4`;
}

export function usesModel({ params }: Preset): boolean {
  return (params.mask as { method?: string } | undefined)?.method === "model";
}
