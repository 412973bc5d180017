// Describes a control for each key of a schema, so that a new parameter needs no code in the editor.

import { clamp } from "../maths/scalar.js";
import { BUILTIN_PICTURES, builtinReference } from "../pictures/builtin/index.js";
import { joinKey } from "../preset/tree.js";
import { isObject, optionFor } from "../preset/written.js";
import type { Schema } from "../schema/fields.js";
import { allowedBy, optionsByTag, type Shape, shapeOf } from "../schema/shape.js";
import type { Control, Path } from "./protocol.js";

/** A slider has about this many steps. */
const SLIDER_STEPS = 200;
/** A longer list is edited as text. */
const MOST_ITEMS = 32;

export interface FormContext {
  /** The value that the file itself states. */
  explicit(path: Path): unknown;
  /** Whether the control at this key should show that value as it stands, since it may be the one at fault. */
  showsExplicit(key: string): boolean;
  /** Why each key of `params` that has no effect has none. */
  readonly unused: ReadonlyMap<string, string>;
  /** The design's longer side. */
  readonly side: number;
}

/** A short range is covered whole. Of a long one, the slider covers a few times the default, and the value too. */
export function sliderFor(
  { min = 0, max = 1, integer }: Shape,
  usual: number,
  value: number,
): NonNullable<Control["slider"]> {
  const size = Math.abs(usual);
  const isShort = max - min <= 8 * Math.max(size, 2);
  const from = isShort ? min : clamp(Math.min(value, min >= 0 ? 0 : -3 * size), min, max);
  const to = isShort ? max : clamp(Math.max(value, (min >= 0 ? 4 : 3) * size), min, max);
  const step = Number(`1e${((to - from) / SLIDER_STEPS).toExponential().split("e")[1]}`);
  return { from, to, step: integer ? Math.max(1, step) : step };
}

/** The least that an item of a list needs. */
function newItem(schema: Schema): unknown {
  const { kind, type, values, entries, min } = shapeOf(schema);
  if (kind) return kind === "colour" ? "#ffffff" : builtinReference("heart");
  if (type !== "strict_object") return values[0] ?? (type === "string" ? "water" : min);
  const needed = Object.entries(entries).filter(([, entry]) => !shapeOf(entry).optional);
  return Object.fromEntries(needed.map(([key, entry]) => [key, newItem(entry)]));
}

function namesOf({ kind, type, members, values }: Shape): string[] {
  if (kind) return kind === "picture" ? Object.keys(BUILTIN_PICTURES).map(builtinReference) : [];
  return type === "union" ? members.flatMap((member) => namesOf(shapeOf(member))) : values.map(String);
}

type Kind = Pick<Control, "kind" | "slider" | "children" | "additions">;

function listKind(item: Schema, items: readonly unknown[], path: Path, context: FormContext): Kind {
  const shape = shapeOf(item);
  const isStructured = shape.kind === "colour" || shape.type === "variant" || shape.type === "strict_object";
  if (!isStructured || items.length > MOST_ITEMS) return { kind: "json" };
  const options = shape.type === "variant" ? [...optionsByTag(shape)] : [[shape.kind ?? "item", item] as const];
  return {
    kind: "group",
    children: items.map((one, index) => ({
      ...controlFor(item, one, [...path, index], context),
      label: `${index}${isObject(one) && shape.tag ? `: ${one[shape.tag]}` : ""}`,
      removal: "item",
    })),
    additions: options.map(([label, option]) => ({ label, value: newItem(option) })),
  };
}

function kindOf(schema: Schema, value: unknown, path: Path, context: FormContext): Kind {
  const { fallback, length, type: outerType, kind: outerKind } = shapeOf(schema);
  const shape = shapeOf(optionFor(schema, value));
  if (shape.kind === "colour" && value !== undefined) return { kind: "colour" };
  if (shape.type === "number") {
    const now = typeof value === "number" ? value : 0;
    const usual =
      (typeof fallback === "number" && fallback) || Math.max(length ? context.side / 3 : 25, Math.abs(now) / 2);
    return { kind: "number", slider: sliderFor(shape, usual, now) };
  }
  if (shape.type === "strict_object")
    return { kind: "group", children: controlsFor(shape.entries, value, path, context) };
  if (shape.type === "array" && shape.item)
    return listKind(shape.item, Array.isArray(value) ? value : [], path, context);
  if (outerType === "boolean") return { kind: "flag" };
  if (outerType === "picklist") return { kind: "choice" };
  return { kind: outerType === "string" || outerKind ? "text" : "json" };
}

function controlFor(schema: Schema, checked: unknown, path: Path, context: FormContext): Control {
  const shape = shapeOf(schema);
  const key = path.reduce<string>(joinKey, "");
  const explicit = context.explicit(path);
  const value = (context.showsExplicit(key) ? explicit : undefined) ?? checked ?? shape.fallback;
  const kind = kindOf(schema, value, path, context);
  return {
    ...{ path, key, value, ...kind },
    label: String(path.at(-1)),
    description: shape.description ?? "",
    unset: shape.unset,
    unused: path.length === 2 && path[0] === "params" ? context.unused.get(String(path[1])) : undefined,
    removal: explicit !== undefined && shape.optional && kind.kind !== "group" ? "key" : undefined,
    allowed: shape.type === "union" && !shape.kind ? allowedBy(schema) : undefined,
    options: namesOf(shape),
  };
}

/** `values` are as a preset would write them. */
export function controlsFor(entries: Shape["entries"], values: unknown, path: Path, context: FormContext): Control[] {
  return Object.entries(entries)
    .filter(([, schema]) => shapeOf(schema).type !== "literal")
    .map(([key, schema]) => controlFor(schema, isObject(values) ? values[key] : undefined, [...path, key], context));
}
