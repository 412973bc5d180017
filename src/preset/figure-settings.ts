// A figure's settings, for its recipe. Each panel has all of its own. What comes from the figure is kept once, so that
// one change there is told as one.

import { findName } from "../text/names.js";
import type { MergedPreset } from "./check.js";
import { builtinPresetReference } from "./paths.js";
import type { Preset, Settings, Written } from "./preset.js";
import { CLIP_KEYS } from "./schema.js";
import { childOf, joinKey, type Node, nodeAt } from "./tree.js";
import { isObject } from "./written.js";

type Values = Record<string, unknown>;

/** `trees` have the part of each panel that is its own. */
export function writtenInFigure(
  { panels = [], fps, frames }: Preset,
  trees: readonly { readonly own: Node }[],
  { root, sources }: MergedPreset,
): Written {
  const base = sources.map(builtinPresetReference).find(Boolean);
  const shared: Values = base ? { extends: base } : {};
  const places: Record<string, Written["places"][string]> = {};
  const items = panels.map(({ written, label }, index) => {
    const { own } = trees[index];
    const hasOwnEffect = childOf(own, "effect") !== undefined;
    const ownPart = (settings: Settings, node: Node | undefined, rest: Values, parent: string): Values => {
      const part: Values = {};
      for (const [name, value] of Object.entries(settings)) {
        const child = childOf(node, name);
        const key = joinKey(parent, name);
        // The timing of a panel's base cannot be stated in the panel, so it is recorded as what it made the figure's.
        if (child && findName(key, CLIP_KEYS))
          Object.assign(shared, key === "seamless" ? {} : { fps, duration: frames / fps });
        else if (hasOwnEffect && (key === "params" || key === "extends")) part[name] = value;
        else if (!isObject(value)) (child ? part : rest)[name] = value;
        else {
          const inner = isObject(rest[name]) ? { ...rest[name] } : {};
          const kept = ownPart(value, child, inner, key);
          if (child) part[name] = kept;
          if (Object.keys(inner).length > 0) rest[name] = inner;
        }
      }
      return part;
    };
    for (const [key, place] of Object.entries(written?.places ?? {})) {
      places[key] ??= place;
      places[`panels[${index}].${key}`] = place;
    }
    const { file, line } = (nodeAt(root, `panels.${index}.label`) ?? own).origin;
    places[`panels[${index}].label`] = { file, line };
    return { ...ownPart(written?.settings ?? {}, own, shared, ""), ...(label !== undefined && { label }) };
  });
  return { settings: { ...shared, panels: items }, places };
}
