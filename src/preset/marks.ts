// Finds the marks in an effect's parameters, from what its keys declare.

import type { Schema } from "../schema/fields.js";
import type { Marking, Outline } from "../schema/marking.js";
import { shapeOf } from "../schema/shape.js";
import { longForm, type Stroke } from "../water/mask/stroke-forms.js";
import { valueAtPath } from "./written.js";

export interface MarkedKey extends Marking {
  /** From `params`. */
  readonly path: readonly string[];
}

export interface Mark extends Outline {
  readonly key: MarkedKey;
  /** Its place in the key's list. */
  readonly index: number;
}

export function markedKeys(schema: Schema, path: readonly string[] = []): MarkedKey[] {
  const { marking, entries, members } = shapeOf(schema);
  if (marking) return [{ ...marking, path }];
  return [
    ...members.flatMap((member) => markedKeys(member, path)),
    ...Object.entries(entries).flatMap(([name, entry]) => markedKeys(entry, [...path, name])),
  ];
}

function outlinesOf({ shape, outline }: Marking, value: unknown): Outline[] {
  if (shape === "level") return typeof value === "number" ? [{ points: [0, 1].map((x) => [x, value]) }] : [];
  if (!Array.isArray(value)) return [];
  if (shape === "polygon") return [{ points: [...value, value[0]] }];
  return outline ? (value as never[]).map(outline) : (value as Stroke[]).map(longForm);
}

export function marksIn(schema: Schema, params: unknown): Mark[] {
  return markedKeys(schema).flatMap((key) => {
    const value = valueAtPath(params, key.path);
    return outlinesOf(key, value).map((outline, index) => ({ ...outline, key, index }));
  });
}
