// One preset over many pictures or videos, as folders really hold them: among sidecars, covers and subfolders.

import { readdirSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { UsageError, type Warn } from "../errors.js";
import { mediaKindOf } from "../files/media-kind.js";
import { MANIFEST_FOLDER } from "../files/names.js";
import { displayPath, statOf, stemOf } from "../files/paths.js";
import { readPart } from "../files/read.js";
import { sequenceFiles } from "../files/sequence.js";
import { sniffFormat } from "../pictures/formats.js";
import { findBuiltinPreset, findFile, withSlashes } from "../preset/paths.js";
import { looksLikePreset } from "../preset/sidecar.js";
import { isOwnFile, isOwnOutput } from "../render/own-files.js";
import { discover, type Entry, IGNORED, inOrderOfName } from "../tasks/discover.js";
import { expandGlob } from "../tasks/glob.js";
import { isMoving } from "../video/containers.js";
import { listRecords } from "./manifest.js";
import { existingOutputs, GALLERY_FILE, isAsRecorded, REVIEW_FILE } from "./media.js";
import { globBehind, inAnySpelling } from "./other-spellings.js";

type Kind = "image" | "video";

const NOUNS = { image: "picture", video: "video" };
const MOST_NAMED = 3;

const isFolder = (path: string) => statOf(path)?.isDirectory() === true;
const nameOf = (path: string) => (isFolder(path) ? basename(path) : stemOf(path));

/** Its extension decides, or failing that its first bytes. The rarer raw files of cameras pass for TIFFs, so those need the extension. */
function isPicture(path: string): boolean {
  if (isFolder(path) || mediaKindOf(path)) return !isFolder(path) && mediaKindOf(path) === "image";
  try {
    return sniffFormat(readPart(path, 0, 65_536), path) !== "TIFF";
  } catch {
    return false;
  }
}

function isVideo(path: string): boolean {
  if (isFolder(path)) return sequenceFiles(path)?.length !== 0;
  return mediaKindOf(path) === "video" || isMoving(path);
}

const IS_KIND = { image: isPicture, video: isVideo };

/** A folder stands for what is in it, unless it holds the frames of one video. */
async function filesIn(folder: string, kind: Kind, outDir: string, warn: Warn): Promise<string[]> {
  const all = readdirSync(folder).flatMap((name) => (name.startsWith(".") ? [] : join(folder, name)));
  const files = all.filter((path) => !isFolder(path));
  const hasOwn = files.some(IS_KIND[kind]);
  if (kind === "video" && !hasOwn && isVideo(folder)) return [folder];
  const glob = `${withSlashes(displayPath(folder))}/**/*`;
  const below = files.length < all.length ? ((await expandGlob(glob, IGNORED)) ?? []) : [];
  const isLeftOut = (path: string) =>
    dirname(path) !== folder && !path.startsWith(outDir + sep) && mediaKindOf(path) === kind;
  const advice = below.some(isLeftOut) ? `--${kind} "${glob}" takes those in its subfolders too` : undefined;
  if (!hasOwn) throw new UsageError(`no ${NOUNS[kind]}s in ${displayPath(folder)}${advice ? `; ${advice}` : ""}`);
  if (advice) warn(`only the ${NOUNS[kind]}s directly in ${displayPath(folder)} are taken; ${advice}`);
  return files;
}

export function someOf(paths: readonly string[]): string {
  const more = paths.length > MOST_NAMED ? ` and ${paths.length - MOST_NAMED} more` : "";
  return paths.slice(0, MOST_NAMED).map(displayPath).join(", ") + more;
}

/** Names the files that a glob misses only by the spelling of their extension, if there are any that are not `taken`. */
async function spellingAdvice(pattern: string, kind: Kind, taken: readonly string[]): Promise<string | undefined> {
  const { files, glob } = await inAnySpelling(pattern);
  const missed = files.filter((path) => !taken.includes(path)).sort();
  if (missed.length === 0) return undefined;
  return `${pattern} does not match ${someOf(missed)}; to take every spelling, give the folder, or --${kind} "${glob}"`;
}

/** What earlier runs have written to `outDir`, going by its manifest. */
export function writtenTo(outDir: string): string[] {
  const records = listRecords(outDir);
  // A file that has since taken an output's place is the user's own.
  const outputs = records.flatMap(({ name, format, record }) =>
    existingOutputs(outDir, name, format).filter(({ files }) => isOwnOutput(files) || isAsRecorded(files, record)),
  );
  const paths = outputs.flatMap(({ output, files }) => [resolve(outDir, output), ...files]);
  // The record of a PNG sequence would also fit the picture of that name from which it was drawn.
  const isSource = (path: string) => records.some(({ source }) => source === path);
  return [
    ...paths.filter((path) => !isSource(path)),
    outDir,
    join(outDir, MANIFEST_FOLDER),
    join(outDir, GALLERY_FILE),
    join(outDir, REVIEW_FILE),
  ];
}

/** A glob leaves out what was written to `outDir`. */
async function expand(pattern: string, kind: Kind, outDir: string, warn: Warn): Promise<string[]> {
  const found = findFile(pattern, resolve());
  if (found) return isFolder(found) ? filesIn(found, kind, outDir, warn) : [found];
  const matches = await expandGlob(withSlashes(pattern), IGNORED);
  if (!matches) return [resolve(pattern)];
  if (!matches.some(IS_KIND[kind])) {
    const advice = await spellingAdvice(pattern, kind, []);
    throw new UsageError(`no ${NOUNS[kind]}s match ${pattern}${advice ? `: ${advice}` : ""}`);
  }
  const outside = matches.filter((path) => !path.startsWith(outDir + sep));
  return outside.length > 0 ? outside : matches;
}

function mayBePreset(reference: string): boolean {
  if (mediaKindOf(reference)) return false;
  if (!statOf(reference)?.isFile()) return !statOf(reference) || findBuiltinPreset(reference) !== undefined;
  return looksLikePreset(resolve(reference));
}

/** Where a shell has expanded a glob, all but its first file stand among the presets. */
function sortOperands(references: readonly string[]): { presets: readonly string[]; files: readonly string[] } {
  const likely = references.filter(mayBePreset);
  const presets = likely.length > 0 ? likely : references.filter((reference) => !mediaKindOf(reference));
  return {
    presets,
    files: references.filter((reference) => !presets.includes(reference)).map((file) => resolve(file)),
  };
}

/** What `render` has left beside a file under that file's name, such as `a.gif` or `a-0000.png` beside `a.jpg`. */
function rendersAmong(paths: readonly string[]): string[] {
  const ours = new Set(paths.filter(isOwnFile));
  const originals = new Set(paths.filter((path) => !ours.has(path)).map(nameOf));
  const isOfOriginal = (name: string) => originals.has(name) || originals.has(name.replace(/-\d{4,}$/, ""));
  return [...ours].filter((path) => isOfOriginal(nameOf(path)));
}

/** Those of the right kind. A file that is missing stays, to be reported. A phone may keep a HEIC beside each JPEG. */
function usable(paths: readonly string[], kind: Kind): string[] {
  const right = paths.filter((path) => !statOf(path) || IS_KIND[kind](path));
  const isUnreadable = (path: string) => /\.(hei[cf]|bmp)$/i.test(path);
  const readable = new Set(right.filter((path) => !isUnreadable(path)).map(nameOf));
  return right.filter((path) => !(isUnreadable(path) && readable.has(nameOf(path))));
}

/** The files that `patterns` stand for, and those that a shell has `given`. `presets` may lie among them. */
async function filesOf(
  kind: Kind,
  patterns: readonly string[],
  given: readonly string[],
  outDir: string,
  warn: Warn,
  presets: readonly string[],
): Promise<string[]> {
  const expanded = await Promise.all(patterns.map((pattern) => expand(pattern, kind, outDir, warn)));
  const named = [...new Set([...expanded.flat(), ...given])].sort();
  const written = new Set(writtenTo(outDir));
  const all = named.every((path) => written.has(path)) ? named : named.filter((path) => !written.has(path));
  const byShell = given.length > 0 ? await globBehind(named) : undefined;
  for (const pattern of byShell ? [byShell] : patterns.filter((candidate) => !findFile(candidate, resolve()))) {
    const advice = await spellingAdvice(pattern, kind, [...named, ...written]);
    if (advice) warn(advice);
  }
  const renders = rendersAmong(all.filter(IS_KIND[kind]));
  if (renders.length > 0) warn(`passed over what water-fx has made of these ${NOUNS[kind]}s: ${someOf(renders)}`);
  const rest = all.filter((path) => !renders.includes(path));
  const right = usable(rest, kind);
  // With nothing of the right kind, each file's own error says more.
  const files = right.length > 0 ? right : rest;
  const others = rest.filter((path) => !files.includes(path) && !presets.includes(path));
  if (others.length > 0) warn(`passed over what is no ${NOUNS[kind]} that can be read: ${someOf(others)}`);
  return files;
}

/** Photos are operands, so advice about them names no flag. */
const withoutFlag = (warn: Warn) => (message: string) => warn(message.replace("--image ", ""));

/** The photos of a folder or a glob, if it has any. */
export function photosIn(pattern: string, sidecars: readonly string[], outDir: string, warn: Warn): Promise<string[]> {
  return filesOf("image", [pattern], [], outDir, withoutFlag(warn), sidecars).catch((error: unknown) => {
    if (error instanceof UsageError) return [];
    throw error;
  });
}

/** The photos among files that were named one by one. */
export function photosAmong(files: readonly string[], outDir: string, warn: Warn): Promise<string[]> {
  return filesOf("image", [], files, outDir, withoutFlag(warn), []);
}

/** An entry for each file. */
export async function discoverMedia(
  references: readonly string[],
  kind: Kind,
  patterns: readonly string[],
  outDir: string,
  warn: Warn,
): Promise<Entry[]> {
  const operands = sortOperands(references);
  const presets = await discover(operands.presets);
  if (presets.length !== 1)
    throw new UsageError(
      `with --${kind}, outputs are named after the files, so give one preset; found ${presets.length}`,
    );
  if (presets[0].missing) throw new UsageError(presets[0].missing);
  const files = await filesOf(kind, patterns, operands.files, outDir, warn, [presets[0].path]);
  return inOrderOfName(files.map((path) => ({ name: nameOf(path), path, over: { preset: presets[0].path, kind } })));
}
