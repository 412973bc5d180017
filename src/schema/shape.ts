import { findName } from "../text/names.js";
import { formatNumber } from "../text/numbers.js";
import type { Notes, Schema } from "./fields.js";

/** The parts of valibot's schemas and actions that are read here. */
interface Internals {
  readonly type: string;
  readonly pipe?: readonly Internals[];
  readonly wrapped?: Internals;
  readonly default?: unknown;
  readonly requirement?: unknown;
  readonly description?: string;
  readonly metadata?: Notes;
  readonly entries?: Record<string, Schema>;
  readonly item?: Schema;
  readonly items?: Schema[];
  readonly value?: Schema;
  readonly options?: readonly unknown[];
  readonly literal?: unknown;
  readonly key?: string | Schema;
}

/** A schema with its wrappers and pipes flattened, for code that walks schemas. */
export interface Shape extends Notes {
  readonly type: string;
  readonly optional: boolean;
  readonly fallback: unknown;
  description?: string;
  integer?: boolean;
  /** Of a number, or of the length of a list or text. */
  min?: number;
  max?: number;
  /** Of a group. */
  readonly entries: Record<string, Schema>;
  /** Of a list or a record. */
  readonly item: Schema | undefined;
  /** The members of a tuple, or the options of a union or variant. */
  readonly members: readonly Schema[];
  /** Of a choice or a literal. */
  readonly values: readonly unknown[];
  /** The key that tells a variant's options apart. */
  readonly tag: string;
  /** What the keys of a record must be. */
  readonly keys: Schema | undefined;
}

const shapes = new WeakMap<Schema, Shape>();

function actionsOf(schema: Internals): Internals[] {
  return schema.pipe ? schema.pipe.flatMap(actionsOf) : [schema];
}

function flatten(outer: Internals): Shape {
  const inner = outer.wrapped ?? outer;
  const choices = inner.type === "picklist" ? inner.options : undefined;
  const shape: Shape = {
    type: inner.type,
    optional: outer.wrapped !== undefined,
    fallback: outer.default,
    entries: inner.entries ?? {},
    item: inner.item ?? inner.value,
    members: inner.items ?? (choices ? [] : ((inner.options ?? []) as Schema[])),
    values: choices ?? (inner.type === "literal" ? [inner.literal] : []),
    tag: typeof inner.key === "string" ? inner.key : "",
    keys: typeof inner.key === "string" ? undefined : inner.key,
  };
  for (const action of actionsOf(inner)) {
    if (action.type === "metadata") Object.assign(shape, action.metadata);
    if (action.type === "description") shape.description = action.description;
    if (action.type === "integer") shape.integer = true;
    if (action.type.startsWith("min_")) shape.min = Number(action.requirement);
    if (action.type.startsWith("max_")) shape.max = Number(action.requirement);
  }
  return shape;
}

export function shapeOf(schema: Schema): Shape {
  const shape = shapes.get(schema) ?? flatten(schema as Internals);
  shapes.set(schema, shape);
  return shape;
}

/** A variant's options by the value of their tag. */
export function optionsByTag({ members, tag }: Shape): Map<string, Schema> {
  return new Map(members.map((option) => [String(shapeOf(shapeOf(option).entries[tag]).values[0]), option]));
}

/** The schemas that a value at `path` may have. A union or a variant stands for each of its options. */
export function schemasAt(schema: Schema, path: readonly string[]): Schema[] {
  const { type, kind, members, entries, item } = shapeOf(schema);
  if (!kind && (type === "union" || type === "variant")) return members.flatMap((member) => schemasAt(member, path));
  if (path.length === 0) return [schema];
  const inner = entries[findName(path[0], Object.keys(entries)) ?? ""] ?? item ?? members[Number(path[0])];
  return inner ? schemasAt(inner, path.slice(1)) : [];
}

export function joinOr(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} or ${items.at(-1)}`;
}

function alternatives(shape: Shape): string[] {
  if (shape.allowed) return [shape.allowed];
  const { min = 0, max = 0 } = shape;
  const bound = (value: number) => (Number.isInteger(value) ? formatNumber(value) : String(value));
  switch (shape.type) {
    case "number":
      return [`${shape.integer ? "a whole number" : "a number"} from ${bound(min)} to ${bound(max)}`];
    case "boolean":
      return ["true", "false"];
    case "string":
      return [`text of up to ${bound(max)} characters`];
    case "picklist":
    case "literal":
      return shape.values.map((value) => JSON.stringify(value));
    case "union":
      return shape.members.flatMap((member) => alternatives(shapeOf(member)));
    case "strict_tuple":
      return [`a list of ${shape.members.length} numbers`];
    case "array": {
      const item = shape.item && shapeOf(shape.item);
      const noun = item?.kind === "colour" ? "colours" : item?.type === "number" ? "numbers" : "items";
      return [`a list of ${min === max ? "" : min > 0 ? `${min} to ` : "up to "}${bound(max)} ${noun}`];
    }
    default:
      return ["an object"];
  }
}

/** What a schema allows, in words. */
export function allowedBy(schema: Schema): string {
  return joinOr(alternatives(shapeOf(schema)));
}
