// Changes one value in JSON text, and leaves every other character as it was. jsonc-parser has `modify`, but that lays
// out again the lines that it touches, and drops the comments beside a key that it removes.

import { isDeepStrictEqual } from "node:util";
import { createScanner, getNodeValue, type Node, parseTree } from "jsonc-parser";
import { UsageError } from "../errors.js";
import { isObject } from "../preset/written.js";
import { formatJson, inlineJson } from "../text/json.js";
import { fold } from "../text/names.js";
import { alignInOrder, asItem } from "./align.js";
import type { Change, Path } from "./protocol.js";

const endOf = ({ offset, length }: Node) => offset + length;
const splice = (text: string, from: number, to: number, insert = "") => text.slice(0, from) + insert + text.slice(to);
const lineStart = (text: string, offset: number) => text.lastIndexOf("\n", offset - 1) + 1;
const indentAt = (text: string, offset: number) => /^[ \t]*/.exec(text.slice(lineStart(text, offset)))?.[0] ?? "";

/** Keys are matched as a preset's are, in any letter case. */
export function childOf(node: Node | undefined, step: string | number): Node | undefined {
  if (node?.type === "array") return node.children?.[Number(step)];
  const matches = ({ children }: Node) => fold(String(children?.[0].value)) === fold(String(step));
  return node?.type === "object" ? node.children?.find(matches)?.children?.[1] : undefined;
}

export const treeOf = (text: string) => parseTree(text, [], { allowTrailingComma: true });

/** `getNodeValue` makes objects with no prototype, which would never equal ordinary ones. */
export const valueIn = (node: Node): unknown => JSON.parse(JSON.stringify(getNodeValue(node)));

const lineEndOf = (text: string) => (text.includes("\r\n") ? "\r\n" : "\n");

/** Returns a function that gives the value that `text` states at a path, if any. */
export function explicitIn(text: string): (path: Path) => unknown {
  const root = treeOf(text);
  return (path) => {
    const node = path.reduce(childOf, root);
    return node && valueIn(node);
  };
}

export const valuesIn = (text: string): unknown => explicitIn(text)([]);

/** The offset of the comma that follows a node, past any comments. */
function commaAfter(text: string, node: Node): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(endOf(node));
  scanner.scan();
  return text[scanner.getTokenOffset()] === "," ? scanner.getTokenOffset() : undefined;
}

const COMMENT = /\/\/[^\r\n]*|\/\*.*?\*\//gs;
const REST_OF_LINE = new RegExp(`^(?:[ \\t,]|${COMMENT.source})*?(?=\\r?\\n)`, "s");

/** The comments in some JSON text. What only looks like one within a string does not count. */
export function commentsIn(source: string): string[] {
  return (
    source.match(new RegExp(`"(?:[^"\\\\]|\\\\.)*"|${COMMENT.source}`, "gs"))?.filter((token) => token[0] === "/") ?? []
  );
}

/** Where what follows an item stops being its own: at the end of its line, or at its comma if another item shares that line. */
function tailEnd(text: string, list: Node, index: number): number {
  const items = list.children ?? [];
  const start = index < 0 ? list.offset + 1 : endOf(items[index]);
  const gap = text.slice(start, items[index + 1]?.offset ?? endOf(list) - 1);
  const comma = index < 0 ? undefined : commaAfter(text, items[index]);
  const onLine = REST_OF_LINE.exec(gap)?.[0].length;
  if (onLine !== undefined) return start + onLine;
  return index < 0 ? start : comma === undefined ? start + gap.length : comma + 1;
}

/** An item of a list as it is written, with the comments that stand before it and after it. */
export interface WrittenItem {
  readonly source: string;
  readonly leading?: readonly string[];
  readonly trailing?: readonly string[];
}

export function writtenItem(text: string, list: Node, index: number): Required<WrittenItem> {
  const item = (list.children ?? [])[index];
  return {
    source: text.slice(item.offset, endOf(item)),
    leading: text.slice(tailEnd(text, list, index - 1), item.offset).match(COMMENT) ?? [],
    trailing: text.slice(endOf(item), tailEnd(text, list, index)).match(COMMENT) ?? [],
  };
}

/** An item's comments go with it, since they would otherwise seem to be about the next. */
function withoutComments(text: string, list: Node, index: number): string {
  const item = (list.children ?? [])[index];
  const [start, end] = [tailEnd(text, list, index - 1), tailEnd(text, list, index)];
  const head = text.slice(start, item.offset).replace(new RegExp(`(?:${COMMENT.source})\\s*`, "gs"), "");
  const tail = text.slice(endOf(item), end).replace(new RegExp(`[ \\t]*(?:${COMMENT.source})`, "gs"), "");
  return splice(text, start, end, head + text.slice(item.offset, endOf(item)) + tail);
}

const nodeIn = (text: string, path: Path) => path.reduce(childOf, treeOf(text)) as Node;

/** Sets a value that is given as it should be written. */
export function withSource(text: string, path: Path, source: string): string {
  const marked = withChange(text, { path, value: null });
  const node = nodeIn(marked, path);
  return splice(marked, node.offset, endOf(node), source.replace(/\r?\n/g, lineEndOf(text)));
}

