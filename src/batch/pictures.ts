// Finds the pictures or videos of a batch, from files, folders and globs.

import { readdirSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { UsageError } from "../errors.js";
import { mediaKindOf } from "../files/media-kind.js";
import { displayPath, statOf } from "../files/paths.js";
import { withPauses } from "../long-work.js";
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
    dirname(path) !== folder && !path.startsWith(outDir + sep) && mediaKindOf(path) === kind;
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

/** A glob leaves out what was written to `outDir`. */
async function expand(pattern: string, search: Search): Promise<string[]> {
  const { kind, flag, outDir } = search;
  const found = findFile(pattern, resolve());
  if (found) return isFolder(found) ? filesIn(found, search) : [found];
  const matches = await expandGlob(withSlashes(pattern), IGNORED);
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
  const named = [...new Set([...expanded.flat(), ...given])].sort();
  const written = await search.written();
  const byShell = given.length > 0 ? await globBehind(named) : undefined;
  for (const pattern of byShell ? [byShell] : patterns.filter((candidate) => !findFile(candidate, resolve()))) {
    const advice = await spellingAdvice(pattern, flag, [...named, ...written]);
    if (advice) warn(advice);
  }
  const unwritten = named.filter((path) => !written.has(path));
  const originals = await withPauses(withoutRenders(unwritten.length > 0 ? unwritten : named, kind, warn), signal);
  return onlyOfKind(originals, kind, presets, warn);
}

/** The photos of a folder or a glob, if it has any. */
export function photosIn(pattern: string, sidecars: readonly string[], around: Surroundings): Promise<string[]> {
  return filesOf([pattern], [], sidecars, { ...around, kind: "image", flag: "" }).catch((error: unknown) => {
    if (error instanceof UsageError) return [];
    throw error;
  });
}

/** The photos among files that were named one by one. */
export function photosAmong(files: readonly string[], around: Surroundings): Promise<string[]> {
  return filesOf([], files, [], { ...around, kind: "image", flag: "" });
}

function mayBePreset(reference: string): boolean {
  if (mediaKindOf(reference)) return false;
  if (!statOf(reference)?.isFile()) return !statOf(reference) || findBuiltinPreset(reference) !== undefined;
  return looksLikePreset(resolve(reference));
}

/** An entry for each file. Where a shell has expanded a glob, all but its first file stand among the `references`. */
export async function discoverMedia(
  references: readonly string[],
  kind: Kind,
  patterns: readonly string[],
  around: Surroundings,
): Promise<Entry[]> {
  const likely = references.filter(mayBePreset);
  const named = likely.length > 0 ? likely : references.filter((reference) => !mediaKindOf(reference));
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
