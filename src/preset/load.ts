// Loads a preset: parses it into a tree that remembers where each value was written, merges in what it extends and the
// overrides, and checks the result. So every error can name its file and line.

import { resolve } from "node:path";
import { InputError, PresetError } from "../errors.js";
import { commandOn } from "../files/command-line.js";
import { isGameArt, mediaKindOf } from "../files/media-kind.js";
import { pathFrom, stemOf } from "../files/paths.js";
import { tooLarge } from "../files/read.js";
import { LIMITS } from "../limits.js";
import { decodeText } from "../text/decode.js";
import { PictureMemo } from "../water/mask/memo.js";
import { checkMerged } from "./check.js";
import type { PresetFile } from "./file-type.js";
import { type LoadOptions, withOptions } from "./options.js";
import { parseJson } from "./parse.js";
import { findFile, findPreset, isBuiltinPreset, missingPreset } from "./paths.js";
import { type Preset, withMemo } from "./preset.js";
import { inherit, type Reader, readTree } from "./read.js";
import { photoOfTree } from "./sidecar.js";
import { childOf, fromValue, type Node, problemAt } from "./tree.js";

export type { LoadOptions };

export interface CheckOptions extends LoadOptions {
  /** What messages call the preset. */
  readonly label?: string;
}

/** Reads a preset's tree, lays the options over it, and checks the result. */
async function finish(read: (reader: Reader) => Node, name: string | undefined, options: LoadOptions): Promise<Preset> {
  const reader: Reader = { sources: [], problems: [], warnings: [] };
  const written = read(reader);
  if (written.kind !== "object") {
    const message = 'a preset is an object, such as { "effect": "ripple" }';
    throw new PresetError([problemAt(written.origin, undefined, message)]);
  }
  const check = async (root: Node) => {
    const checker = childOf(root, "panels") ? (await import("./panels.js")).checkFigure : checkMerged;
    return checker({ ...reader, root, name }, options);
  };
  const preset = await check(await withOptions(written, options, reader.problems, check));
  const photo = name === undefined || preset.panels ? undefined : photoOfTree(reader.sources[0], written);
  return withMemo({ ...preset, ...(photo && { photo }) }, new PictureMemo());
}

/** Reads and checks a preset file, or a built-in preset by name. */
export async function loadPreset(source: string | URL, options: LoadOptions = {}): Promise<Preset> {
  const reference = pathFrom(source);
  const folder = resolve(options.cwd ?? "");
  const path = findPreset(reference, folder);
  if (!path) throw new InputError(reference, missingPreset(reference, folder));
  const kind = mediaKindOf(path);
  const advice =
    kind === "image"
      ? `\`${commandOn("init", reference)}\` writes one for it`
      : `name one, and give this with --video, as in: ${commandOn("render ripple --video", reference)}`;
  if (isGameArt(path))
    throw new InputError(
      reference,
      `this is not a preset; name one, as in: ${commandOn("render fluid --image", reference)}`,
    );
  if (kind) throw new InputError(reference, `this is not a preset; ${advice}`);
  const read = (reader: Reader) => {
    const usersFile = findFile(`${reference}.json`, folder);
    if (usersFile && usersFile !== path && isBuiltinPreset(path))
      reader.warnings.push(`"${reference}" is the built-in preset; for your own file, write ${reference}.json`);
    return readTree(path, reader);
  };
  return finish(read, stemOf(path), options);
}

/** Checks `text` as if the file at `path` held it. */
export function loadDraft(path: string, text: string, options: LoadOptions = {}): Promise<Preset> {
  return finish((reader) => readTree(path, reader, text), stemOf(path), options);
}

/** Checks a preset given as an object, as JSON text, or as the bytes of a file. */
export function checkPreset(preset: unknown, options: CheckOptions = {}): Promise<Preset> {
  const origin = { file: options.label ?? "preset", folder: resolve(options.cwd ?? "") };
  const read = (reader: Reader) => {
    if (typeof preset !== "string" && !(preset instanceof Uint8Array))
      return fromValue(preset, origin, reader.problems);
    const bytes = Buffer.from(preset);
    if (bytes.length > LIMITS.textBytes) throw tooLarge(origin.file, LIMITS.textBytes);
    const text = decodeText(bytes, origin.file, (message) => reader.warnings.push(message));
    return parseJson(text, { ...origin, line: 1 }, reader.problems);
  };
  return finish((reader) => inherit(read(reader), reader), undefined, options);
}

/** What the library's functions take in the place of a preset: a name, a path, a file URL, or a preset that is not checked yet. */
export type PresetSource = Preset | PresetFile | string | URL;

export async function presetFrom(source: PresetSource, { ffmpeg, signal }: LoadOptions): Promise<Preset> {
  if (typeof source === "string" || source instanceof URL) return loadPreset(source, { ffmpeg, signal });
  const isChecked = Array.isArray((source as Partial<Preset> | undefined)?.tracks);
  return isChecked ? (source as Preset) : checkPreset(source, { ffmpeg, signal });
}