/** Puts an item into the list at `path`, before the one that has this index. */
export function withItem(
  text: string,
  path: Path,
  index: number,
  { source, leading = [], trailing = [] }: WrittenItem,
): string {
  const list = nodeIn(text, path);
  const start = index < (list.children?.length ?? 0) ? tailEnd(text, list, index - 1) : undefined;
  const [space] = /^\s*/.exec(text.slice(start)) ?? [""];
  const marked =
    start === undefined ? append(text, list, index, 0) : splice(text, start, start, space ? `${space}0,` : "0, ");
  const node = nodeIn(marked, [...path, index]);
  const newLine = lineEndOf(text) + indentAt(marked, node.offset);
  const end = (commaAfter(marked, node) ?? node.offset) + 1;
  const isAlone =
    marked.slice(lineStart(marked, node.offset), node.offset).trim() === "" && /^\r?\n/.test(marked.slice(end));
  // An item with comments gets a line of its own, on which they cannot be taken for a neighbour's.
  const apart = isAlone || leading.length + trailing.length === 0 ? "" : newLine;
  const before = apart + leading.map((comment) => comment + newLine).join("");
  const after = marked.slice(endOf(node), end) + trailing.map((comment) => ` ${comment}`).join("") + apart;
  return splice(marked, node.offset, end, before + source + after);
}

function laidOut(value: unknown, text: string, indent: string): string {
  const step = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  return formatJson(value, indent, step).replaceAll("\n", lineEndOf(text));
}

/** Adds a last key or item, on a line of its own if the others have theirs. */
function append(text: string, parent: Node, step: string | number, value: unknown): string {
  const key = parent.type === "object" ? `${JSON.stringify(step)}: ` : "";
  const last = parent.children?.at(-1);
  const close = endOf(parent) - 1;
  if (!last && text.slice(parent.offset + 1, close).trim() === "") {
    const whole = parent.type === "object" ? { [step]: value } : [value];
    return splice(text, parent.offset, close + 1, laidOut(whole, text, indentAt(text, parent.offset)));
  }
  const hasComma = last !== undefined && commaAfter(text, last) !== undefined;
  const end = text.slice(0, close).trimEnd().length;
  const indent = last ? indentAt(text, last.offset) : `${indentAt(text, parent.offset)}  `;
  const entry = text.slice(end, close).includes("\n")
    ? `${lineEndOf(text)}${indent}${key}${laidOut(value, text, indent)}`
    : ` ${key}${inlineJson(value)}`;
  const added = splice(text, end, end, entry + (hasComma ? "," : ""));
  return last && !hasComma ? splice(added, endOf(last), endOf(last), ",") : added;
}

/** Removes a key or an item with one comma, and its line if nothing else is on it. */
function remove(text: string, entry: Node): string {
  const siblings = entry.parent?.children ?? [];
  const before = siblings[siblings.indexOf(entry) - 1];
  const trailingComma = commaAfter(text, entry);
  const rest = trailingComma === undefined ? text : splice(text, trailingComma, trailingComma + 1);
  const line = lineStart(rest, entry.offset);
  const [after, lineEnd] = /^[ \t]*(\r?\n)?/.exec(rest.slice(endOf(entry))) ?? [""];
  const leading = rest.slice(line, entry.offset);
  const removed =
    leading.trim() === "" && lineEnd
      ? splice(rest, line, endOf(entry) + after.length)
      : before && leading.trim() !== ""
        ? splice(rest, line + leading.trimEnd().length, endOf(entry))
        : splice(rest, entry.offset, endOf(entry) + (lineEnd ? 0 : after.length));
  const dangling = trailingComma === undefined && before ? commaAfter(text, before) : undefined;
  return dangling === undefined ? removed : splice(removed, dangling, dangling + 1);
}

export function withChange(text: string, { path, value }: Change): string {
  let node = treeOf(text);
  if (node?.type !== "object") throw new UsageError("the file does not hold an object");
  for (const [depth, step] of path.entries()) {
    const child = childOf(node, step);
    if (child) {
      node = child;
      continue;
    }
    if (value === undefined) return text;
    const wrapped = path.slice(depth + 1).reduceRight((inner, key) => ({ [key]: inner }), value);
    if (node.type === "object" || node.type === "array") return append(text, node, step, wrapped);
    return splice(text, node.offset, endOf(node), inlineJson({ [step]: wrapped }));
  }
  if (value === undefined && node.parent?.type === "array") {
    const bare = withoutComments(text, node.parent, Number(path.at(-1)));
    return remove(bare, nodeIn(bare, path));
  }
  if (value === undefined) return remove(text, node.parent ?? node);
  const old = valueIn(node);
  if (isDeepStrictEqual(old, value)) return text;

  // Lists and objects are changed part by part, which keeps the comments inside them.
  const withPart = (so: string, step: string | number, part: unknown) =>
    withChange(so, { path: [...path, step], value: part });
  if (Array.isArray(old) && Array.isArray(value)) {
    const places = alignInOrder(old.map(asItem), value.map(asItem));
    const cut = places.reduceRight(
      (so: string, place, index) => (place === undefined ? withPart(so, index, undefined) : so),
      text,
    );
    return value.reduce((so: string, part, index) => {
      if (places.includes(index) && isDeepStrictEqual(part, old[places.indexOf(index)])) return so;
      const isInside = !places.includes(index) && places.some((place = -1) => place > index);
      return withPart(isInside ? withItem(so, path, index, { source: "null" }) : so, index, part);
    }, cut);
  }
  if (isObject(old) && isObject(value))
    return Object.keys({ ...old, ...value }).reduce((so, key) => withPart(so, key, value[key]), text);
  return splice(text, node.offset, endOf(node), laidOut(value, text, indentAt(text, node.offset)));
}
