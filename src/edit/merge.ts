// Applies the difference between two texts of a preset to a third, leaf by leaf. It serves to lay the page's changes over a
// file that has been edited by hand, and to undo one change among such edits.

import { isDeepStrictEqual } from "node:util";
import type { Node } from "jsonc-parser";
import { isObject } from "../preset/written.js";
import { fold } from "../text/names.js";
import { align, asItem } from "./align.js";
import type { Path } from "./protocol.js";
import {
  childOf,
  commentsIn,
  explicitIn,
  treeOf,
  valueIn,
  withChange,
  withItem,
  withSource,
  writtenItem,
} from "./text-edit.js";

/** Whose value holds where both have changed the same leaf. */
export type Winner = "page" | "file";

const isSame = (a: Node | undefined, b: Node | undefined) => isDeepStrictEqual(a && valueIn(a), b && valueIn(b));

/** A list of numbers, such as a point, is one value. */
function containerOf(node: Node | undefined): "object" | "array" | undefined {
  if (node?.type === "array") return node.children?.[0]?.type === "number" ? undefined : "array";
  return node?.type === "object" ? "object" : undefined;
}

function itemsOf(text: string, list: Node | undefined) {
  return (list?.children ?? []).map((node, index) => {
    const written = writtenItem(text, list as Node, index);
    const comments = [...written.leading, ...commentsIn(written.source), ...written.trailing].join();
    return { ...written, node, value: valueIn(node), comments };
  });
}

/** `target`, with what has changed from the text `from` to the text `to`. */
export function merged(target: string, from: string, to: string, winner: Winner): string {
  if (from === to) return target;
  if (target === from) return to;
  let text = target;
  const sourceOf = (whole: string, node: Node | undefined) =>
    node ? whole.slice(node.offset, node.offset + node.length) : "";

  const mergeValue = (path: Path, was: Node | undefined, is: Node | undefined, now: Node | undefined): void => {
    if (isSame(was, is) || isSame(is, now)) return;
    const isUntouched =
      isSame(was, now) && isDeepStrictEqual(commentsIn(sourceOf(from, was)), commentsIn(sourceOf(target, now)));
    const kind = containerOf(is ?? was);
    const hasParts = kind && (now ? containerOf(now) === kind : containerOf(was) === kind) && !(isUntouched && !is);
    const old = containerOf(was) === kind ? was : undefined;
    if (hasParts && kind === "array") mergeLists(path, old, is, now);
    else if (hasParts) {
      const keys = [old, is].flatMap(
        (node) => node?.children?.map(({ children }) => String(children?.[0].value)) ?? [],
      );
      for (const key of new Map(keys.map((one) => [fold(one), one])).values())
        mergeValue([...path, key], childOf(old, key), childOf(is, key), childOf(now, key));
    } else if (isUntouched || winner === "page")
      text = is ? withSource(text, path, sourceOf(to, is)) : withChange(text, { path });
  };

  const mergeLists = (path: Path, ...lists: (Node | undefined)[]): void => {
    const [was, is, now] = [from, to, target].map((whole, index) => itemsOf(whole, lists[index]));
    const inPage = align(was, is);
    const inFile = align(was, now);
    /** For each item of the result so far, the index of the page's item that it is. */
    const result: (number | undefined)[] = now.map(() => undefined);
    const removed: number[] = [];
    for (const [index, { node, comments }] of was.entries()) {
      const [mine, theirs] = [inPage[index], inFile[index]];
      if (theirs === undefined) continue;
      result[theirs] = mine;
      if (mine !== undefined) mergeValue([...path, theirs], node, is[mine].node, now[theirs].node);
      else if (winner === "page" || (isSame(node, now[theirs].node) && comments === now[theirs].comments))
        removed.push(theirs);
    }
    for (const index of removed.sort((a, b) => b - a)) {
      text = withChange(text, { path: [...path, index] });
      result.splice(index, 1);
    }
    const addedByHand = now.filter((_, index) => !inFile.includes(index));
    for (const [index, item] of is.entries()) {
      const old = was[inPage.indexOf(index)];
      const isWanted = old
        ? winner === "page" && !isSame(old.node, item.node)
        : !addedByHand.some(({ node }) => isSame(node, item.node));
      if (!isWanted || result.includes(index)) continue;
      if (explicitIn(text)(path) === undefined) text = withChange(text, { path, value: [] });
      const next = result.findIndex((other = -1) => other > index);
      const place = next < 0 ? result.length : next;
      text = withItem(text, path, place, item);
      result.splice(place, 0, index);
    }
  };

  mergeValue([], treeOf(from), treeOf(to), treeOf(target));
  return text;
}

export interface Conflict {
  readonly path: Path;
  readonly page: unknown;
  readonly file: unknown;
}

/** The leaves and the items in which two values differ. */
export function conflictsBetween(page: unknown, file: unknown, path: Path = []): Conflict[] {
  if (isDeepStrictEqual(page, file)) return [];
  if (isObject(page) && isObject(file))
    return Object.keys({ ...page, ...file }).flatMap((key) => conflictsBetween(page[key], file[key], [...path, key]));
  if (!Array.isArray(page) || !Array.isArray(file) || typeof (page[0] ?? file[0]) === "number")
    return [{ path, page, file }];
  const places = align(page.map(asItem), file.map(asItem));
  return [
    ...page.flatMap((item, index) => conflictsBetween(item, file[places[index] ?? -1], [...path, index])),
    ...file.flatMap((item, index) =>
      places.includes(index) ? [] : { path: [...path, index], page: undefined, file: item },
    ),
  ];
}
