// Converts positions on the picture to the units that effects see, and says when one lies outside the frame.

import type { Effect } from "../effects/effect.js";
import { isStated, type Layer, type Preset } from "../preset/preset.js";
import type { Rect } from "../raster/rect.js";
import type { Viewport } from "../raster/viewport.js";
import type { Position } from "../schema/fields.js";
import type { Stage } from "../water/stage.js";
import type { Splash } from "../water/waves/params.js";

type Frame = Pick<Stage, "width" | "height" | "design">;
type EffectGeometry = Pick<Effect, "splashPlace" | "hasOwnHorizon">;

/** How a kind of position lies on the framebuffer: `pixel = value * scale + offset`. */
export function axisOf({ axis, unit }: Position, frame: Frame, { splashPlace }: EffectGeometry) {
  if (unit === "share") return { scale: axis === "x" ? frame.width : frame.height, offset: 0 };
  const { zoom, left, top } = frame.design;
  const cells = (unit !== "pixel" && splashPlace?.(frame.design)) || { across: 1, top: 0 };
  return axis === "x" ? { scale: zoom * cells.across, offset: left } : { scale: zoom, offset: top + zoom * cells.top };
}

/** How shares of the picture lie on the framebuffer, in the same terms. `place` is where the picture lies. */
export function pictureAxis(place: Rect, axis: Position["axis"]) {
  return { scale: axis === "x" ? place.width : place.height, offset: place[axis] };
}

function converter(place: Rect, frame: Frame, effect: EffectGeometry, keepsHorizon: boolean) {
  return (value: number, position: Position): number => {
    const { scale, offset } = axisOf(position, frame, effect);
    const picture = pictureAxis(place, position.axis);
    if (position.unit === "span") return value <= 1 ? (value * picture.scale) / scale : value;
    const converted = (picture.offset + value * picture.scale - offset) / scale;
    if (position.unit !== "share" || position.axis !== "y") return converted;
    // A horizon below the frame leaves no water, as one at its bottom does.
    return keepsHorizon ? value : Math.min(1, converted);
  };
}

/** A layer with every position in the effect's own units. */
export async function placed<L extends Layer<string>>(layer: L, stage: Stage, effect: EffectGeometry): Promise<L> {
  const { shares = [], tracks } = layer;
  if (shares.length === 0 && !tracks.some(({ onPicture }) => onPicture)) return layer;
  const convert = converter(
    (await stage.picture()).place,
    stage,
    effect,
    effect.hasOwnHorizon?.(layer.params) === true,
  );
  const params = structuredClone(layer.params);
  type Holder = Record<string, unknown> | undefined;
  for (const share of shares) {
    const holder = share.path.slice(0, -1).reduce((outer: Holder, key) => outer?.[key] as Holder, params);
    const key = share.path[share.path.length - 1];
    if (typeof holder?.[key] === "number") holder[key] = convert(holder[key], share);
  }
  return {
    ...layer,
    params,
    tracks: tracks.map(({ onPicture, ...track }) => {
      if (!onPicture) return track;
      return { ...track, keyframes: track.keyframes.map((one) => ({ ...one, value: convert(one.value, onPicture) })) };
    }),
  };
}

export function unitsOf({ coordinates }: Preset, { width, height }: Viewport): string {
  if (coordinates === "picture") return "positions are shares of the picture, part of which may be cropped";
  return `positions are in the units of a ${width}x${height} design; with "coordinates": "picture" they are shares of the picture`;
}

/** The least and the most that a splash may cover, along each axis that it states. */
function extentOf(splash: Splash, axis: "x" | "y", design: Viewport): [number, number] | undefined {
  const around = (places: readonly (number | undefined)[], reach: number): [number, number] | undefined => {
    const known = places.filter((place) => place !== undefined);
    return known.length > 0 ? [Math.min(...known) - reach, Math.max(...known) + reach] : undefined;
  };
  switch (splash.type) {
    case "drop":
      return around([splash[axis]], splash.radius);
    case "block":
      return around([splash[axis]], splash.size);
    case "rain":
      return [splash.area[axis], splash.area[axis] + (splash.area[axis === "x" ? "width" : "height"] ?? Infinity)];
    case "trail": {
      const { points, lissajous, radius } = splash;
      if (points)
        return around(
          points.map(([x, y]) => (axis === "x" ? x : y)),
          radius,
        );
      return around(
        [lissajous[axis]],
        radius + ((axis === "x" ? lissajous.radiusX : lissajous.radiusY) ?? design.width / 2),
      );
    }
    case "sine":
      return axis === "y" ? around([splash.y], splash.amplitude + splash.radius) : undefined;
    default:
      // The size of text or of a stamp is not known here, but by default it fits the design.
      return axis === "x" && splash.scroll !== 0
        ? undefined
        : around([splash[axis]], design[axis === "x" ? "width" : "height"] / 2);
  }
}

/** `prefix` is what the layer's keys start with. Splashes that keyframes move are left alone. */
export function warnOfSplashes(
  preset: Preset,
  { params, tracks }: Layer<string>,
  prefix: string,
  stage: Stage,
  effect: EffectGeometry,
): void {
  if (!isStated(preset, (key) => key.startsWith(`${prefix}params.splashes`))) return;
  for (const [index, splash] of ((params.splashes ?? []) as Splash[]).entries()) {
    const isOutside = (axis: "x" | "y") => {
      const { scale, offset } = axisOf({ axis, unit: "cell" }, stage, effect);
      const [least = 0, most = 1] = extentOf(splash, axis, stage.design)?.map((value) => value * scale + offset) ?? [];
      return most < 0 || least > (axis === "x" ? stage.width : stage.height);
    };
    const moves = tracks.some(({ path }) => path[0] === "splashes" && Number(path[1]) === index);
    if (!moves && (isOutside("x") || isOutside("y")))
      stage.warn(`${prefix}params.splashes[${index}] lies outside the frame; ${stage.units}`);
  }
}

/** The values that the effect finds in its picture, for the keys that the user has left out. They are in its own units. */
export async function foundParams(preset: Preset, effect: Effect, stage: Stage): Promise<Record<string, unknown>> {
  const found = await effect.foundParams?.((await placed(preset, stage, effect)).params, stage);
  const isLeftOut = (name: string) => !isStated(preset, (key) => key === `params.${name}`);
  return Object.fromEntries(Object.entries(found ?? {}).filter(([name]) => isLeftOut(name)));
}
