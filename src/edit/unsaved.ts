// The page's unsaved changes, as the texts that lead from the file's to the page's. Most changes are folded into one. The
// removal of an item stays apart, since together with an addition it would look like an edit of that item.

import { merged, type Winner } from "./merge.js";
import { valuesIn } from "./text-edit.js";

/** One step of the history, from one text to another. */
export interface Edit {
  readonly before: string;
  readonly after: string;
}

export interface Unsaved {
  /** The file's text. */
  readonly base: string;
  /** Each with the step that made it. */
  readonly removals: readonly (Edit & { readonly step: Edit })[];
  readonly text: string;
}

function itemsIn(value: unknown): number {
  const parts = typeof value === "object" && value !== null ? Object.values(value) : [];
  return parts.reduce((sum: number, part) => sum + itemsIn(part), Array.isArray(value) ? value.length : 0);
}

export const removesItems = (before: string, after: string) => itemsIn(valuesIn(after)) < itemsIn(valuesIn(before));

export const noChanges = (text: string): Unsaved => ({ base: text, removals: [], text });

/** `undone` is the step that this one takes back, if any. */
export function changedTo(
  { base, removals, text: before }: Unsaved,
  after: string,
  step: Edit,
  undone?: Edit,
): Unsaved {
  if (after === base) return noChanges(base);
  // Whatever came after the step that is taken back has been taken back already.
  const index = removals.findIndex((removal) => removal.step === undone);
  const others = index < 0 ? removals : removals.slice(0, index);
  return { base, removals: removesItems(before, after) ? [...others, { before, after, step }] : others, text: after };
}

/** The same changes, laid over another text of the file. */
export function rebased(unsaved: Unsaved, base: string, winner: Winner): Unsaved {
  let reached = { old: unsaved.base, text: base };
  const replayTo = (old: string) => {
    reached = { old, text: merged(reached.text, reached.old, old, winner) };
    return reached.text;
  };
  const removals = unsaved.removals.map(({ before, after, step }) => ({
    before: replayTo(before),
    after: replayTo(after),
    step,
  }));
  return { base, removals, text: replayTo(unsaved.text) };
}
