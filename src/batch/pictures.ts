// Finds the pictures or videos of a batch, from files, folders and globs.

import { readdirSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { UsageError } from "../errors.js";
import { isWad, splitFragment } from "../files/fragment.js";
import { isGameArt, mediaKindOf } from "../files/media-kind.js";
import { displayPath, statOf } from "../files/paths.js";
import { withPauses } from "../long-work.js";
import { openWad } from "../pictures/indexed/wad.js";
import { findBuiltinPreset, findFile, withSlashes } from "../preset/paths.js";
import { looksLikePreset } from "../preset/sidecar.js";
import { discover, type Entry, IGNORED, inOrderOfName } from "../tasks/discover.js";
import { expandGlob } from "../tasks/glob.js";
import { globBehind, inAnySpelling } from "./other-spellings.js";
import { IS_KIND, isFolder, type Kind, NOUNS, nameOf, onlyOfKind, someOf, without, withoutRenders } from "./sift.js";
import type { Surroundings } from "./surroundings.js";

interface Search extends Surroundings {
  readonly kind: Kind;
  /** What advice puts before a glob: its flag and a space, or nothing for an operand. */
  readonly flag: string;
}

/** A folder stands for what is in it, unless it holds the frames of one video. */
async function filesIn(folder: string, { kind, flag, outDir, warn }: Search): Promise<string[]> {
  const all = readdirSync(folder).flatMap((name) => (name.startsWith(".") ? [] : join(folder, name)));
  const files = all.filter((path) => !isFolder(path));
  const hasOwn = files.some(IS_KIND[kind]);
  if (kind === "video" && !hasOwn && IS_KIND.video(folder)) return [folder];
  const glob = `${withSlashes(displayPath(folder))}/**/*`;
  // The subfolders are searched only for advice, so one that cannot be read does not matter.
  const below = files.length < all.length ? await expandGlob(glob, IGNORED).catch(() => []) : [];
  const isLeftOut = (path: string) =>
    dirname(path) !== folder &&
    !path.startsWith(outDir + sep) &&
    (mediaKindOf(path) === (kind === "video" ? kind : "image") || (kind === "image" && isGameArt(path)));
  const advice = below?.some(isLeftOut) ? `${flag}"${glob}" takes those in its subfolders too` : undefined;
  if (!hasOwn) throw new UsageError(`no ${NOUNS[kind]}s in ${displayPath(folder)}${advice ? `; ${advice}` : ""}`);
  if (advice) warn(`only the ${NOUNS[kind]}s directly in ${displayPath(folder)} are taken; ${advice}`);
  return files;
}

/** Names the files that a glob misses only by the spelling of their extension, if there are any that are not `taken`. */
async function spellingAdvice(pattern: string, flag: string, taken: readonly string[]): Promise<string | undefined> {
  const { files, glob } = await inAnySpelling(pattern);
  const missed = without(files, taken).sort();
  if (missed.length === 0) return undefined;
  return `${pattern} does not match ${someOf(missed)}; to take every spelling, give the folder, or ${flag}"${glob}"`;
}

/** For `--image`, a WAD stands for its liquids. */
function withLiquids(paths: readonly string[], { kind, warn }: Search): string[] {
  const wads = kind === "image" ? paths.filter(isWad) : [];
  const liquids = wads.map((wad) => openWad(wad).liquids.map((name) => `${wad}#${name}`));
  const dry = wads.filter((_, index) => liquids[index].length === 0);
  const fault = `no texture in ${someOf(dry)} is a liquid, whose name starts with * or !; name another as in pack.wad#NAME`;
  if (dry.length > 0 && dry.length === paths.length) throw new UsageError(fault);
  if (dry.length > 0) warn(fault);
  return [...without(paths, wads), ...liquids.flat()];
}

/** A glob leaves out what was written to `outDir`. */
async function expand(pattern: string, search: Search): Promise<string[]> {
  const { kind, flag, outDir } = search;
  const { file, name } = splitFragment(pattern);
  const found = findFile(file, resolve());
  if (name !== undefined) return [`${found ?? resolve(file)}#${name}`];
  if (found) return isFolder(found) ? filesIn(found, search) : withLiquids([found], search);
  const all = await expandGlob(withSlashes(pattern), IGNORED);
  const matches = all && isWad(pattern) ? withLiquids(all, search) : all;
  if (!matches) return [resolve(pattern)];
  if (!matches.some(IS_KIND[kind])) {
    const advice = await spellingAdvice(pattern, flag, []);
    throw new UsageError(`no ${NOUNS[kind]}s match ${pattern}${advice ? `: ${advice}` : ""}`);
  }
  const outside = matches.filter((path) => !path.startsWith(outDir + sep));
  return outside.length > 0 ? outside : matches;
}

/** The files that `patterns` stand for, and those that a shell has `given`. `presets` may lie among them. */
async function filesOf(
  patterns: readonly string[],
  given: readonly string[],
  presets: readonly string[],
  search: Search,
): Promise<string[]> {
  const { kind, flag, warn, signal } = search;
  const expanded = await Promise.all(patterns.map((pattern) => expand(pattern, search)));
  const named = [
    ...new Set([...expanded.flat(), ...(patterns.some(isWad) ? withLiquids(given, search) : given)]),
  ].sort();
  const written = await search.written();
  const byShell = given.length > 0 ? await globBehind(named) : undefined;
  for (const pattern of byShell
    ? [byShell]
    : patterns.filter((candidate) => !findFile(splitFragment(candidate).file, resolve()))) {
    const advice = await spellingAdvice(pattern, flag, [...named, ...written]);
    if (advice) warn(advice);
  }
  const unwritten = named.filter((path) => !written.has(path));
  const originals = await withPauses(withoutRenders(unwritten.length > 0 ? unwritten : named, kind, warn), signal);
  return onlyOfKind(originals, kind, presets, warn);
}

/** The photos of a folder or a glob, if it has any. */
export function photosIn(pattern: string, sidecars: readonly string[], around: Surroundings): Promise<string[]> {
  return filesOf([pattern], [], sidecars, { ...around, kind: "photo", flag: "" }).catch((error: unknown) => {
    if (error instanceof UsageError) return [];
    throw error;
  });
}

/** The photos among files that were named one by one. */
export function photosAmong(files: readonly string[], around: Surroundings): Promise<string[]> {
  return filesOf([], files, [], { ...around, kind: "photo", flag: "" });
}

function mayBePreset(reference: string): boolean {
  if (mediaKindOf(reference) || isGameArt(reference)) return false;
  if (!statOf(reference)?.isFile()) return !statOf(reference) || findBuiltinPreset(reference) !== undefined;
  return looksLikePreset(resolve(reference));
}

/** An entry for each file. Where a shell has expanded a glob, all but its first file stand among the `references`. */
export async function discoverMedia(
  references: readonly string[],
  kind: "image" | "video",
  patterns: readonly string[],
  around: Surroundings,
): Promise<Entry[]> {
  const likely = references.filter(mayBePreset);
  const named =
    likely.length > 0 ? likely : references.filter((reference) => !mediaKindOf(reference) && !isGameArt(reference));
  const presets = await discover(named);
  if (presets.length !== 1)
    throw new UsageError(
      `with --${kind}, outputs are named after the files, so give one preset; found ${presets.length}`,
    );
  const [{ path: preset, missing }] = presets;
  if (missing) throw new UsageError(missing);
  const given = without(references, named).map((file) => resolve(file));
  const files = await filesOf(patterns, given, [preset], { ...around, kind, flag: `--${kind} ` });
  return inOrderOfName(files.map((path) => ({ name: nameOf(path), path, over: { preset, kind } })));
}
