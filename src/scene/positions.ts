// Converts positions on the picture to the units that effects see, and says when a mark lies outside the frame.

import type { Framebuffer, Layout } from "../effects/effect.js";
import type { Mark } from "../preset/marks.js";
import type { Layer, Preset } from "../preset/preset.js";
import type { Rect } from "../raster/rect.js";
import type { Viewport } from "../raster/viewport.js";
import type { Position } from "../schema/fields.js";
import { UNITS } from "../schema/marking.js";

/** How a kind of position lies on the framebuffer: `pixel = value * scale + offset`. */
export type Axes = (position: Position) => { readonly scale: number; readonly offset: number };

/** For positions in the effect's own units. */
export function designAxes(frame: Framebuffer, layout: Layout | undefined): Axes {
  const { zoom, left, top } = frame.design;
  return ({ axis, unit }) => {
    if (unit === "share") return { scale: axis === "x" ? frame.width : frame.height, offset: 0 };
    const cells = (unit !== "pixel" && layout?.cells) || { across: 1, top: 0 };
    return axis === "x"
      ? { scale: zoom * cells.across, offset: left }
      : { scale: zoom, offset: top + zoom * cells.top };
  };
}

export const isHorizon = ({ axis, unit }: Position) => unit === "share" && axis === "y";

/**
 * The axes of normalised coordinates, for a picture that lies at `place`. If the picture stands on the horizon, the
 * horizon keeps the design's axes.
 */
export function pictureAxes(place: Rect, ofDesign: Axes, layout: Layout | undefined): Axes {
  return (position) =>
    isHorizon(position) && layout?.standsAt !== undefined
      ? ofDesign(position)
      : { scale: position.axis === "x" ? place.width : place.height, offset: place[position.axis] };
}

export function converted(value: number, position: Position, from: Axes, to: Axes): number {
  const [given, wanted] = [from(position), to(position)];
  if (position.unit === "span") return value <= 1 ? (value * given.scale) / wanted.scale : value;
  const result = (given.offset + value * given.scale - wanted.offset) / wanted.scale;
  // A horizon below the frame leaves no water, as one at its bottom does.
  return isHorizon(position) ? Math.min(1, result) : result;
}

/** A layer with every position in the effect's own units. */
export function placed(layer: Layer<string>, convert: (value: number, position: Position) => number): Layer<string> {
  const params = structuredClone(layer.params);
  type Holder = Record<string, unknown> | undefined;
  for (const share of layer.shares ?? []) {
    const holder = share.path.slice(0, -1).reduce((outer: Holder, key) => outer?.[key] as Holder, params);
    const key = share.path[share.path.length - 1];
    if (typeof holder?.[key] === "number") holder[key] = convert(holder[key], share);
  }
  const tracks = layer.tracks.map(({ onPicture, ...track }) => {
    if (!onPicture) return track;
    return { ...track, keyframes: track.keyframes.map((one) => ({ ...one, value: convert(one.value, onPicture) })) };
  });
  return { ...layer, params, tracks };
}

export function unitsOf({ coordinates }: Preset, { width, height }: Viewport): string {
  if (coordinates === "picture") return "positions are shares of the picture, part of which may be cropped";
  return `positions are in the units of a ${width}x${height} design; with "coordinates": "picture" they are shares of the picture`;
}

/** A mark's points, in pixels of the framebuffer. */
export function pixelsOf({ key, points }: Mark, axes: Axes, frame: Framebuffer): [x: number, y: number][] {
  const [across, down] = (["x", "y"] as const).map((axis) => axes({ axis, unit: UNITS[key.shape] }));
  return points.map(([x, y]) => [
    x === undefined ? frame.width / 2 : x * across.scale + across.offset,
    y === undefined ? frame.height / 2 : y * down.scale + down.offset,
  ]);
}

export function liesOutside(mark: Mark, axes: Axes, frame: Framebuffer): boolean {
  const pixels = pixelsOf(mark, axes, frame);
  return (["width", "height"] as const).some((side, index) => {
    const { scale } = axes({ axis: index === 0 ? "x" : "y", unit: UNITS[mark.key.shape] });
    const reach = scale * (mark.reach ? (mark.reach[index] ?? frame.design[side] / 2) : 0);
    return (
      pixels.every((point) => point[index] < -reach) || pixels.every((point) => point[index] > frame[side] + reach)
    );
  });
}
