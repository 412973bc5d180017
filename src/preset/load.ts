import { realpathSync } from "node:fs";
import { basename, dirname, extname, resolve } from "node:path";
import { loadEffect } from "../effects/registry.js";
import { InputError, PresetError, type Problem } from "../errors.js";
import { LIMITS } from "../limits.js";
import { decodeText } from "../text/decode.js";
import { displayPath, readText, tooLarge } from "../text/files.js";
import { checkDraft, effectNameIn } from "./check.js";
import { pathFault } from "./leaves.js";
import { parseJson } from "./parse.js";
import { findPreset, missingPreset } from "./paths.js";
import type { Preset } from "./preset.js";
import { childOf, fromValue, merge, type Node, type Origin, problemAt, splitKey, tooDeep, withValue } from "./tree.js";

export interface LoadOptions {
  /** Values that win over the preset's, by key: `{ frames: 50, "params.light.strength": 2 }`. */
  readonly overrides?: Readonly<Record<string, unknown>>;
  /** Replaces the effect's picture. */
  readonly image?: string;
  /** What relative paths in these options, and in a preset that is not a file, start from. By default the working directory. */
  readonly cwd?: string;
  /** What messages call the overrides. */
  readonly overridesLabel?: string;
}

export interface CheckOptions extends LoadOptions {
  /** What messages call the preset. */
  readonly label?: string;
}

/** What builds up as a preset and its ancestors are read. */
interface Reader {
  readonly sources: string[];
  readonly problems: Problem[];
  readonly warnings: string[];
}

function readFile(path: string, reader: Reader): Node {
  const text = readText(path, (message) => reader.warnings.push(message));
  reader.sources.push(path);
  return inherit(parseJson(text, { file: displayPath(path), line: 1, folder: dirname(path) }, reader.problems), reader);
}

function inherit(node: Node, reader: Reader): Node {
  const parent = childOf(node, "extends");
  if (parent?.kind !== "scalar" || !["string", "number"].includes(typeof parent.value)) return node;
  const refuse = (message: string) =>
    new PresetError([...reader.problems, problemAt(parent.origin, "extends", message)]);
  const reference = parent.verbatim ?? String(parent.value);
  const fault = pathFault(reference);
  if (fault) throw refuse(fault);
  const path = findPreset(reference, parent.origin.folder);
  if (!path) throw refuse(`"${reference}": ${missingPreset(reference, parent.origin.folder)}`);
  if (reader.sources.some((source) => realpathSync(source) === realpathSync(path))) {
    throw refuse(`a cycle: ${[...reader.sources, path].map(displayPath).join(" extends ")}`);
  }
  if (reader.sources.length > LIMITS.extendsDepth)
    throw refuse(`the chain is too long: the limit is ${LIMITS.extendsDepth}`);
  const base = readFile(path, reader);
  if (base.kind !== "object") throw refuse(`${displayPath(path)} does not hold an object`);
  return merge(base, node);
}

function override(root: Node, key: string, value: unknown, origin: Origin, problems: Problem[]): Node {
  const path = splitKey(key);
  if (path.length > LIMITS.nesting) throw tooDeep(origin);
  const isExtends = path[0].toLowerCase() === "extends";
  const changed = isExtends ? undefined : withValue(root, path, fromValue(value, origin, problems));
  if (!changed)
    problems.push(problemAt(origin, key, isExtends ? "only a preset can state this" : "the list has no such item"));
  return changed ?? root;
}

async function finish(read: (reader: Reader) => Node, name: string | undefined, options: LoadOptions): Promise<Preset> {
  const reader: Reader = { sources: [], problems: [], warnings: [] };
  const origin = { file: options.overridesLabel ?? "overrides", folder: resolve(options.cwd ?? "") };
  let root = read(reader);
  if (root.kind !== "object") {
    throw new PresetError([problemAt(root.origin, undefined, 'a preset is an object, such as { "effect": "ripple" }')]);
  }
  for (const [key, value] of Object.entries(options.overrides ?? {})) {
    if (value !== undefined) root = override(root, key, value, origin, reader.problems);
  }
  const effect = effectNameIn(root);
  if (effect && options.image !== undefined) {
    const { pictureKey } = await loadEffect(effect);
    if (pictureKey) root = override(root, `params.${pictureKey}`, options.image, origin, reader.problems);
    else reader.problems.push(problemAt(origin, "image", `${effect} has no single picture; set a key of its params`));
  }
  return checkDraft({ ...reader, root, name });
}

export function presetName(path: string): string {
  return basename(path, extname(path));
}

/** Reads and checks a preset file, or a built-in preset by name. */
export async function loadPreset(reference: string, options: LoadOptions = {}): Promise<Preset> {
  const folder = resolve(options.cwd ?? "");
  const path = findPreset(reference, folder);
  if (!path) throw new InputError(reference, missingPreset(reference, folder));
  return finish((reader) => readFile(path, reader), presetName(path), options);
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
