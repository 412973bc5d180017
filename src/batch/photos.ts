// A photo in a batch. Its preset is chosen only when it has to be rendered, so a stand-in tells whether it is current.

import { toFailure } from "../errors.js";
import { mediaKindOf } from "../files/media-kind.js";
import { standInFor } from "../photo/stand-in.js";
import { FlagValue } from "../preset/flag-values.js";
import type { LoadOptions } from "../preset/load.js";
import type { Entry } from "../tasks/discover.js";
import type { Loaded } from "../tasks/task.js";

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

export function loadStandIn({ path }: Entry, options: LoadOptions): Promise<Loaded> {
  return standInFor(path, options).then(
    (preset) => ({ preset }),
    (error) => ({ failure: toFailure(error) }),
  );
}
