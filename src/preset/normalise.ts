// Walks a preset beside its schema, and converts each spelling that is forgiven to the one that the schema takes.

import type { Schema } from "../schema/fields.js";
import { allowedBy, joinOr, optionsByTag, type Shape, shapeOf } from "../schema/shape.js";
import { findName, suggestion } from "../text/names.js";
import { findFile } from "./paths.js";
import { mismatch, namesIn, readScalar } from "./scalars.js";
import {
  childOf,
  joinKey,
  MOST_PROBLEMS,
  type Node,
  type ObjectNode,
  type Origin,
  problemAt,
  toValue,
} from "./tree.js";
import { type Finding, otherNameHint, type UnknownKey } from "./unknown-keys.js";

export interface Statement {
  readonly origin: Origin;
  /** Whether it is a length or a mask. */
  readonly isLength: boolean;
}

export interface Findings {
  readonly problems: Finding[];
  /** The files that the values name. */
  readonly files: string[];
  /** Each key that is stated. */
  readonly stated?: Map<string, Statement>;
}

/** The kind of node that each kind of container takes. */
const CONTAINERS: Readonly<Record<string, Node["kind"]>> = {
  strict_object: "object",
  variant: "object",
  record: "object",
  array: "list",
  strict_tuple: "list",
};

/** `path` is the whole path of the key. */
function unknownKey(key: string, path: string, { entries }: Shape): UnknownKey {
  const names = Object.keys(entries);
  const inner = entries.params && findName(key, Object.keys(shapeOf(entries.params).entries));
  const meant = inner ? ` (did you mean "params.${inner}"?)` : otherNameHint(key, names);
  const parameter = meant ? undefined : path.replace(/^(post\[\d+\]\.)?(params\.)?/i, "");
  return {
    head: `unknown key${meant ?? suggestion(key, names)}`,
    tail: `; the keys here are ${names.join(", ")}`,
    parameter,
  };
}

function normaliseGroup(node: ObjectNode, shape: Shape, key: string, findings: Findings): unknown {
  const names = Object.keys(shape.entries);
  const result: Record<string, unknown> = {};
  for (const entry of node.entries.values()) {
    const name = findName(entry.key, names);
    if (name) {
      const isLength = shapeOf(shape.entries[name]).length === true;
      findings.stated?.set(joinKey(key, name), { origin: entry.node.origin, isLength });
      result[name] = normalise(entry.node, shape.entries[name], joinKey(key, name), findings);
    } else if (findings.problems.length < MOST_PROBLEMS) {
      const path = joinKey(key, entry.key);
      findings.problems.push({
        ...problemAt(entry.node.origin, path, ""),
        unknown: unknownKey(entry.key, path, shape),
      });
    }
  }
  for (const name of names) {
    if (name in result || shapeOf(shape.entries[name]).optional) continue;
    findings.problems.push(
      problemAt(node.origin, joinKey(key, name), `missing; expected ${allowedBy(shape.entries[name])}`),
    );
  }
  return result;
}

function normaliseVariant(node: ObjectNode, shape: Shape, key: string, findings: Findings): unknown {
  const options = optionsByTag(shape);
  const names = [...options.keys()];
  const tag = childOf(node, shape.tag);
  const typed = tag?.kind === "scalar" ? String(tag.value) : "";
  const option = options.get(findName(typed, names) ?? "");
  if (option) return normalise(node, option, key, findings);
  const found = tag ? `found "${typed}"${suggestion(typed, names)}` : "missing";
  const expected = joinOr(names.map((name) => `"${name}"`));
  findings.problems.push(problemAt((tag ?? node).origin, joinKey(key, shape.tag), `${found}; expected ${expected}`));
  return undefined;
}

function normaliseRecord(node: ObjectNode, schema: Schema, key: string, findings: Findings): unknown {
  const { item, keys } = shapeOf(schema);
  return Object.fromEntries(
    [...node.entries.values()].map((entry) => {
      const inner = `${key}.${entry.key}`;
      normalise({ kind: "scalar", origin: entry.node.origin, value: entry.key }, keys as Schema, inner, findings);
      return [entry.key, normalise(entry.node, item as Schema, inner, findings)];
    }),
  );
}

/** The first option that fits wins. Failing that, the fault is told in terms of the option that was meant. */
function normaliseUnion(node: Node, schema: Schema, key: string, findings: Findings): unknown {
  const shape = shapeOf(schema);
  let meant: Finding[] | undefined;
  for (const option of shape.members) {
    const trial: Findings = { problems: [], files: [] };
    const value = normalise(node, option, key, trial);
    if (trial.problems.length === 0) {
      findings.files.push(...trial.files);
      return value;
    }
    const { type, kind } = shapeOf(option);
    if (CONTAINERS[type] === node.kind) meant = trial.problems;
    if (
      (kind === "file" || kind === "picture" || kind === "video") &&
      node.kind === "scalar" &&
      typeof node.value === "string"
    ) {
      // A bare word is more likely a mistyped name than a missing file.
      const isWord = !/[./\\:]/.test(node.value) && namesIn(shape).length > 0;
      if (!isWord) meant = trial.problems;
    }
    if (kind === "output" && node.kind === "scalar") meant = trial.problems;
  }
  findings.problems.push(...(meant ?? [problemAt(node.origin, key, mismatch(node, schema))]));
  return undefined;
}

/** The value to hand to the schema. It is only of use where no problem was found. */
export function normalise(node: Node, schema: Schema, key: string, findings: Findings): unknown {
  const shape = shapeOf(schema);
  const fail = (message: string) => void findings.problems.push(problemAt(node.origin, key, message));
  if (findings.problems.length >= MOST_PROBLEMS) return undefined;
  if (shape.type === "unknown") return toValue(node);
  if (node.asText !== undefined && shape.type === "string" && !shape.kind)
    return normalise({ kind: "scalar", origin: node.origin, value: node.asText }, schema, key, findings);
  if (node.syntaxFault && shape.type !== "string" && !findFile(String(toValue(node)), node.origin.folder))
    return fail(node.syntaxFault);
  if (shape.type === "union" && !shape.kind) return normaliseUnion(node, schema, key, findings);
  if (!(shape.type in CONTAINERS)) {
    const reading = readScalar(node, schema);
    if ("fault" in reading) {
      const { fault, ...detail } = reading;
      return void findings.problems.push({ ...problemAt(node.origin, key, fault), ...detail });
    }
    findings.files.push(...(reading.files ?? []));
    return reading.value;
  }
  if (node.kind === "scalar" || node.kind !== CONTAINERS[shape.type]) return fail(mismatch(node, schema));
  if (node.kind === "object") {
    if (shape.type === "record") return normaliseRecord(node, schema, key, findings);
    return (shape.type === "variant" ? normaliseVariant : normaliseGroup)(node, shape, key, findings);
  }
  const { min = shape.members.length, max = shape.members.length } = shape;
  if (node.items.length < min || node.items.length > max) return fail(mismatch(node, schema));
  return node.items.map((item, index) =>
    normalise(item, shape.item ?? shape.members[index], joinKey(key, index), findings),
  );
}
