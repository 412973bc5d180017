// Tells whose key it is, where a preset uses one that belongs to another effect.

import { EFFECT_NAMES, loadEffect } from "../effects/registry.js";
import type { Problem } from "../errors.js";
import { keysOf } from "../schema/reference.js";
import { joinOr } from "../schema/shape.js";
import { fold } from "../text/names.js";

/** The effects that have this key of `params`, or a group of that name. */
async function ownersOf(key: string): Promise<string[]> {
  const effects = await Promise.all(EFFECT_NAMES.map(loadEffect));
  const isIt = (own: string) => `${fold(own)}.`.startsWith(`${fold(key)}.`);
  return EFFECT_NAMES.filter((_, index) => keysOf(effects[index].params).some((row) => isIt(row.key)));
}

/** The same problem. If it is an unknown key that other effects have, it names them. */
export async function withOwners(problem: Problem): Promise<Problem> {
  const [, head, rest] = /^(unknown (?:key|parameter)(?: \(.*?\))?)(.*)$/s.exec(problem.message) ?? [];
  // A key that only stands outside `params` has its hint already.
  if (!head || head.includes('"params.')) return problem;
  const owners = await ownersOf((problem.key ?? "").replace(/^(post\[\d+\]\.)?(keyframes\.)?(params\.)?/i, ""));
  return owners.length === 0 ? problem : { ...problem, message: `${head}; it is a key of ${joinOr(owners)}${rest}` };
}
