// Finds the keys that the user has changed, but that have no effect with the others as they are.

import { isDeepStrictEqual } from "node:util";
import { parse } from "valibot";
import type { Unused } from "../effects/effect.js";
import { shapeOf } from "../schema/shape.js";
import type { Values } from "./check-values.js";
import { type LoadedLayer, layersOf } from "./layers.js";
import type { Layer } from "./preset.js";

function unusedByAll({ video, mask, fit }: Layer<string>["params"]): Unused[] {
  return [
    [!video, "start", "there is no video"],
    [!mask, "maskFeather", "there is no mask"],
    [fit === "stretch" || fit === "tile", "align", `fit is "${fit}"`],
  ];
}

/** Each key of a layer's `params` that has no effect, with the reason. */
export function unusedKeys(
  params: Layer<string>["params"],
  effect: LoadedLayer["effect"],
): [key: string, reason: string][] {
  return [...unusedByAll(params), ...(effect.unused?.(params) ?? [])].flatMap(([applies, keys, reason]) =>
    (applies ? keys.split(" ") : []).map((key): [string, string] => [key, reason]),
  );
}

function inLayer({ layer: { params }, effect, prefix }: LoadedLayer, stated: readonly string[]): string[] {
  const { entries } = shapeOf(effect.params);
  const isChanged = (key: string) =>
    stated.includes(`${prefix}params.${key}`) && !isDeepStrictEqual(params[key], parse(entries[key], undefined));
  return unusedKeys(params, effect)
    .filter(([key]) => isChanged(key))
    .map(([key, reason]) => `${prefix}params.${key} has no effect, because ${reason}`);
}

export async function ignoredKeys({ layer, post, settings }: Values, stated: readonly string[]): Promise<string[]> {
  const warnings = (await layersOf(layer, post)).flatMap((loaded) => inLayer(loaded, stated));
  if (settings.match === "brightness" && settings.palette === undefined && stated.includes("match"))
    warnings.push("match has no effect, because no palette is stated");
  return warnings;
}
