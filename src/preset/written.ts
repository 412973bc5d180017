// Turns checked values back into what a person would write: colours in hex, and paths relative to the preset.

import { isAbsolute } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { parse } from "valibot";
import { portablePath } from "../files/paths.js";
import { pack, type Rgb } from "../raster/colour.js";
import type { Schema } from "../schema/fields.js";
import { optionsByTag, shapeOf } from "../schema/shape.js";

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export function valueAtPath(values: unknown, path: readonly (string | number)[]): unknown {
  return path.reduce((value, step) => (value as Record<string, unknown> | undefined)?.[step], values);
}

function holds(schema: Schema, value: unknown): boolean {
  const { kind, type, values, members } = shapeOf(schema);
  if (kind === "colour")
    return Array.isArray(value) ? typeof value[0] === "number" : /^#[\da-f]{6}$/.test(String(value));
  if (kind) return typeof value === "string";
  if (values.length > 0) return values.includes(value);
  if (type === "union") return members.some((member) => holds(member, value));
  if (type === "array" || type === "strict_tuple") return Array.isArray(value);
  return type === typeof value || (type === "strict_object" && isObject(value));
}

/** The option of a union or a variant that a checked or written value belongs to; otherwise the schema itself. */
export function optionFor(schema: Schema, value: unknown): Schema {
  const shape = shapeOf(schema);
  if (shape.type === "variant" && isObject(value)) return optionsByTag(shape).get(String(value[shape.tag])) ?? schema;
  if (shape.type !== "union" || shape.kind) return schema;
  return shape.members.find((member) => holds(member, value)) ?? schema;
}

/** Within an item of a list, keys at their defaults are left out. With no `folder`, paths and numbers stay exactly as they are. */
export function written(schema: Schema, value: unknown, folder: string | undefined, inList = false): unknown {
  const { kind, entries, item, members } = shapeOf(optionFor(schema, value));
  if (kind === "colour" && Array.isArray(value))
    return `#${pack(value as unknown as Rgb)
      .toString(16)
      .padStart(6, "0")}`;
  if (typeof value === "string") return folder && kind && isAbsolute(value) ? portablePath(folder, value) : value;
  if (typeof value === "number") return folder ? Number(value.toPrecision(12)) : value;
  if (Array.isArray(value))
    return value.map((one, index) => written(item ?? members[index] ?? schema, one, folder, true));
  if (!isObject(value)) return value;
  const pairs = Object.entries(value).flatMap(([key, one]) => {
    const inner = entries[key] ?? item;
    const result = inner && written(inner, one, folder, inList);
    return result === undefined || (inList && isDeepStrictEqual(result, shapeOf(inner).fallback))
      ? []
      : [[key, result]];
  });
  return Object.fromEntries(pairs);
}

const defaults = new WeakMap<Schema, unknown>();

/** A checked value with no key that is at its default. So a key that a later release adds leaves it as it is. */
export function withoutDefaults(schema: Schema | undefined, value: unknown): unknown {
  if (!schema) return value;
  const { entries, item, members } = shapeOf(optionFor(schema, value));
  if (Array.isArray(value)) return value.map((one, index) => withoutDefaults(item ?? members[index], one));
  if (!isObject(value)) return value;
  const pairs = Object.entries(value).flatMap(([key, one]) => {
    const inner = entries[key];
    if (inner && !defaults.has(inner))
      defaults.set(inner, shapeOf(inner).optional ? parse(inner, undefined) : undefined);
    return isDeepStrictEqual(one, defaults.get(inner)) ? [] : [[key, withoutDefaults(inner, one)]];
  });
  return Object.fromEntries(pairs);
}
