// Pixels follow from a preset's settings and its files, and from nothing else. So a snapshot and a manifest's record each
// keep those as a recipe, from which a failing check can say what changed. A recipe never decides a check: hashes do.

import { readFileSync } from "node:fs";
import { withFile } from "../files/fragment.js";
import { hashFiles } from "../files/hash-files.js";
import { portablePath, statOf } from "../files/paths.js";
import { sha256 } from "../hash.js";
import { checkPreset } from "../preset/load.js";
import type { Preset, Settings } from "../preset/preset.js";
import { isObject } from "../preset/written.js";
import { formatJson } from "../text/json.js";

/** Its paths start from the folder of its snapshot, or of its media. */
export interface Recipe {
  readonly settings: Settings;
  /** For each file, the first 16 hex digits of its SHA-256. A video's folder of pictures counts as one file. */
  readonly inputs: Readonly<Record<string, string>>;
}

const LARGEST_TEXT = 100_000_000;

/** Git may check a text file out with either line ending. Like git, this takes a file with no NUL byte for text. */
function hashInput(path: string): string {
  if ((statOf(path)?.size ?? Infinity) > LARGEST_TEXT) return hashFiles([path]) ?? "";
  const bytes = readFileSync(path);
  return sha256(bytes.includes(0) ? bytes : Buffer.from(bytes.toString("latin1").replaceAll("\r\n", "\n"), "latin1"));
}

/** The hash of each file that a preset reads, by its absolute path. */
export function hashInputs(preset: Preset): Map<string, string> {
  const ofFiles = new Map(preset.inputs.map((path) => [path, hashInput(path)]));
  const hashes = new Map(ofFiles);
  for (const { video } of preset.panels ?? [preset]) {
    if (video?.source.kind !== "files") continue;
    for (const file of video.source.files) hashes.delete(file);
    hashes.set(video.path, sha256(Buffer.from(video.source.files.map((file) => ofFiles.get(file)).join())));
  }
  return hashes;
}

function withPaths(settings: Settings, pathFor: (text: string) => string | undefined): Settings {
  return JSON.parse(
    JSON.stringify(settings),
    (_, value) => (typeof value === "string" && withFile(value, pathFor)) || value,
  );
}

export function recipeOf(preset: Preset, folder: string, hashes = hashInputs(preset)): Recipe {
  const inputs = [...hashes].map(([path, hash]) => [portablePath(folder, path), hash.slice(0, 16)]).sort();
  const paths = new Set([...preset.inputs, ...hashes.keys()]);
  const relative = (text: string) => (paths.has(text) ? portablePath(folder, text) : undefined);
  return { settings: withPaths(preset.written?.settings ?? {}, relative), inputs: Object.fromEntries(inputs) };
}

/** The recipe that a snapshot or a record holds, unless it has none or it is damaged. */
export function recipeIn({ settings, inputs }: Partial<Record<keyof Recipe, unknown>>): Recipe | undefined {
  if (!isObject(settings) || !isObject(inputs)) return undefined;
  return Object.values(inputs).every((hash) => typeof hash === "string") ? ({ settings, inputs } as Recipe) : undefined;
}

/** An old recipe, in which a file that has only moved has the path that it has `now`. */
export function withMovesFollowed(old: Recipe, now: Recipe): Recipe {
  const byHash = new Map(Object.entries(now.inputs).map(([path, hash]) => [hash, path]));
  const movedTo = (path: string) => (Object.hasOwn(now.inputs, path) ? undefined : byHash.get(old.inputs[path]));
  const inputs = Object.entries(old.inputs).map(([path, hash]) => [movedTo(path) ?? path, hash]);
  return { settings: withPaths(old.settings, movedTo), inputs: Object.fromEntries(inputs) };
}

/** The preset that a recipe describes, over the files as they are now. */
export function loadRecipe({ settings }: Recipe, folder: string, signal?: AbortSignal): Promise<Preset> {
  return checkPreset(settings, { cwd: folder, label: "its settings", signal });
}

/** The text of a snapshot or a record. Each key, and each frame's hash, has a line of its own, so that a diff can be read. */
export function recordText(value: unknown, indent = ""): string {
  if (!isObject(value) || Object.keys(value).length === 0) return formatJson(value, indent);
  const inner = `${indent}  `;
  const textOf = (key: string, item: unknown) =>
    key === "frames" ? JSON.stringify(item, null, 2).replaceAll("\n", `\n${inner}`) : recordText(item, inner);
  const lines = Object.entries(value).flatMap(([key, item]) =>
    item === undefined ? [] : `${inner}${JSON.stringify(key)}: ${textOf(key, item)}`,
  );
  return `{\n${lines.join(",\n")}\n${indent}}`;
}
