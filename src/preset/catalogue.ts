import { EFFECT_NAMES, EFFECTS, type EffectName, loadEffect } from "../effects/registry.js";
import { UsageError } from "../errors.js";
import { BUILTIN_PICTURES, builtinReference } from "../pictures/builtin/index.js";
import { PALETTES } from "../pictures/palettes.js";
import { keysOf, variantKeysOf } from "../schema/reference.js";
import { joinOr, shapeOf } from "../schema/shape.js";
import { findName, suggestion } from "../text/names.js";
import { loadPreset } from "./load.js";
import { builtinPresetNames, findBuiltinPreset } from "./paths.js";

/** An effect's name wins over that of a preset. `builtin:NAME` is always the preset. */
export function effectOrPreset(given: string): { effect: EffectName } | { presetPath: string } {
  const [effect, presetPath] = [findName(given, EFFECT_NAMES), findBuiltinPreset(given)];
  if (effect) return { effect };
  if (presetPath) return { presetPath };
  const hint = suggestion(given, builtinPresetNames());
  throw new UsageError(
    `unknown effect or preset "${given}"${hint}; expected ${joinOr(EFFECT_NAMES)}, or a preset that "water-fx list" shows`,
  );
}

/** Everything that is built in. */
export async function catalogue() {
  const presets = await Promise.all(builtinPresetNames().map((name) => loadPreset(`builtin:${name}`)));
  return {
    effects: EFFECT_NAMES.map((name) => ({ name, description: EFFECTS[name].summary })),
    presets: presets.map(({ name, effect, description = "" }) => ({ name, effect, description })),
    pictures: Object.entries(BUILTIN_PICTURES).map(([name, { description }]) => ({
      name: builtinReference(name),
      description,
    })),
    palettes: Object.entries(PALETTES).map(([name, { description }]) => ({ name, description })),
  };
}

export async function describeEffect(name: EffectName) {
  const { params } = await loadEffect(name);
  const splashes = variantKeysOf(shapeOf(params).entries.splashes);
  return { name, description: EFFECTS[name].summary, params: keysOf(params), splashes };
}
