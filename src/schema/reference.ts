import type { Schema } from "./fields.js";
import { allowedBy, optionsByTag, type Shape, shapeOf } from "./shape.js";

/** One row of a table of keys. */
export interface KeyReference {
  readonly key: string;
  /** The default value, where there is one. */
  readonly default?: unknown;
  /** Otherwise what leaving the key out means. */
  readonly unset?: string;
  readonly allowed: string;
  readonly keyframes: boolean;
  readonly description: string;
}

/** The groups whose keys are listed below their parent, with the text that leads to them. */
function innerGroups(shape: Shape, key: string): [Schema, string][] {
  const isGroup = (schema: Schema) => shapeOf(schema).type === "strict_object";
  if (shape.kind) return [];
  if (shape.type === "union") return shape.members.filter(isGroup).map((member) => [member, `${key}.`]);
  return shape.item && isGroup(shape.item) ? [[shape.item, `${key}[].`]] : [];
}

/** Every key of a group, those of inner groups included. */
export function keysOf(group: Schema, prefix = ""): KeyReference[] {
  return Object.entries(shapeOf(group).entries).flatMap(([name, schema]) => {
    const shape = shapeOf(schema);
    const key = prefix + name;
    if (shape.type === "literal") return [];
    if (shape.type === "strict_object") return keysOf(schema, `${key}.`);
    const row: KeyReference = {
      key,
      ...(shape.fallback === undefined ? { unset: shape.unset ?? "required" } : { default: shape.fallback }),
      allowed: allowedBy(schema),
      keyframes: shape.animated === true,
      description: shape.description ?? "",
    };
    return [row, ...innerGroups(shape, key).flatMap(([inner, lead]) => keysOf(inner, lead))];
  });
}

/** The keys of each option of a list of variants, such as `splashes`. Empty for any other schema. */
export function variantKeysOf(list: Schema | undefined): Record<string, KeyReference[]> {
  const item = list && shapeOf(list).item;
  if (!item || shapeOf(item).type !== "variant") return {};
  return Object.fromEntries([...optionsByTag(shapeOf(item))].map(([name, option]) => [name, keysOf(option)]));
}
