// Turns what the user asks for into changes of the preset's text: a flag, or the value of a control.

import { lstatSync } from "node:fs";
import { extname, join, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Effect } from "../effects/effect.js";
import { type Problem, UsageError } from "../errors.js";
import { portablePath, statOf } from "../files/paths.js";
import { exampleOf } from "../preset/defaults.js";
import { FlagValue } from "../preset/flag-values.js";
import type { LoadOptions } from "../preset/load.js";
import { implicitList, withOverrides } from "../preset/overrides.js";
import { parseJson } from "../preset/parse.js";
import { splitKey, toValue } from "../preset/tree.js";
import { isObject, valueAtPath } from "../preset/written.js";
import type { Change, Path } from "./protocol.js";
import { explicitIn, withChange } from "./text-edit.js";

/** `NAME.EXT` in a folder, or else the first of `NAME-2.EXT`, `NAME-3.EXT` and so on that is free. */
export function freePath(folder: string, name: string, extension: string): string {
  for (let count = 1; ; count++) {
    const path = join(folder, `${name}${count > 1 ? `-${count}` : ""}${extension}`);
    if (!lstatSync(path, { throwIfNoEntry: false })) return path;
  }
}

/** Flags are text, but the file should hold numbers and booleans as such, and paths from its own folder. */
function asWritten(value: unknown, folder: string): unknown {
  if (value instanceof FlagValue) {
    const isFile = statOf(resolve(value.typed))?.isFile();
    return asWritten(isFile ? value.typed : toValue(value.toNode({ file: "", folder })), folder);
  }
  if (Array.isArray(value)) return value.map((item) => asWritten(item, folder));
  if (isObject(value))
    return Object.fromEntries(
      Object.entries(value).flatMap(([key, item]) => (item === undefined ? [] : [[key, asWritten(item, folder)]])),
    );
  if (typeof value !== "string") return value;
  if (/^(true|false|-?(0|[1-9]\d*)(\.\d+)?)$/.test(value)) return JSON.parse(value);
  return extname(value) && statOf(resolve(value))?.isFile() ? portablePath(folder, resolve(value)) : value;
}

export function overrideChanges({ overrides = {} }: LoadOptions, folder: string): Change[] {
  return Object.entries(overrides).flatMap(([key, value]) =>
    value === undefined ? [] : [{ path: splitKey(key), value: asWritten(value, folder) }],
  );
}

/** The least changes that turn one value into another. */
export function differences(before: unknown, after: unknown, path: Path = []): Change[] {
  if (!isObject(before) || !isObject(after)) return isDeepStrictEqual(before, after) ? [] : [{ path, value: after }];
  return Object.keys({ ...before, ...after }).flatMap((key) => differences(before[key], after[key], [...path, key]));
}

interface ChangeContext {
  readonly effect: Effect | undefined;
  /** Every value of the preset, explicit or not. */
  readonly values: unknown;
  /** Whether an object merges with what is there, as a flag's does. A control's takes its place. */
  readonly merges?: boolean;
}

/** All that must change in `text` along with `wanted`, by the rules of `--set`. */
export function withConsequences(
  text: string,
  wanted: readonly Change[],
  { effect, values, merges }: ChangeContext,
): Change[] {
  const origin = { file: "", folder: "" };
  const problems: Problem[] = [];
  const context = { origin, problems, effect, defaults: values };
  // An example applies only while none of its keys is stated, so they are stated together.
  const example = Object.keys(effect ? exampleOf(effect) : {}).map((key) => ["params", key]);
  const leavesExample =
    example.every((path) => explicitIn(text)(path) === undefined) &&
    wanted.some(({ path, value }) => value !== undefined && example.some(([, key]) => path[1] === key));
  const kept = leavesExample
    ? example.map((path) => ({ path, value: valueAtPath(values, path) || undefined, isDefault: true }))
    : [];

  const changes: Change[] = [];
  let current = text;
  for (const change of [...kept, ...wanted]) {
    const { path, value } = change;
    const isRemoval = value === undefined;
    const before = parseJson(current, { ...origin, line: 1 }, []);
    const key = path.join(".");
    // An item can be removed only from a list that the file states.
    const needsRules = !isRemoval || implicitList(before, key);
    const after = needsRules ? withOverrides(before, [[key, value ?? valueAtPath(values, path)]], context) : before;
    if (problems.length > 0) throw new UsageError(`${key}: ${problems[0].message}`);
    const list = implicitList(before, key);
    const defaults = list && valueAtPath(values, list);
    const stated = list && Array.isArray(defaults) ? [{ path: list, value: defaults, isDefault: true }] : [];
    const steps = [
      ...stated,
      ...differences(toValue(before), toValue(after)),
      ...(merges && !isRemoval ? [] : [change]),
    ];
    current = steps.reduce(withChange, current);
    changes.push(...steps);
  }
  return changes;
}
