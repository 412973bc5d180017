// Finds which item of a list has become which. An item has no id, so it is known by its value and its comments.

import { isObject } from "../preset/written.js";

export interface Item {
  readonly value: unknown;
  readonly comments?: string;
}

export const asItem = (value: unknown): Item => ({ value });

/** Comparing each changed item with every other stops at this many pairs. */
const MOST_PAIRS = 40_000;

function leavesOf(value: unknown, path = ""): string[] {
  if (typeof value !== "object" || value === null) return [`${path}=${JSON.stringify(value)}`];
  return Object.entries(value)
    .flatMap(([key, inner]) => leavesOf(inner, `${path}.${key}`))
    .sort();
}

const typeOf = ({ value }: Item) => (isObject(value) ? (value.type ?? value.effect) : undefined);

/** For each item of `before`, its index in `after`, or undefined if it is gone. */
export function align(before: readonly Item[], after: readonly Item[]): (number | undefined)[] {
  const places: (number | undefined)[] = before.map(() => undefined);
  const taken = new Set<number>();
  const pair = (from: number, to: number | undefined) => {
    if (to === undefined || places[from] !== undefined || taken.has(to)) return;
    places[from] = to;
    taken.add(to);
  };
  const pairBy = (keyOf: (item: Item, index: number) => string | undefined) => {
    const free = new Map<string | undefined, number[]>();
    for (const [index, item] of after.entries())
      if (!taken.has(index)) free.set(keyOf(item, index), [...(free.get(keyOf(item, index)) ?? []), index]);
    for (const [index, item] of before.entries())
      if (places[index] === undefined && keyOf(item, index)) pair(index, free.get(keyOf(item, index))?.shift());
  };
  pairBy(({ value, comments }, index) =>
    before.length === after.length ? `${index} ${leavesOf(value)} ${comments ?? ""}` : undefined,
  );
  pairBy(({ value, comments }) => `${leavesOf(value)} ${comments ?? ""}`);
  pairBy(({ comments }) => comments);
  pairBy(({ value }) => `=${leavesOf(value)}`);

  // What is left has been edited, if it is mostly the same or follows the same item.
  const lost = [...before.keys()].filter((index) => places[index] === undefined);
  const found = [...after.keys()].filter((index) => !taken.has(index));
  const candidates = (lost.length * found.length > MOST_PAIRS ? [] : lost).flatMap((from) => {
    const leaves = leavesOf(before[from].value);
    const follows = places.slice(0, from).findLast((place) => place !== undefined) ?? -1;
    return found.flatMap((to) => {
      const others = new Set(leavesOf(after[to].value));
      const likeness = leaves.filter((leaf) => others.has(leaf)).length / Math.max(1, leaves.length);
      const isInPlace =
        to > follows && found.filter((other) => other > follows && other < to).length === to - follows - 1;
      const isPossible =
        likeness > 0.5 || (isInPlace && (lost.length === found.length || typeOf(before[from]) === typeOf(after[to])));
      return isPossible ? { from, to, likeness } : [];
    });
  });
  for (const { from, to } of candidates.sort((a, b) => b.likeness - a.likeness)) pair(from, to);
  return places;
}

/** The same, where an item that has moved up past another counts as gone, and as new in its place. */
export function alignInOrder(before: readonly Item[], after: readonly Item[]): (number | undefined)[] {
  let last = -1;
  return align(before, after).map((place) => {
    if (place === undefined || place < last) return undefined;
    last = place;
    return place;
  });
}
