// Finds the keys that the user has changed, but that have no effect with the others as they are.

import { isDeepStrictEqual } from "node:util";
import { parse } from "valibot";
import type { Animated, Unused } from "../effects/effect.js";
import { loadPostEffect } from "../effects/registry.js";
import { shapeOf } from "../schema/shape.js";
import type { Values } from "./check-values.js";
import type { Layer } from "./preset.js";

function unusedByAll({ video, mask, fit }: Layer<string>["params"]): Unused[] {
  return [
    [!video, "start", "there is no video"],
    [!mask, "maskFeather", "there is no mask"],
    [fit === "stretch" || fit === "tile", "align", `fit is "${fit}"`],
  ];
}

function inLayer(
  { params }: Layer<string>,
  effect: Animated<unknown>,
  prefix: string,
  stated: readonly string[],
): string[] {
  const { entries } = shapeOf(effect.params);
  const isChanged = (key: string) =>
    stated.includes(prefix + key) && !isDeepStrictEqual(params[key], parse(entries[key], undefined));
  return [...unusedByAll(params), ...(effect.unused?.(params) ?? [])].flatMap(([applies, keys, reason]) =>
    (applies ? keys.split(" ") : []).filter(isChanged).map((key) => `${prefix}${key} has no effect, because ${reason}`),
  );
}

export async function ignoredKeys(
  { effect, layer, post, settings }: Values,
  stated: readonly string[],
): Promise<string[]> {
  const warnings = inLayer(layer, effect, "params.", stated);
  for (const [index, pass] of post.entries())
    warnings.push(...inLayer(pass, await loadPostEffect(pass.effect), `post[${index}].params.`, stated));
  if (settings.match === "brightness" && settings.palette === undefined && stated.includes("match"))
    warnings.push("match has no effect, because no palette is stated");
  return warnings;
}
