// The vocabulary in which every preset key is declared, once. Types, checking, the JSON Schema, `list` and the
// manual's tables are all derived from these declarations.

import * as v from "valibot";
import { LIMITS } from "../limits.js";
import type { Rgb } from "../raster/colour.js";
import { COLOUR_FORMS, parseColour } from "../text/colours.js";
import { parseBytes } from "../text/numbers.js";
import type { Marking } from "./marking.js";

export type Schema = v.GenericSchema;
export type Value<S extends Schema> = v.InferOutput<S>;

/** What valibot has no word for. */
export type Notes = {
  /** Set on a value that is read as a whole, in a way of its own. */
  kind?: "colour" | "bytes" | "file" | "picture" | "video" | "output";
  /** What is allowed, where that cannot be derived. */
  allowed?: string;
  /** What leaving the key out means, where that is not one fixed value. */
  unset?: string;
  /** Whether `keyframes` may drive it. */
  animated?: boolean;
  /** Whether it is measured in pixels or cells, and so follows `design`. */
  length?: boolean;
  /** Set on a number that follows `coordinates`. */
  position?: Position;
  /** Whether it is rounded where it is used. */
  whole?: boolean;
  /** Set on a key that places something on the picture. */
  marking?: Marking;
  /** On a picture: the keys that belong to its default, with positions on it. They are used while none of them is stated. */
  example?: Readonly<Record<string, unknown>>;
};

/**
 * What a position counts in, unless it is on the picture: pixels of the design, cells of the simulation, or a share of
 * the frame. A span is a number of cells, which on the picture may be a share too.
 */
export interface Position {
  readonly axis: "x" | "y";
  readonly unit: "pixel" | "cell" | "span" | "share";
}

function noted<S extends Schema>(schema: S, notes: Notes) {
  return v.pipe(schema, v.metadata<Value<S>, Notes>(notes));
}

function described<S extends Schema>(schema: S, description: string, notes: Notes) {
  return v.pipe(schema, v.description<Value<S>, string>(description), v.metadata<Value<S>, Notes>(notes));
}

export function required<S extends Schema>(schema: S, description: string) {
  return described(schema, description, {});
}

/** A key with a default. */
export function field<S extends Schema>(schema: S, fallback: v.InferInput<S>, description: string, notes: Notes = {}) {
  const optional = v.optional(described(schema, description, notes), fallback as never);
  return optional as v.GenericSchema<v.InferInput<S> | undefined, Value<S>> as v.OptionalSchema<
    S,
    v.InferInput<S> & {}
  >;
}

/** A key whose absence is resolved later. `unset` tells the reader how. */
export function maybe<S extends Schema>(schema: S, unset: string, description: string, notes: Notes = {}) {
  return v.optional(described(schema, description, { ...notes, unset }));
}

/** The notes of a key that `keyframes` may drive. */
export const ANIMATED: Notes = { animated: true };
export const LENGTH: Notes = { length: true };
export const ANIMATED_LENGTH: Notes = { ...ANIMATED, ...LENGTH };

export function number(min: number, max: number) {
  return v.pipe(v.number(), v.minValue(min), v.maxValue(max));
}

export function integer(min: number, max: number) {
  return v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));
}

export function position<S extends Schema>(schema: S, axis: Position["axis"], unit: Position["unit"], whole = false) {
  return noted(schema, { position: { axis, unit }, whole });
}

export function marked<S extends Schema>(schema: S, marking: Marking) {
  return noted(schema, { marking });
}

const REACH = number(-100_000, 100_000);
export const coordinate = (axis: Position["axis"], unit: Position["unit"], whole = false) =>
  position(REACH, axis, unit, whole);

export function point(unit: Position["unit"]) {
  return v.strictTuple([coordinate("x", unit), coordinate("y", unit)]);
}

export function text(maxLength: number = LIMITS.textLength) {
  return v.pipe(v.string(), v.maxLength(maxLength));
}

/** Text with a rule of its own. `fault` says what is wrong with it, or nothing. */
export function checkedText(fault: (value: string) => string | undefined) {
  const rule = v.check(
    (value: string) => fault(value) === undefined,
    ({ input }) => fault(input) ?? "",
  );
  return v.pipe(v.string(), v.maxLength(LIMITS.textLength), rule);
}

export function list<S extends Schema>(item: S, min = 0, max: number = LIMITS.listItems) {
  return v.pipe(v.array(item), v.minLength(min), v.maxLength(max));
}

export const flag = v.boolean;
export const choice = v.picklist;
export const exactly = v.literal;
export const group = v.strictObject;
export const tuple = v.strictTuple;
export const either = v.union;
export const variant = v.variant;
export const record = v.record;

export const OFF = v.literal(false);

/** A frame number. These count the warm-up too. */
export const FRAME = integer(0, LIMITS.frames + LIMITS.warmup);

export const COLOUR = noted(
  v.pipe(
    v.union([v.string(), v.array(v.number()), v.record(v.string(), v.number())]),
    // In a union with a picture, this is what lets a path through to the next option.
    v.check((value) => parseColour(value) !== undefined),
    v.transform((value) => parseColour(value) as Rgb),
  ),
  { kind: "colour", allowed: "a colour" },
);

export const COLOUR_HELP = `write a colour like ${COLOUR_FORMS}`;

/** Stops of a gradient, or the entries of a palette. */
export const COLOURS = list(COLOUR, 1, 256);

export const BYTES = noted(
  v.pipe(
    v.union([v.string(), v.number()]),
    v.transform((value) => parseBytes(String(value)) as number),
  ),
  { kind: "bytes", allowed: 'a size such as "2MB" or "500KB"' },
);

export const FILE = noted(v.string(), { kind: "file", allowed: "a file" });
export const PICTURE = noted(v.string(), { kind: "picture", allowed: "a picture" });
export const VIDEO = noted(v.string(), { kind: "video", allowed: "a video" });
export const OUTPUT = noted(v.string(), { kind: "output", allowed: "a path" });

export const FONT_KEYS = {
  font: maybe(FILE, "the built-in font", "A TTF, OTF, WOFF or WOFF2 file."),
  weight: maybe(number(1, 1000), "the font's default", "Of a variable `font`: 400 is regular, and 700 is bold."),
};
