import type { Position, Schema } from "../schema/fields.js";
import { keysOf } from "../schema/reference.js";
import { optionsByTag, type Shape, shapeOf } from "../schema/shape.js";
import { findName, fold, suggestion } from "../text/names.js";
import { type Findings, normalise } from "./normalise.js";
import { shareFault } from "./positions.js";
import type { Keyframe, Track } from "./preset.js";
import { childOf, joinKey, MOST_PROBLEMS, type Node, problemAt, splitKey } from "./tree.js";
import type { UnknownKey } from "./unknown-keys.js";

interface Target {
  readonly path: string[];
  /** Of a number. */
  readonly schema: Schema;
  readonly isLength: boolean;
  readonly onPicture?: Position;
}

function memberOf(value: unknown, key: string): unknown {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>)[key] : undefined;
}

/** The option of a variant or union that a value has taken, where it has keys or items. */
function takenOption(shape: Shape, value: unknown): Shape {
  if (shape.type === "variant")
    return shapeOf(optionsByTag(shape).get(String(memberOf(value, shape.tag))) ?? shape.members[0]);
  if (shape.type !== "union" || shape.kind) return shape;
  return shape.members.map(shapeOf).find(({ type }) => type === "strict_object" || type === "strict_tuple") ?? shape;
}

/** Follows a key such as `camera.fov` or `splashes[0].x` to its parameter, or says why it cannot be keyframed. */
function findTarget(key: string, root: Schema, params: unknown): Target | UnknownKey | string {
  const steps = splitKey(key);
  if (steps.length > 1 && fold(steps[0]) === "params") steps.shift();
  const animated = keysOf(root).flatMap((row) => (row.keyframes ? [row.key] : []));
  const choices = `these can: ${animated.join(", ")}`;
  const path: string[] = [];
  let [schema, value, isAnimated, isLength] = [root, params, false, false];
  for (const step of steps) {
    const shape = takenOption(shapeOf(schema), value);
    const name = /^\d+$/.test(step) ? String(Number(step)) : findName(step, Object.keys(shape.entries));
    const listed = !shape.kind && (shape.type === "array" ? shape.item : shape.members[Number(name)]);
    const next = name !== undefined && (shape.entries[name] ?? listed);
    if (!next) {
      const hint = suggestion(step, Object.keys(shape.entries));
      return {
        head: `unknown parameter${hint}`,
        tail: `, so it cannot be keyframed; ${choices}`,
        parameter: steps.join("."),
      };
    }
    if (listed && memberOf(value, name) === undefined)
      return `state ${path.join(".")} in params, with an item ${name}, to keyframe it`;
    path.push(name);
    [schema, value] = [next, memberOf(value, name)];
    isAnimated ||= shapeOf(next).animated === true;
    isLength ||= shapeOf(next).length === true;
  }
  const shape = shapeOf(schema);
  const numeric = [schema, ...(shape.type === "union" ? shape.members : [])].find(
    (option) => shapeOf(option).type === "number",
  );
  if (isAnimated && numeric) return { path, schema: numeric, isLength };
  if (isAnimated) return `cannot be keyframed as a whole; keyframe its numbers, such as "${path.join(".")}[0]"`;
  return `cannot be keyframed, as it is ${numeric ? "fixed before the first frame" : "not a number"}; ${choices}`;
}

/** Checks the keyframes under `node` against the parameters that they drive, which need not be valid themselves. */
export function checkTracks(
  node: Node | undefined,
  at: string,
  root: Schema,
  params: unknown,
  findings: Findings,
  isOnPicture: (node: Node) => boolean,
) {
  const targets = new Map<string, Target>();
  if (node?.kind !== "object") return targets;
  for (const { key, node: list } of node.entries.values()) {
    const here = `${at}.${key}`;
    const report = (where: Node, label: string, message: string) =>
      findings.problems.push(problemAt(where.origin, label, message));
    if (findings.problems.length >= MOST_PROBLEMS) break;
    const target = findTarget(key, root, params);
    if (typeof target === "string") {
      report(list, here, target);
      continue;
    }
    if ("head" in target) {
      findings.problems.push({ ...problemAt(list.origin, here, ""), unknown: target });
      continue;
    }
    if ([...targets.values()].some(({ path }) => path.join() === target.path.join())) {
      report(list, here, "this parameter has keyframes already, under another spelling");
    }
    const { position } = shapeOf(target.schema);
    const onPicture = position && isOnPicture(list) ? position : undefined;
    targets.set(key, { ...target, onPicture });
    findings.stated?.set(`${at}.${target.path.reduce(joinKey)}`, { origin: list.origin, isLength: target.isLength });
    const frames = new Set<number>();
    for (const [index, item] of (list.kind === "list" ? list.items : []).entries()) {
      const [frame, value] = [childOf(item, "frame"), childOf(item, "value")];
      const label = joinKey(here, index);
      const reported = findings.problems.some((problem) => problem.key === `${label}.value`);
      if (value && !reported) normalise(value, target.schema, `${label}.value`, findings);
      const fault = onPicture && value?.kind === "scalar" && shareFault(Number(value.value), onPicture);
      if (fault) report(value, `${label}.value`, fault);
      if (frame?.kind !== "scalar") continue;
      if (frames.has(Number(frame.value))) report(frame, `${label}.frame`, `two keyframes are at frame ${frame.value}`);
      frames.add(Number(frame.value));
    }
  }
  return targets;
}

export function buildTracks(targets: ReadonlyMap<string, Target>, keyframes: Record<string, Keyframe[]>): Track[] {
  return [...targets].map(([key, { path, schema, onPicture }]) => ({
    path,
    whole: (shapeOf(schema).integer ?? shapeOf(schema).whole) === true,
    ...(onPicture && { onPicture }),
    keyframes: keyframes[key].toSorted((a, b) => a.frame - b.frame),
  }));
}
