// The user paints on one mask: what moves. In a sea or a lake, a fall is drawn by a `flow` pass with a mask of its own,
// and an exact land stroke, its cover, keeps the main effect off it. This hides the covers from the page, and copies the
// user's strokes to the passes.

import { isDeepStrictEqual } from "node:util";
import { isObject, valueAtPath } from "../preset/written.js";
import type { Point } from "../raster/polygon.js";
import { longForm, type Stroke } from "../water/mask/stroke-forms.js";
import { differences } from "./changes.js";
import type { Change, Path } from "./protocol.js";

/** A cover's middle lies this near that of its pass, as a share of the picture. Both are rounded. */
const SAME_PLACE = 0.002;

export function listAt<T>(values: unknown, path: Path): T[] {
  const list = valueAtPath(values, path);
  return Array.isArray(list) ? list : [];
}

export const isAmong = (items: readonly unknown[]) => (item: unknown) =>
  items.some((other) => isDeepStrictEqual(item, other));

/** `holder` is a preset or a pass. */
export const strokesOf = (holder: unknown, kind: "water" | "land") => listAt<Stroke>(holder, ["params", "mask", kind]);
const cornersOf = (pass: unknown) => listAt<Point>(pass, ["params", "mask", "within"]);

function isCoverOf(pass: unknown, stroke: Stroke): boolean {
  const { points, exact, order } = isObject(stroke) ? longForm(stroke) : { points: [], exact: false, order: 0 };
  const middle = (some: readonly Point[], axis: number) =>
    some.reduce((sum, point) => sum + point[axis], 0) / some.length;
  const isCentred = (axis: number) => Math.abs(middle(points, axis) - middle(cornersOf(pass), axis)) <= SAME_PLACE;
  return exact === true && order === undefined && Array.isArray(points) && isCentred(0) && isCentred(1);
}

export function fallsOf(preset: unknown): { passes: unknown[]; covers: Stroke[] } {
  const [post, land] = [listAt(preset, ["post"]), strokesOf(preset, "land")];
  const passes = post.filter((pass) => land.some((stroke) => isCoverOf(pass, stroke)));
  return { passes, covers: land.filter((stroke) => passes.some((pass) => isCoverOf(pass, stroke))) };
}

/** A copy of a preset's values, with other land strokes. */
function withLand(preset: unknown, land: readonly Stroke[]): unknown {
  if (isDeepStrictEqual(land, strokesOf(preset, "land"))) return preset;
  const copy = structuredClone(preset);
  const mask = valueAtPath(copy, ["params", "mask"]);
  if (isObject(mask)) Object.assign(mask, { land });
  return copy;
}

export function withoutCovers(preset: unknown): unknown {
  const isCover = isAmong(fallsOf(preset).covers);
  return withLand(
    preset,
    strokesOf(preset, "land").filter((stroke) => !isCover(stroke)),
  );
}

/** What must follow an edit from `before` to `after`, in which the page has written the strokes as it knows them. */
export function changesForFalls(before: unknown, after: unknown): Change[] {
  const post = listAt(after, ["post"]);
  const { covers } = fallsOf(before);
  const drawn = (preset: unknown, kind: "water" | "land") =>
    strokesOf(preset, kind).filter((stroke) => !isAmong(covers)(stroke));
  const kept = covers.filter((cover) => post.some((pass) => isCoverOf(pass, cover)));
  const covered = differences(after, withLand(after, [...kept, ...drawn(after, "land")]));
  const copies = post.flatMap((pass, index) =>
    (["water", "land"] as const).flatMap((kind) => {
      // Land stills every pass that finds its own water. Water must not spread a pass beyond its corners.
      const follows =
        valueAtPath(pass, ["params", "mask", "method"]) && (kind === "land" || cornersOf(pass).length > 0);
      const [was, is] = [drawn(before, kind), drawn(after, kind)];
      if (!follows || isDeepStrictEqual(was, is)) return [];
      const value = [...strokesOf(pass, kind).filter((stroke) => !isAmong([...was, ...is])(stroke)), ...is];
      return { path: ["post", index, "params", "mask", kind], value: value.length > 0 ? value : undefined };
    }),
  );
  return [...covered, ...copies];
}
