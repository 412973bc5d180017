// Reads the values that have no keys inside: numbers, names, colours, paths.

import { resolve, sep } from "node:path";
import { safeParse } from "valibot";
import { isWad, splitFragment } from "../files/fragment.js";
import { displayPath, statOf } from "../files/paths.js";
import { sequenceFiles } from "../files/sequence.js";
import { BUILTIN_PICTURES, builtinName, builtinReference } from "../pictures/builtin/index.js";
import { openWad } from "../pictures/indexed/wad.js";
import { COLOUR_HELP, type Schema } from "../schema/fields.js";
import { allowedBy, type Shape, shapeOf } from "../schema/shape.js";
import { colourNames, parseColour } from "../text/colours.js";
import { findName, fold, suggestion } from "../text/names.js";
import { numberHint, parseBytes, parseDecimal } from "../text/numbers.js";
import { findFile, isShare, isUrl, similarFile, withSlashes } from "./paths.js";
import { type Node, type Origin, type ScalarNode, toValue } from "./tree.js";

/** A value in its one checked form, with the files that it names; or what is wrong with it. */
export type Reading =
  | { readonly value: unknown; readonly files?: readonly string[] }
  | { readonly fault: string; readonly missingFile?: string };

function describe(node: Node): string {
  if (node.kind === "object") return "an object";
  if (node.kind === "list" && (node.items.length > 4 || node.items.some((item) => item.kind !== "scalar"))) {
    return `a list of ${node.items.length}`;
  }
  const value = toValue(node);
  const show = (item: unknown) => (typeof item === "string" ? JSON.stringify(item) : String(item));
  const text = Array.isArray(value) ? `[${value.map(show).join(", ")}]` : show(value);
  return text.length > 70 ? `${text.slice(0, 67)}...` : text;
}

/** The names that a schema, or any option of it, accepts. */
export function namesIn(shape: Shape): string[] {
  if (shape.kind) return shape.kind === "colour" ? colourNames() : [];
  if (shape.type === "union") return shape.members.flatMap((member) => namesIn(shapeOf(member)));
  return shape.values.filter((value) => typeof value === "string");
}

export function mismatch(node: Node, schema: Schema): string {
  const shape = shapeOf(schema);
  const typed = node.kind === "scalar" && typeof node.value === "string" ? node.value : "";
  const endsInColour =
    (shape.kind ?? shapeOf(shape.members.at(-1) ?? schema).kind) === "colour" && shape.type === "union";
  const hint = typed && (numberHint(typed) || suggestion(typed, namesIn(shape)));
  return `found ${describe(node)}${hint}; expected ${allowedBy(schema)}${endsInColour ? `: ${COLOUR_HELP}` : ""}`;
}

function readBuiltin(name: string): Reading {
  const names = Object.keys(BUILTIN_PICTURES);
  const found = findName(name, names);
  if (found) return { value: builtinReference(found) };
  return { fault: `no built-in picture "${name}"${suggestion(name, names)}; there are ${names.join(", ")}` };
}

export function pathFault(path: string, origin: Origin): string | undefined {
  if (path.trim() === "" || path.includes("\0")) return `found ${JSON.stringify(path)}; expected a path`;
  if (isUrl(path)) return `"${path}" is a network address; only local files are used`;
  // Windows sends the user's credentials to any share that is opened, so a preset from a stranger must not name one.
  if (!isShare(path.trim()) || origin.isOverride) return undefined;
  return `"${path}" is a network address, which a preset cannot name; give it with a flag, or keep the preset on that share and use a relative path`;
}

function readTexture(path: string, name: string | undefined): Reading {
  const { faultOf, paletteFile } = openWad(path);
  const fault = faultOf(name);
  if (fault) return { fault: `${displayPath(path)}: ${fault}` };
  return { value: `${path}#${name}`, files: paletteFile ? [path, paletteFile] : [path] };
}

function readPath({ value, verbatim, origin }: ScalarNode, kind: Shape["kind"]): Reading {
  const path = verbatim ?? String(value);
  const builtin = kind === "picture" ? builtinName(path.trim()) : undefined;
  if (builtin !== undefined) return readBuiltin(builtin);
  const fault = pathFault(path, origin);
  if (fault) return { fault };
  if (kind === "output") {
    const output = withSlashes(path);
    return { value: output === "-" ? output : resolve(origin.folder, output) + (output.endsWith("/") ? sep : "") };
  }
  const file = findFile(path, origin.folder);
  if (kind === "video" && !(file && statOf(file)?.isFile())) {
    const sequence = file ?? resolve(origin.folder, withSlashes(path));
    const files = sequenceFiles(sequence);
    if (files?.length === 0)
      return { fault: `no pictures ${file ? "in" : "match"} ${displayPath(sequence)}`, missingFile: sequence };
    if (files) return { value: sequence };
  }
  const { file: named, name } = splitFragment(file ?? path);
  const wad = kind !== "video" && isWad(named) && findFile(named, origin.folder);
  if (wad && (kind === "picture" || name !== undefined)) return readTexture(wad, name);
  if (file)
    return statOf(file)?.isFile() ? { value: file, files: [file] } : { fault: `"${path}" is not a regular file` };
  const isBuiltin = kind === "picture" && Object.hasOwn(BUILTIN_PICTURES, path);
  const hint = isBuiltin ? ` (did you mean "${builtinReference(path)}"?)` : similarFile(named, origin.folder);
  const missingFile = resolve(origin.folder, withSlashes(named));
  return { fault: `no such file: ${displayPath(missingFile)}${hint}`, missingFile };
}

/** Forgives quotes round numbers and booleans, their absence round text, and letter case in names. */
function coerce(value: unknown, shape: Shape): unknown {
  if (shape.type === "string") return typeof value === "number" ? String(value) : value;
  if (typeof value !== "string") return value;
  if (shape.type === "number") return parseDecimal(value);
  const known = shape.type === "boolean" ? [true, false] : shape.values;
  return known.find((option) => fold(String(option)) === fold(value));
}

export function readScalar(node: Node, schema: Schema): Reading {
  const shape = shapeOf(schema);
  const wrong = () => ({ fault: mismatch(node, schema) });
  if (shape.kind === "colour") {
    const value = parseColour(toValue(node));
    return value ? { value } : wrong();
  }
  if (node.kind !== "scalar") return wrong();
  if (shape.kind === "bytes") {
    const value = parseBytes(String(node.value));
    return value ? { value } : wrong();
  }
  if (shape.kind) return typeof node.value === "string" ? readPath(node, shape.kind) : wrong();
  const value = coerce(node.value, shape);
  if (value === undefined) return wrong();
  const [issue] = safeParse(schema, value, { abortPipeEarly: true }).issues ?? [];
  if (!issue) return { value };
  return issue.type === "check" ? { fault: issue.message } : wrong();
}
