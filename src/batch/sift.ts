// Sifts the files of a folder or a glob, as folders really hold them: among sidecars, covers and earlier renders.

import { basename } from "node:path";
import type { Warn } from "../errors.js";
import { isWad, splitFragment } from "../files/fragment.js";
import { isGameArt, mediaKindOf } from "../files/media-kind.js";
import { displayPath, statOf, stemOf } from "../files/paths.js";
import { readPart } from "../files/read.js";
import { sequenceFiles } from "../files/sequence.js";
import type { LongWork } from "../long-work.js";
import { sniffFormat } from "../pictures/formats.js";
import { withoutMark } from "../pictures/indexed/wad.js";
import { isOwnFile } from "../render/own-files.js";
import { isMoving } from "../video/containers.js";

/** `--image` takes more than a folder of photos stands for. */
export type Kind = "photo" | "image" | "video";

export const NOUNS = { photo: "picture", image: "picture", video: "video" };
const MOST_NAMED = 3;

export const isFolder = (path: string) => statOf(path)?.isDirectory() === true;

export function nameOf(path: string): string {
  const { name } = splitFragment(path);
  // A texture's name may hold what Windows refuses in a file's.
  if (name !== undefined) return withoutMark(name).replace(/[^\w+{}~.-]/g, "_");
  return isFolder(path) ? basename(path) : stemOf(path);
}

export function someOf(paths: readonly string[]): string {
  const more = paths.length > MOST_NAMED ? ` and ${paths.length - MOST_NAMED} more` : "";
  return paths.slice(0, MOST_NAMED).map(displayPath).join(", ") + more;
}

export function without(paths: readonly string[], unwanted: Iterable<string | undefined>): string[] {
  const set = new Set(unwanted);
  return paths.filter((path) => !set.has(path));
}

/** Its extension decides, or failing that its first bytes. The rarer raw files of cameras pass for TIFFs, so those need the extension. */
function isPhoto(path: string): boolean {
  if (isFolder(path) || mediaKindOf(path)) return !isFolder(path) && mediaKindOf(path) === "image";
  try {
    return !["TIFF", "BMP", "PCX", "TGA", "WAD"].includes(sniffFormat(readPart(path, 0, 65_536), path));
  } catch {
    return false;
  }
}

function isVideo(path: string): boolean {
  if (isFolder(path)) return sequenceFiles(path)?.length !== 0;
  return mediaKindOf(path) === "video" || isMoving(path);
}

/** A whole WAD counts only where it is named, and is then taken apart. */
const isPicture = (path: string) => isPhoto(path) || (isGameArt(path) && !isWad(path) && !isFolder(path));

export const IS_KIND = { photo: isPhoto, image: isPicture, video: isVideo };

/** Passes over what `render` has left beside a file under that file's name, such as `a.gif` or `a-0000.png` beside `a.jpg`. */
export function* withoutRenders(paths: readonly string[], kind: Kind, warn: Warn): LongWork<string[]> {
  const ours: string[] = [];
  const originals = new Set<string>();
  for (const path of paths) {
    yield;
    if (!IS_KIND[kind](path)) continue;
    if (isOwnFile(path)) ours.push(path);
    else originals.add(nameOf(path));
  }
  const isOfOriginal = (name: string) => originals.has(name) || originals.has(name.replace(/-\d{4,}$/, ""));
  const renders = ours.filter((path) => isOfOriginal(nameOf(path)));
  if (renders.length > 0) warn(`passed over what water-fx has made of these ${NOUNS[kind]}s: ${someOf(renders)}`);
  return without(paths, renders);
}

/**
 * Passes over files of another kind, and says so unless they are among `presets`. A missing file stays, to be reported.
 * A phone may keep a HEIC beside each JPEG.
 */
export function onlyOfKind(paths: readonly string[], kind: Kind, presets: readonly string[], warn: Warn): string[] {
  const right = paths.filter((path) => !statOf(path) || IS_KIND[kind](path));
  const isSecondBest = (path: string) => /\.(hei[cf]|bmp|pcx|tga)$/i.test(path);
  const best = new Set(right.filter((path) => !isSecondBest(path)).map(nameOf));
  const usable = right.filter((path) => !(isSecondBest(path) && best.has(nameOf(path))));
  // With nothing of the right kind, each file's own error says more.
  if (usable.length === 0) return [...paths];
  const others = without(paths, [...usable, ...presets]);
  if (others.length > 0) warn(`passed over what is no ${NOUNS[kind]} that can be read: ${someOf(others)}`);
  return usable;
}
