// Reports a key that a preset does not have. What is known of it is kept as data, and is put into words last, because
// finding the other effects that have such a key takes loading them all.

import { EFFECT_NAMES, loadEffect } from "../effects/registry.js";
import type { Problem } from "../errors.js";
import { keysOf } from "../schema/reference.js";
import { joinOr } from "../schema/shape.js";
import { fold } from "../text/names.js";

export interface UnknownKey {
  /** Such as `unknown key (did you mean "fps"?)`. */
  readonly head: string;
  /** What follows that, such as the keys that there are. */
  readonly tail: string;
  /** Its path from `params`, unless the head already says what was meant. */
  readonly parameter?: string;
}

export type Finding = Problem & { readonly unknown?: UnknownKey };

/** What other tools call some of a preset's keys, and ours for each. */
const OTHER_NAMES: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^(size|resolution|dimensions)$/, ["width", "height"]],
  [/^(loops?|looping|loop_?count|repeats?)$/, ["seamless", "plays"]],
  [/^(frame_?count|(num|n|total)_?frames|length)$/, ["frames"]],
  [/^(frame_?)?rate$/, ["fps"]],
];

/** A hint for a key that goes by another name here, if `names` has that one. */
export function otherNameHint(key: string, names: readonly string[]): string | undefined {
  const ours = OTHER_NAMES.find(([theirs]) => theirs.test(fold(key)))?.[1];
  return ours?.every((name) => names.includes(name)) ? ` (did you mean "${ours.join('" and "')}"?)` : undefined;
}

/** The effects that have this key of `params`, or a group of that name. */
async function ownersOf(key: string): Promise<string[]> {
  const effects = await Promise.all(EFFECT_NAMES.map(loadEffect));
  const isIt = (known: string) => `${fold(known)}.`.startsWith(`${fold(key)}.`);
  return EFFECT_NAMES.filter((_, index) => keysOf(effects[index].params).some((row) => isIt(row.key)));
}

/** A finding as it is reported. An unknown key that other effects have names them. */
export async function inWords({ unknown, ...problem }: Finding): Promise<Problem> {
  if (!unknown) return problem;
  const owners = unknown.parameter === undefined ? [] : await ownersOf(unknown.parameter);
  const aside = owners.length > 0 ? `; it is a key of ${joinOr(owners)}` : "";
  return { ...problem, message: unknown.head + aside + unknown.tail };
}
