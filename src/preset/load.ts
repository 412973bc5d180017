// Loads a preset: parses it into a tree that remembers where each value was written, merges in what it extends and the
// overrides, and checks the result. So every error can name its file and line.

import { resolve } from "node:path";
import { EFFECT_NAMES, loadEffect } from "../effects/registry.js";
import { InputError, PresetError } from "../errors.js";
import { commandOn } from "../files/command-line.js";
import { mediaKindOf } from "../files/media-kind.js";
import { pathFrom, stemOf } from "../files/paths.js";
import { tooLarge } from "../files/read.js";
import { LIMITS } from "../limits.js";
import { decodeText } from "../text/decode.js";
import { findName, fold } from "../text/names.js";
import { checkMerged } from "./check.js";
import { effectNameIn } from "./check-values.js";
import { withDefaults, withExample } from "./defaults.js";
import type { PresetFile } from "./file-type.js";
import { implicitList, mediumOverrides, withOverrides } from "./overrides.js";
import { parseJson } from "./parse.js";
import { findFile, findPreset, isBuiltinPreset, missingPreset } from "./paths.js";
import type { Preset } from "./preset.js";
import { inherit, type Reader, readTree } from "./read.js";
import { photoOfTree } from "./sidecar.js";
import { fromValue, type Node, problemAt } from "./tree.js";

export interface LoadOptions {
  /** Values that win over the preset's, by key: `{ frames: 50, "params.light.strength": 2 }`. */
  readonly overrides?: Readonly<Record<string, unknown>>;
  /** Replaces the effect's picture. */
  readonly image?: string;
  /** Replaces it with a video. */
  readonly video?: string;
  /** The ffmpeg that reads a video. */
  readonly ffmpeg?: string;
  /** Stops the examination of a long video with an `AbortError`. */
  readonly signal?: AbortSignal;
  /** What relative paths in these options, and in a preset that is not a file, start from. By default the working directory. */
  readonly cwd?: string;
  /** What messages call the overrides. */
  readonly overridesLabel?: string;
}

export interface CheckOptions extends LoadOptions {
  /** What messages call the preset. */
  readonly label?: string;
}

async function finish(read: (reader: Reader) => Node, name: string | undefined, options: LoadOptions): Promise<Preset> {
  const reader: Reader = { sources: [], problems: [], warnings: [] };
  const origin = { file: options.overridesLabel ?? "overrides", folder: resolve(options.cwd ?? ""), isOverride: true };
  let root = read(reader);
  if (root.kind !== "object") {
    throw new PresetError([problemAt(root.origin, undefined, 'a preset is an object, such as { "effect": "ripple" }')]);
  }
  const photo = name === undefined ? undefined : photoOfTree(reader.sources[0], root);
  const check = () => checkMerged({ ...reader, root, name }, options);
  const overrides = Object.entries(options.overrides ?? {}).filter(([, value]) => value !== undefined);
  const named = overrides.findLast(([key]) => fold(key) === "effect");
  const effectName = named ? findName(String(named[1]), EFFECT_NAMES) : effectNameIn(root);
  const effect = effectName && (await loadEffect(effectName));
  const context = { origin, problems: reader.problems, effect };

  // An item of a default list is set last, since that list can depend on every other value.
  const last = overrides.filter(([key]) => implicitList(root, key));
  root = withOverrides(
    root,
    overrides.filter((override) => !last.includes(override)),
    context,
  );

  const { image, video } = options;
  const file = video ?? image;
  if (effect && file !== undefined) {
    const kind = video === undefined ? "image" : "video";
    const hasBoth = video !== undefined && image !== undefined;
    const medium = hasBoth ? "give an image or a video, not both" : mediumOverrides(kind, file, effectName, effect);
    if (typeof medium === "string") reader.problems.push(problemAt(origin, kind, medium));
    else root = withOverrides(root, medium, context);
  }
  if (effect) root = withExample(root, effect);
  for (const override of last) {
    const defaults = implicitList(root, override[0]) && (await withDefaults(await check()));
    root = withOverrides(root, [override], { ...context, defaults });
  }
  return { ...(await check()), ...(photo && { photo }) };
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
