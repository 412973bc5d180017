// What else changes when the user draws a mark, so that the mark does what they meant by it.

import { magnitude } from "../maths/scalar.js";
import { valueAtPath } from "../preset/written.js";
import type { Point } from "../raster/polygon.js";
import { floodFill } from "../water/mask/flood-fill.js";
import { longForm, type Stroke } from "../water/mask/stroke-forms.js";
import { isAmong, listAt } from "./falls.js";
import { mapping } from "./page/geometry.js";
import type { ValidDraft } from "./preview.js";
import type { Change, Path } from "./protocol.js";

/** A lake's waves fade in below its horizon. So new water gets this share of the water's depth above it. */
const BELOW_HORIZON = 0.2;
/** Arrows that come this near each other, as a share of the frame, steer the same water. */
const NEAR = 0.1;
const ARROWS = ["params", "arrows"];

/** The strokes or arrows that an edit has added to a list. */
export function addedAt(path: Path, before: unknown, after: unknown): Stroke[] {
  return listAt<Stroke>(after, path).filter((stroke) => !isAmong(listAt(before, path))(stroke));
}

/** Points along a stroke, as shares of the frame. */
function placesAlong(stroke: Stroke, { overlay }: ValidDraft): Point[] {
  const tool = overlay.tools.find(({ shape }) => shape === "strokes");
  const ends = tool ? longForm(stroke).points.map(mapping(tool).toPlace) : [];
  const between = ([x, y]: Point, [toX, toY]: Point) =>
    [0.25, 0.5, 0.75, 1].map((share): Point => [x + share * (toX - x), y + share * (toY - y)]);
  return ends.flatMap((end, index) => (index === 0 ? [end] : between(ends[index - 1], end)));
}

/** Water that is painted above the horizon raises the horizon. */
export function horizonFor(strokes: readonly Stroke[], valid: ValidDraft): Change[] {
  const { overlay, preset, values } = valid;
  const level = overlay.tools.find(({ shape }) => shape === "level");
  const horizon = valueAtPath(values, ["params", "horizon"]);
  if (!level || typeof horizon !== "number" || preset.params.flood === false) return [];
  const { toPlace, toPosition } = mapping(level);
  const top = Math.min(...strokes.flatMap((stroke) => placesAlong(stroke, valid).map(([, y]) => y)));
  if (top >= toPlace([0, horizon])[1]) return [];
  const value = Math.max(0, toPosition([0, (top - BELOW_HORIZON) / (1 - BELOW_HORIZON)])[1]);
  return [{ path: ["params", "horizon"], value }];
}

/**
 * A user's arrow takes the place of the chosen arrows on the same stretch of water, but for those down a fall that it
 * does not touch. It also takes the place of any arrow close by that points against it.
 */
export function arrowsAfter(drawn: Stroke, after: unknown, chosen: unknown, valid: ValidDraft): Change[] {
  const { moving } = valid;
  const drawnPlaces = placesAlong(drawn, valid);
  const cellsOf = (places: readonly Point[]) =>
    places.flatMap(([x, y]) =>
      moving ? Math.floor(y * moving.height) * moving.width + Math.floor(x * moving.width) : [],
    );
  const stretch = new Set(moving && floodFill(moving.bytes.slice(), moving, cellsOf(drawnPlaces), 8));
  const wayOf = (places: readonly Point[]) => [0, 1].map((axis) => places[places.length - 1][axis] - places[0][axis]);
  const isReplaced = (arrow: Stroke) => {
    const places = placesAlong(arrow, valid);
    const isNear = places.some(([x, y]) => drawnPlaces.some((place) => magnitude(place[0] - x, place[1] - y) < NEAR));
    if (!isAmong(listAt(chosen, ARROWS))(arrow)) {
      const [[x, y], [across, down]] = [wayOf(places), wayOf(drawnPlaces)];
      return isNear && x * across + y * down < -0.5 * magnitude(x, y) * magnitude(across, down);
    }
    return isNear || (Array.isArray(arrow) && cellsOf(places).some((cell) => stretch.has(cell)));
  };
  const arrows = listAt<Stroke>(after, ARROWS);
  return arrows.some(isReplaced) ? [{ path: ARROWS, value: arrows.filter((arrow) => !isReplaced(arrow)) }] : [];
}
