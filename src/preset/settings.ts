// A preset's settings are what the user wrote, with their own `extends` chain and the overrides merged in. They are in
// the one spelling that the schema takes, with sorted keys. A built-in preset stays a name.

import type { Schema } from "../schema/fields.js";
import { findName } from "../text/names.js";
import { builtinPresetReference } from "./paths.js";
import type { Settings, Written } from "./preset.js";
import { joinKey, type Node } from "./tree.js";
import { isObject, written } from "./written.js";

/** These have no bearing on the frames. */
const LEFT_OUT = ["$schema", "description", "output", "extends"];

function childrenOf(node: Node): Node[] {
  if (node.kind === "object") return [...node.entries.values()].map((entry) => entry.node);
  return node.kind === "list" ? node.items : [];
}

function isUsers(node: Node): boolean {
  return !node.origin.isBuiltIn || childrenOf(node).some(isUsers);
}

/** `values` are the tree's, as `normalise` gives them. */
export function writtenIn(root: Node, values: unknown, schema: Schema, sources: readonly string[]): Written {
  const places: Record<string, Written["places"][string]> = {};
  // A list replaces the one that it inherits, so it is kept whole.
  const pick = (node: Node, value: unknown, key: string, isInList: boolean): unknown => {
    if (node.kind === "list" && Array.isArray(value))
      return value.map((item, index) => pick(node.items[index], item, joinKey(key, index), true));
    if (node.kind !== "object" || !isObject(value)) return value;
    const entries = [...node.entries.values()].flatMap((entry) => {
      const name = findName(entry.key, Object.keys(value));
      if (name === undefined || !(isInList || isUsers(entry.node)) || (key === "" && LEFT_OUT.includes(name)))
        return [];
      const { file, line, isBuiltIn } = entry.node.origin;
      if (!isBuiltIn) places[joinKey(key, name)] = { file, line };
      return [[name, pick(entry.node, value[name], joinKey(key, name), isInList)] as const];
    });
    return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
  };
  const base = sources.map(builtinPresetReference).find(Boolean);
  const own = written(schema, pick(root, values, "", false), undefined) as Settings;
  return { settings: { ...(base && { extends: base }), ...own }, places };
}
