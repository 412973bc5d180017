// Reads a preset's file into a tree, and merges in the presets that it extends. Nothing is checked yet.

import { realpathSync } from "node:fs";
import { dirname } from "node:path";
import { PresetError, type Problem, type Warn, WaterFxError } from "../errors.js";
import { displayPath, statOf } from "../files/paths.js";
import { readPart, readText } from "../files/read.js";
import { LIMITS } from "../limits.js";
import { refuseCameraRaw } from "../pictures/camera-raw.js";
import { withoutOtherLength } from "./overrides.js";
import { parseJson } from "./parse.js";
import { findPreset, isBuiltinPreset, missingPreset } from "./paths.js";
import { coordinatesOf } from "./positions.js";
import { pathFault } from "./scalars.js";
import { childOf, merge, type Node, problemAt, withCoordinates } from "./tree.js";

/** What builds up as a preset and its ancestors are read. */
export interface Reader {
  readonly sources: string[];
  readonly problems: Problem[];
  readonly warnings: string[];
}

/** A camera's raw file has no picture's extension, so it is taken for a preset. Its error should still say what it is. */
export function readPresetText(path: string, warn: Warn): string {
  try {
    return readText(path, warn);
  } catch (error) {
    if (statOf(path)?.isFile()) refuseCameraRaw(readPart(path, 0, 65_536), displayPath(path));
    throw error;
  }
}

export function readTree(
  path: string,
  reader: Reader,
  text = readPresetText(path, (message) => reader.warnings.push(message)),
): Node {
  reader.sources.push(path);
  const origin = { file: displayPath(path), line: 1, folder: dirname(path), isBuiltIn: isBuiltinPreset(path) };
  return inherit(parseJson(text, origin, reader.problems), reader);
}

export function inherit(node: Node, reader: Reader): Node {
  const parent = childOf(node, "extends");
  if (node.kind !== "object" || parent?.kind !== "scalar" || !["string", "number"].includes(typeof parent.value))
    return node;
  const refuse = (message: string) =>
    new PresetError([...reader.problems, problemAt(parent.origin, "extends", message)]);
  const reference = parent.verbatim ?? String(parent.value);
  const fault = pathFault(reference, parent.origin);
  if (fault) throw refuse(fault);
  const path = findPreset(reference, parent.origin.folder, reader.sources.at(-1));
  if (!path) throw refuse(`"${reference}": ${missingPreset(reference, parent.origin.folder)}`);
  if (reader.sources.some((source) => statOf(source) && realpathSync(source) === realpathSync(path))) {
    throw refuse(`a cycle: ${[...reader.sources, path].map(displayPath).join(" extends ")}`);
  }
  if (reader.sources.length > LIMITS.extendsDepth)
    throw refuse(`the chain is too long: the limit is ${LIMITS.extendsDepth}`);
  const base = readTree(path, reader);
  if (base.kind !== "object") throw refuse(`${displayPath(path)} does not hold an object`);
  return merge(withoutOtherLength(withCoordinates(base, coordinatesOf(base)), node.entries.keys()), node);
}

/** The tree of a file that may be no valid preset, or of `text` in its place. Undefined where it cannot be read at all. */
export function peekAt(path: string, text?: string): Node | undefined {
  try {
    return readTree(path, { sources: [], problems: [], warnings: [] }, text);
  } catch (error) {
    if (error instanceof WaterFxError) return undefined;
    throw error;
  }
}
