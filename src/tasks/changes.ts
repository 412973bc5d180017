// Compares two recipes. The terminal, `--json`, JUnit, the report and GitHub's summary all print the list that this gives.

import { resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { loadEffect } from "../effects/registry.js";
import { splitFragment } from "../files/fragment.js";
import { displayPath } from "../files/paths.js";
import { withDefaults } from "../preset/defaults.js";
import type { Preset } from "../preset/preset.js";
import { passSchemas, presetSchema } from "../preset/schema.js";
import { joinKey, splitKey } from "../preset/tree.js";
import { isObject, valueAtPath, written } from "../preset/written.js";
import { inlineJson } from "../text/json.js";
import { formatNumber, plural } from "../text/numbers.js";
import { correctionsSince, isRelease } from "./corrections.js";
import { loadRecipe, type Recipe, recipeIn, withMovesFollowed } from "./recipe.js";

/** `was` and `is` are missing where a key has no value, and where a list has too many changes to give. */
export interface Change {
  readonly kind: "setting" | "input" | "correction";
  readonly key?: string;
  readonly was?: unknown;
  readonly is?: unknown;
  /** Where a setting is written now, or the input. */
  readonly file?: string;
  readonly line?: number;
  readonly message: string;
}

interface Difference {
  readonly key: string;
  readonly was?: unknown;
  readonly is?: unknown;
  /** For a whole list, in place of the values. */
  readonly summary?: string;
}

const LONGEST_VALUE = 60;
const MOST_IN_A_LIST = 3;
const MOST_LINES = 6;

const isNested = (value: unknown): value is unknown[] =>
  Array.isArray(value) && value.some((item) => typeof item === "object");

/** Items that are the same at either end are passed over, so that one new item does not change all after it. */
function listDifferences(was: readonly unknown[], is: readonly unknown[], key: string): Difference[] {
  const shorter = Math.min(was.length, is.length);
  let start = 0;
  let end = 0;
  while (start < shorter && isDeepStrictEqual(was[start], is[start])) start++;
  while (start + end < shorter && isDeepStrictEqual(was.at(-1 - end), is.at(-1 - end))) end++;
  const [before, after] = [was, is].map((list) => list.slice(start, list.length - end));
  const found = Array.from({ length: Math.max(before.length, after.length) }, (_, index) =>
    differences(before[index], after[index], joinKey(key, start + index)),
  );
  if (found.flat().length <= MOST_IN_A_LIST) return found.flat();
  const summary =
    was.length === is.length
      ? `has changed in ${formatNumber(found.filter(({ length }) => length > 0).length)} of ${plural(is.length, "item")}`
      : `had ${plural(was.length, "item")} and has ${formatNumber(is.length)}`;
  return [{ key, summary: `${summary}, from item ${start} on` }];
}

function differences(was: unknown, is: unknown, key: string): Difference[] {
  if (isDeepStrictEqual(was, is)) return [];
  if (Array.isArray(was) && Array.isArray(is) && [was, is].some(isNested)) return listDifferences(was, is, key);
  // A group that one side leaves out is at its defaults there. An item of a list is not.
  const [a, b] = key.endsWith("]") ? [was, is] : [was ?? {}, is ?? {}];
  if (!isObject(a) || !isObject(b) || Object.keys({ ...a, ...b }).length === 0) return [{ key, was, is }];
  return Object.keys({ ...a, ...b }).flatMap((name) => differences(a[name], b[name], joinKey(key, name)));
}

/** The value that each key has in the end, be that a default or a built-in preset's. */
async function valuesOf(preset: Preset, folder: string): Promise<unknown> {
  const schema = presetSchema((await loadEffect(preset.effect)).params, await passSchemas());
  const [across, down] = preset.scale;
  const post = preset.post.map(({ effect, params }) => ({ effect, params }));
  const values = { ...(await withDefaults(preset)), post, scale: across === down ? across : preset.scale };
  const panels = await Promise.all(preset.panels?.map((panel) => valuesOf(panel, folder)) ?? []);
  return { ...(written(schema, { ...values, panels: undefined }, folder) as object), panels };
}

function describe({ key, was, is, summary }: Difference, show: (value: unknown) => string): string {
  if (summary) return `${key} ${summary}`;
  if (key.endsWith("]") && was === undefined) return `${key} is new: ${show(is)}`;
  return key.endsWith("]") && is === undefined
    ? `${key} is gone: ${show(was)}`
    : `${key} was ${show(was)} and is ${show(is)}`;
}

async function settingChanges(old: Recipe, now: Recipe, preset: Preset, folder: string): Promise<Change[]> {
  const found = differences(old.settings, now.settings, "");
  const isOneSided = ({ key, was, is, summary }: Difference) =>
    !summary && !key.endsWith("]") && (was === undefined || is === undefined);
  // Settings that no longer load, like those of a photo whose preset is not chosen yet, have no defaults to show.
  const load = (recipe: Recipe) => loadRecipe(recipe, folder).then((loaded) => valuesOf(loaded, folder));
  const [then, today] = await Promise.all(
    found.some(isOneSided) ? [old, now].map((one) => load(one).catch(() => {})) : [],
  );
  const filled = found.flatMap((one) => {
    if (!isOneSided(one)) return one;
    const [was, is] = [then, today].map((values) => valueAtPath(values, splitKey(one.key)));
    if (was !== undefined && isDeepStrictEqual(was, is)) return [];
    return { key: one.key, was: one.was ?? was, is: one.is ?? is };
  });
  const show = (value: unknown) => {
    const isFile =
      typeof value === "string" && [old, now].some(({ inputs }) => Object.hasOwn(inputs, splitFragment(value).file));
    if (isFile || value === undefined) return isFile ? displayPath(resolve(folder, value)) : "not set";
    const text = inlineJson(value);
    if (text.length <= LONGEST_VALUE) return text;
    return Array.isArray(value) ? `a list of ${formatNumber(value.length)}` : `${text.slice(0, LONGEST_VALUE)}...`;
  };
  const { places = {} } = preset.written ?? {};
  return filled.map(({ summary, ...values }) => {
    const place = places[values.key] ?? places[values.key.replace(/(\[\d+\])+$/, "")];
    const where = place ? ` (${place.file}${place.line ? `:${place.line}` : ""})` : "";
    const message = describe({ ...values, summary }, show) + where;
    return { kind: "setting", ...values, ...(place?.line && { file: resolve(place.file), line: place.line }), message };
  });
}

/** What has changed since a snapshot or a record was made. `now` is the preset's recipe, from the same `folder`. */
export async function changesSince(
  stored: Partial<Record<keyof Recipe | "release", unknown>>,
  now: Recipe,
  preset: Preset,
  folder: string,
): Promise<Change[]> {
  const corrections = (isRelease(stored.release) ? correctionsSince(stored.release, preset) : []).map(
    ({ release, what }): Change => ({ kind: "correction", message: `water-fx ${release} corrected ${what}` }),
  );
  const recipe = recipeIn(stored);
  if (!recipe) return corrections;
  const old = withMovesFollowed(recipe, now);
  const inputs = Object.entries(now.inputs).flatMap(([path, hash]): Change[] => {
    const file = resolve(folder, path);
    return (old.inputs[path] ?? hash) === hash
      ? []
      : [{ kind: "input", file, message: `${displayPath(file)} has changed` }];
  });
  return [...(await settingChanges(old, now, preset, folder)), ...inputs, ...corrections];
}

/** A few lines that stand for any number of changes. */
export function changeLines(changes: readonly Change[] = [], most = MOST_LINES): string[] {
  const lines = changes.map(({ message }) => message);
  return lines.length <= most
    ? lines
    : [...lines.slice(0, most - 1), `and ${formatNumber(lines.length - most + 1)} more changes`];
}
