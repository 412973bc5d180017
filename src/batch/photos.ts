// A photo in a batch. Its preset is chosen only when it has to be rendered, so a stand-in tells whether it is current.

import { resolve } from "node:path";
import { mediaKindOf } from "../files/media-kind.js";
import { FlagValue } from "../preset/flag-values.js";
import type { LoadOptions } from "../preset/load.js";
import type { Entry } from "../tasks/discover.js";
import { type Loaded, loadEntry } from "../tasks/task.js";
import { hashFiles } from "./manifest.js";

/** Overrides as plain data, which can cross to another process. What was typed after a flag is in `typed`. */
export interface PhotoOverrides {
  readonly values: readonly (readonly [key: string, { readonly typed?: string; readonly value?: unknown }])[];
  readonly label: string | undefined;
}

export function isPhotoEntry({ path, over, missing }: Entry): boolean {
  return !over && !missing && mediaKindOf(path) === "image";
}

export function packOverrides({ overrides = {}, overridesLabel }: LoadOptions = {}): PhotoOverrides {
  const given = Object.entries(overrides).filter(([, value]) => value !== undefined);
  return {
    values: given.map(([key, value]) => [key, value instanceof FlagValue ? { typed: value.typed } : { value }]),
    label: overridesLabel,
  };
}

export function unpackOverrides({ values, label }: PhotoOverrides): LoadOptions {
  const overrides = values.map(([key, { typed, value }]) => [key, typed === undefined ? value : new FlagValue(typed)]);
  return { overrides: Object.fromEntries(overrides), overridesLabel: label };
}

/** The overrides, and the content of any file that they name. */
export function recipeOf({ values }: PhotoOverrides): string {
  const words = values.flatMap(([, { typed = "" }]) => [typed, ...typed.split('"')]);
  return JSON.stringify([values, words.flatMap((word) => (word && hashFiles([resolve(word)])) || [])]);
}

/** A preset over the photo, with those overrides that do not depend on which effect is chosen. */
export async function loadStandIn(entry: Entry, options: LoadOptions): Promise<Loaded> {
  const general = Object.entries(options.overrides ?? {}).filter(
    ([key]) => !/^(params|post|keyframes|effect)\b/i.test(key),
  );
  const over = { preset: "builtin:sea", kind: "image" } as const;
  const { preset, failure } = await loadEntry(
    { ...entry, over },
    { ...options, overrides: Object.fromEntries(general) },
  );
  return failure ? { failure } : { preset: { ...preset, description: undefined } };
}
