// The rules by which a value is laid over a preset's tree, whether it comes from a flag, a program or the editor.

import type { Effect } from "../effects/effect.js";
import type { Problem } from "../errors.js";
import { LIMITS } from "../limits.js";
import type { Schema } from "../schema/fields.js";
import { optionsByTag, shapeOf } from "../schema/shape.js";
import { findName, fold } from "../text/names.js";
import { FlagValue } from "./flag-values.js";
import { type Findings, normalise } from "./normalise.js";
import {
  childOf,
  emptyObject,
  fromValue,
  merge,
  type Node,
  type Origin,
  problemAt,
  splitKey,
  tooDeep,
  withEntries,
} from "./tree.js";

/** The keys that say what kind of item a splash or a pass is. */
const TAGS = ["type", "effect"];

const isIndex = (step: string) => /^\d+$/.test(step);

function isOtherKind(item: Node | undefined, value: Node): boolean {
  return TAGS.some((tag) => {
    const [was, is] = [childOf(item, tag), childOf(value, tag)];
    return was?.kind === "scalar" && is?.kind === "scalar" && fold(String(was.value)) !== fold(String(is.value));
  });
}

/** A copy of `root` with `value` merged in at `path`, or undefined where the path runs past the end of a list. */
function withValue(root: Node | undefined, path: readonly string[], value: Node): Node | undefined {
  if (path.length === 0) return merge(root, value);
  const [key, ...rest] = path;
  const isItem = root?.kind === "list" && isIndex(key);
  const replaces = isItem && rest.length === 0 && isOtherKind(childOf(root, key), value);
  const child = replaces ? value : withValue(childOf(root, key), rest, value);
  if (!child) return undefined;
  if (isItem) {
    return Number(key) > root.items.length
      ? undefined
      : { ...root, items: root.items.toSpliced(Number(key), 1, child) };
  }
  const object = root?.kind === "object" ? root : emptyObject(value.origin);
  return { ...object, entries: new Map(object.entries).set(fold(key), { key, node: child }) };
}

export function overrideNode(value: unknown, origin: Origin, problems: Problem[]): Node {
  return value instanceof FlagValue ? value.toNode(origin) : fromValue(value, origin, problems);
}

function override(root: Node, key: string, value: unknown, origin: Origin, problems: Problem[]): Node {
  const path = splitKey(key);
  if (path.length > LIMITS.nesting) throw tooDeep(origin);
  const isExtends = fold(path[0]) === "extends";
  const node = overrideNode(value, origin, problems);
  const changed = isExtends ? undefined : withValue(root, path, node);
  const fault = isExtends ? "only a preset can state this" : "the list has no such item; set the whole list";
  if (!changed) problems.push(problemAt(origin, key, fault));
  return changed ?? root;
}

const LENGTH_KEYS = ["frames", "duration"];

/** Either key for the length takes the place of both. `keys` are about to be laid over `base`. */
export function withoutOtherLength(base: Node, keys: Iterable<string>): Node {
  if (base.kind !== "object" || ![...keys].some((key) => LENGTH_KEYS.includes(fold(key)))) return base;
  return withEntries(base, (key) => !LENGTH_KEYS.includes(key));
}

/** The path of the first list that `key` reaches into and that the preset does not state, if there is one. */
export function implicitList(root: Node, key: string): string[] | undefined {
  const path = splitKey(key);
  let node: Node | undefined = root;
  for (const [depth, step] of path.entries()) {
    if (!node && isIndex(step)) return path.slice(0, depth);
    node = childOf(node, step);
  }
  return undefined;
}

/** States the list at `path` as `defaults` has it, or as an empty one, so that one item of it can be set. */
function withDefaultList(root: Node, path: readonly string[], defaults: unknown, origin: Origin): Node {
  const list = path.reduce<Node | undefined>(childOf, fromValue(defaults, origin, []));
  // A record such as `textures` has numbers for keys, and is no list.
  return list && list.kind !== "list" ? root : (withValue(root, path, list ?? fromValue([], origin, [])) ?? root);
}

/** After `key` has set the `type` of an item of `params`, drops the keys of its old type that the new one refuses. */
function withoutMisfits(root: Node, key: string, params: Schema): Node {
  const [top, listKey = "", index, tag = "", ...deeper] = splitKey(key).map(fold);
  const list = childOf(childOf(root, top), listKey);
  const item = childOf(list, index);
  const items = shapeOf(params).entries[listKey] && shapeOf(shapeOf(params).entries[listKey]).item;
  const type = childOf(item, tag);
  if (top !== "params" || deeper.length > 0 || !items || shapeOf(items).tag !== tag) return root;
  if (list?.kind !== "list" || item?.kind !== "object" || type?.kind !== "scalar") return root;
  const option = optionsByTag(shapeOf(items)).get(fold(String(type.value)));
  if (!option) return root;
  const fits = (name: string, node: Node) => {
    const known = findName(name, Object.keys(shapeOf(option).entries));
    const findings: Findings = { problems: [], files: [] };
    if (known) normalise(node, shapeOf(option).entries[known], name, findings);
    return known !== undefined && findings.problems.length === 0;
  };
  const entries = new Map(
    [...item.entries].filter(([name, { node }]) => node.origin === type.origin || fits(name, node)),
  );
  return (
    withValue(root, [top, listKey], { ...list, items: list.items.with(Number(index), { ...item, entries }) }) ?? root
  );
}

export type Overrides = readonly (readonly [key: string, value: unknown])[];

export interface OverrideContext {
  readonly origin: Origin;
  readonly problems: Problem[];
  readonly effect: Effect | undefined;
  /** The preset's values with all their defaults, from which a list is stated before one of its items is set. */
  readonly defaults?: unknown;
}

export function withOverrides(base: Node, overrides: Overrides, context: OverrideContext): Node {
  const { origin, problems, effect, defaults } = context;
  const keys = overrides.map(([key]) => key);
  let root = withoutOtherLength(base, keys);
  for (const [key, value] of overrides) {
    const list = implicitList(root, key);
    if (list) root = withDefaultList(root, list, defaults, { ...origin, coordinates: "design" });
    root = override(root, key, value, origin, problems);
  }
  return effect ? keys.reduce((tree, key) => withoutMisfits(tree, key, effect.params), root) : root;
}

/** What `--image` or `--video` sets, or else why it cannot. A picture takes the place of a video. */
export function mediumOverrides(
  kind: "image" | "video",
  file: string,
  name: string,
  effect: Effect,
): Overrides | string {
  const takesVideo = "video" in shapeOf(effect.params).entries;
  if (kind === "video")
    return takesVideo
      ? [["params.video", file]]
      : `${name} takes no video${effect.pictureKey ? "; give it a still picture with --image" : ""}`;
  if (!effect.pictureKey) return `${name} has no single picture; set a key of its params`;
  return [...(takesVideo ? [["params.video", false] as const] : []), [`params.${effect.pictureKey}`, file]];
}
