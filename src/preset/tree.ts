// A preset before it is checked: JSON values that remember where they were written.

import { PresetError, type Problem } from "../errors.js";
import { LIMITS } from "../limits.js";
import { fold } from "../text/names.js";

export interface Origin {
  /** As messages show it. */
  readonly file: string;
  readonly line?: number;
  /** What relative paths start from. */
  readonly folder: string;
  /** Set on what the user or a program gives for this run, as against what a preset says. */
  readonly isOverride?: boolean;
  /** Set on what water-fx supplies itself: a built-in preset, or an effect's example. */
  readonly isBuiltIn?: boolean;
  /** What its positions count in. Unset for the preset itself and its overrides, which follow its `coordinates`. */
  readonly coordinates?: string;
}

export interface ObjectNode {
  readonly kind: "object";
  readonly origin: Origin;
  /** By folded key. */
  readonly entries: Map<string, { readonly key: string; readonly node: Node }>;
}

export interface ScalarNode {
  readonly kind: "scalar";
  readonly origin: Origin;
  readonly value: unknown;
  /** A string as written in a file, with lone backslashes kept. In `"art\new.png"`, `\n` is no line break. */
  readonly verbatim?: string;
}

interface ListNode {
  readonly kind: "list";
  readonly origin: Origin;
  readonly items: Node[];
}

/** A flag's value that looks like JSON. Its key decides whether it is that, or text. */
interface Ambiguous {
  readonly asText?: string;
  /** Why it is not valid JSON, if it is not. */
  readonly syntaxFault?: string;
}

export type Node = (ObjectNode | ScalarNode | ListNode) & Ambiguous;

/** Past this many, more messages help nobody, and finding their suggestions takes time. */
export const MOST_PROBLEMS = 100;

export function problemAt({ file, line }: Origin, key: string | undefined, message: string): Problem {
  return { file, ...(line === undefined ? {} : { line }), ...(key ? { key } : {}), message };
}

export function tooDeep(origin: Origin): PresetError {
  return new PresetError([problemAt(origin, undefined, `nested too deeply: the limit is ${LIMITS.nesting} levels`)]);
}

export function emptyObject(origin: Origin): ObjectNode {
  return { kind: "object", origin, entries: new Map() };
}

export function childOf(node: Node | undefined, key: string | number): Node | undefined {
  if (node?.kind === "list") return node.items[Number(key)];
  return node?.kind === "object" ? node.entries.get(fold(String(key)))?.node : undefined;
}

export function nodeAt(root: Node, key: string): Node | undefined {
  return splitKey(key).reduce<Node | undefined>(childOf, root);
}

/** An object with only the entries that pass a test, which gets each key in lower case. */
export function withEntries(object: ObjectNode, isKept: (key: string, node: Node) => boolean): ObjectNode {
  return { ...object, entries: new Map([...object.entries].filter(([key, { node }]) => isKept(key, node))) };
}

/** `a.b[0].c` and `a.b.0.c` are both a, b, 0, c. */
export function splitKey(key: string): string[] {
  return key.replace(/\[(\d+)\]/g, ".$1").split(".");
}

export function joinKey(parent: string, key: string | number): string {
  return /^\d+$/.test(String(key)) ? `${parent}[${key}]` : parent === "" ? String(key) : `${parent}.${key}`;
}

/** Adds a key to an object, unless it is there already in any letter case. */
export function addEntry(object: ObjectNode, key: string, node: Node, problems: Problem[]): void {
  const earlier = object.entries.get(fold(key));
  if (earlier) {
    if (problems.length >= MOST_PROBLEMS) return;
    const where = earlier.node.origin.line === undefined ? "" : ` on line ${earlier.node.origin.line}`;
    problems.push(problemAt(node.origin, key, `duplicate key: "${earlier.key}" is already set${where}; remove one`));
  } else {
    object.entries.set(fold(key), { key, node });
  }
}

export function fromValue(value: unknown, origin: Origin, problems: Problem[], depth = 0): Node {
  if (typeof value !== "object" || value === null) return { kind: "scalar", origin, value };
  if (depth >= LIMITS.nesting) throw tooDeep(origin);
  const inner = (item: unknown) => fromValue(item, origin, problems, depth + 1);
  if (Array.isArray(value)) return { kind: "list", origin, items: Array.from(value, inner) };
  const object = emptyObject(origin);
  for (const [key, item] of Object.entries(value)) if (item !== undefined) addEntry(object, key, inner(item), problems);
  return object;
}

export function toValue(node: Node): unknown {
  if (node.kind === "scalar") return node.value;
  if (node.kind === "list") return node.items.map(toValue);
  return Object.fromEntries([...node.entries.values()].map(({ key, node: child }) => [key, toValue(child)]));
}

/** Ties the positions in a tree to these coordinates, unless they are tied already. */
export function withCoordinates(node: Node, coordinates: string): Node {
  const origin = { coordinates, ...node.origin };
  if (node.kind === "scalar") return { ...node, origin };
  if (node.kind === "list")
    return { ...node, origin, items: node.items.map((item) => withCoordinates(item, coordinates)) };
  const entries = [...node.entries].map(
    ([folded, entry]) => [folded, { ...entry, node: withCoordinates(entry.node, coordinates) }] as const,
  );
  return { ...node, origin, entries: new Map(entries) };
}

/** Objects merge; anything else replaces. */
export function merge(base: Node | undefined, over: Node): Node {
  if (base?.kind !== "object" || over.kind !== "object") return over;
  const entries = new Map(base.entries);
  for (const [folded, { key, node }] of over.entries)
    entries.set(folded, { key, node: merge(childOf(base, key), node) });
  return { ...over, entries };
}
