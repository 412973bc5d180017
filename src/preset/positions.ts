// Finds the positions that are normalised coordinates of the picture. Each value follows the `coordinates` of the preset that states
// it, so what is inherited keeps its meaning. scene/positions.ts converts them, once the picture's place is known.

import type { Problem } from "../errors.js";
import type { Position, Schema } from "../schema/fields.js";
import { shapeOf } from "../schema/shape.js";
import { fold } from "../text/names.js";
import type { NormalisedCoordinate } from "./preset.js";
import { childOf, joinKey, MOST_PROBLEMS, type Node, problemAt, splitKey } from "./tree.js";
import { optionFor } from "./written.js";

/** A position may lie one picture's length beyond each edge. */
const LOWEST_SHARE = -1;
const HIGHEST_SHARE = 2;

export function coordinatesOf(root: Node): string {
  const node = childOf(root, "coordinates");
  return node?.kind === "scalar" && fold(String(node.value)) === "picture" ? "picture" : "design";
}

export function shareFault(value: number, { axis, unit }: Position): string | undefined {
  if (unit === "span" || !(value < LOWEST_SHARE || value > HIGHEST_SHARE)) return undefined;
  const side = axis === "x" ? "width" : "height";
  return `found ${value}, but with "coordinates": "picture" a position is a share of the picture, from 0 to 1; divide pixels by its ${side}`;
}

/** Every position in some checked values. */
export function* positionsIn(
  schema: Schema,
  value: unknown,
  path: readonly string[] = [],
): Generator<[NormalisedCoordinate, number]> {
  const { position, kind, entries, item, members } = shapeOf(optionFor(schema, value));
  if (position && typeof value === "number") yield [{ ...position, path }, value];
  if (kind || typeof value !== "object" || value === null) return;
  for (const [key, inner] of Object.entries(value)) {
    const childSchema = entries[key] ?? item ?? members[Number(key)];
    if (childSchema) yield* positionsIn(childSchema, inner, [...path, key]);
  }
}

/** `at` is the key of `params` in `root`. */
export function findShares(
  root: Node,
  at: string,
  schema: Schema,
  params: unknown,
  isOnPicture: (node: Node) => boolean,
  problems: Problem[],
): NormalisedCoordinate[] {
  const shares: NormalisedCoordinate[] = [];
  for (const [share, value] of positionsIn(schema, params)) {
    const steps = [...splitKey(at), ...share.path];
    const node = steps.reduce<Node | undefined>(childOf, root);
    // Of the defaults, only those that are shares can be read as normalised coordinates of the picture.
    if (node ? !isOnPicture(node) : share.unit !== "share" || !isOnPicture(root)) continue;
    const fault = node && shareFault(value, share);
    if (fault && problems.length < MOST_PROBLEMS) problems.push(problemAt(node.origin, steps.reduce(joinKey), fault));
    shares.push(share);
  }
  return shares;
}
