// Where a preset's positions lie on its frames. The page sees every position in the preset's own `coordinates`, though
// some of those that it inherits may be written in the other kind.

import type { Effect } from "../effects/effect.js";
import { positionsIn } from "../preset/positions.js";
import type { Preset } from "../preset/preset.js";
import { withNumber } from "../scene/keyframes.js";
import { motionOf } from "../scene/passes.js";
import { axisOf, foundParams, pictureAxis } from "../scene/positions.js";
import type { Position } from "../schema/fields.js";
import { type MaskParams, wetPixels, withArrows } from "../water/mask/index.js";
import type { Stroke } from "../water/mask/params.js";
import type { Stage } from "../water/stage.js";
import type { Overlay, Placing } from "./protocol.js";

const PICTURE_DECIMALS = 3;

/** Returns a function that tells how a kind of position lies on the framebuffer, on the picture or in the design. */
async function axesOf(preset: Preset, effect: Effect, stage: Stage) {
  const needsPicture = preset.coordinates === "picture" || preset.shares?.length;
  const place = needsPicture ? (await stage.picture()).place : undefined;
  return (position: Position, isOnPicture: boolean) => {
    const { axis, unit } = position;
    const isOwnHorizon = unit === "share" && axis === "y" && effect.hasOwnHorizon?.(preset.params);
    if (!place || !isOnPicture || isOwnHorizon) return axisOf(position, stage, effect);
    return pictureAxis(place, axis);
  };
}

/** `params` are the preset's, with any defaults. */
export async function inOwnCoordinates(
  params: unknown,
  preset: Preset,
  effect: Effect,
  stage: Stage,
): Promise<unknown> {
  const axisFor = await axesOf(preset, effect, stage);
  const wantsPicture = preset.coordinates === "picture";
  const found = await foundParams(preset, effect, stage);
  const shares = new Set(preset.shares?.map(({ path }) => path.join()).filter((key) => !(key in found)));
  let converted = { ...(params as object), ...found };
  for (const [position, value] of positionsIn(effect.params, converted)) {
    if (position.unit === "span" || shares.has(position.path.join()) === wantsPicture) continue;
    const [from, to] = [axisFor(position, !wantsPicture), axisFor(position, wantsPicture)];
    const exact = (value * from.scale + from.offset - to.offset) / to.scale;
    converted = withNumber(
      converted,
      position.path,
      Number(exact.toFixed(wantsPicture || position.unit === "share" ? PICTURE_DECIMALS : 0)),
    );
  }
  return converted;
}

async function waterOf(preset: Preset, stage: Stage): Promise<Overlay["water"]> {
  const params = (await motionOf(preset, preset, "", stage)).params as unknown as MaskParams & { arrows?: Stroke[] };
  const wet =
    params.mask && (await wetPixels({ ...params, mask: withArrows(params.mask, params.arrows ?? []) }, stage));
  if (!wet) return undefined;
  const runs: number[] = [];
  for (let start = 0; start < wet.length; ) {
    const end = wet.indexOf(1 - (runs.length & 1), start);
    runs.push((end < 0 ? wet.length : end) - start);
    start += runs[runs.length - 1];
  }
  return { width: stage.width, height: stage.height, runs };
}

export async function layoutOf(preset: Preset, effect: Effect, stage: Stage): Promise<Overlay> {
  const axisFor = await axesOf(preset, effect, stage);
  const isOnPicture = preset.coordinates === "picture";
  const placing = (unit: Position["unit"]): Placing => {
    const x = axisFor({ axis: "x", unit }, isOnPicture);
    const y = axisFor({ axis: "y", unit }, isOnPicture);
    return {
      across: x.scale / stage.width,
      down: y.scale / stage.height,
      left: x.offset / stage.width,
      top: y.offset / stage.height,
    };
  };
  return {
    pixel: placing("pixel"),
    cell: placing("cell"),
    share: placing("share"),
    decimals: isOnPicture ? PICTURE_DECIMALS : 0,
    unit: stage.design.zoom / stage.width,
    water: await waterOf(preset, stage),
  };
}
