// One preset over many pictures or videos.

import { readdirSync } from "node:fs";
import { basename, join, resolve, sep } from "node:path";
import { UsageError } from "../../errors.js";
import { statOf } from "../../files/paths.js";
import { presetName } from "../../preset/load.js";
import { findFile, mediaKindOf, withSlashes } from "../../preset/paths.js";
import { discover, type Entry, IGNORED, inOrderOfName } from "../discover.js";
import { expandGlob } from "../glob.js";

type Kind = "image" | "video";

/** A folder stands for the pictures in it, but is itself a video. A glob leaves out what was written to `outDir`. */
async function expand(pattern: string, kind: Kind, outDir: string): Promise<string[]> {
  if (pattern === "-")
    throw new UsageError(`a batch names its outputs after files, so --${kind} cannot be standard input`);
  const found = findFile(pattern, resolve());
  if (found && (kind === "video" || !statOf(found)?.isDirectory())) return [found];
  const matches = found
    ? readdirSync(found)
        .filter((name) => !name.startsWith(".") && mediaKindOf(name) === kind)
        .map((name) => join(found, name))
    : await expandGlob(withSlashes(pattern), IGNORED);
  if (!matches) return [resolve(pattern)];
  if (matches.length === 0)
    throw new UsageError(`no ${kind === "image" ? "pictures" : "videos"} ${found ? "in" : "match"} ${pattern}`);
  const outside = matches.filter((path) => !path.startsWith(outDir + sep));
  return outside.length > 0 ? outside : matches;
}

/** An entry for each file. Where a shell has expanded a glob, all but its first file stand among the presets. */
export async function discoverMedia(
  references: readonly string[],
  kind: Kind,
  patterns: readonly string[],
  outDir: string,
): Promise<Entry[]> {
  const presets = await discover(references.filter((reference) => !mediaKindOf(reference)));
  if (presets.length !== 1)
    throw new UsageError(
      `with --${kind}, outputs are named after the files, so give one preset; found ${presets.length}`,
    );
  if (presets[0].missing) throw new UsageError(presets[0].missing);
  const all = [...patterns, ...references.filter(mediaKindOf)];
  const files = new Set((await Promise.all(all.map((pattern) => expand(pattern, kind, outDir)))).flat());
  const nameOf = (path: string) => (statOf(path)?.isDirectory() ? basename(path) : presetName(path));
  return inOrderOfName(
    [...files].map((path) => ({ name: nameOf(path), path, over: { preset: presets[0].path, kind } })),
  );
}
