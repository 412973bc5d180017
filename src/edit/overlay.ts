// What the page draws over the frames. It sees every position in the preset's own `coordinates`, though some of those
// that the preset inherits may be written in the other kind.

import { markedKeys } from "../preset/marks.js";
import { positionsIn } from "../preset/positions.js";
import type { Preset } from "../preset/preset.js";
import type { Plane } from "../raster/bitmap.js";
import { withNumber } from "../scene/keyframes.js";
import { converted } from "../scene/positions.js";
import type { ResolvedLayer } from "../scene/resolve.js";
import { UNITS } from "../schema/marking.js";
import type { RenderContext } from "../water/context.js";
import { hasMask, shownLevels } from "../water/mask/index.js";
import type { Overlay, Tool } from "./protocol.js";

const NORMALISED_DECIMALS = 3;

/** The preset's `params`, with their defaults. */
export async function inOwnCoordinates(
  preset: Preset,
  { schema, defaults, axes, onPicture }: ResolvedLayer,
): Promise<object> {
  const wantsPicture = preset.coordinates === "picture";
  const shares = new Set(preset.shares?.map(({ path }) => path.join()).filter((key) => !(key in defaults)));
  let params = { ...preset.params, ...defaults };
  for (const [position, value] of positionsIn(schema, params)) {
    if (position.unit === "span" || shares.has(position.path.join()) === wantsPicture) continue;
    const [from, to] = wantsPicture ? [axes, await onPicture()] : [await onPicture(), axes];
    const decimals = wantsPicture || position.unit === "share" ? NORMALISED_DECIMALS : 0;
    params = withNumber(params, position.path, Number(converted(value, position, from, to).toFixed(decimals)));
  }
  return params;
}

/** Pairs of a level and its count. The levels are rounded up to eighths, which keeps the list short. */
function runsOf(levels: Uint8Array): [level: number, length: number][] {
  const runs: [number, number][] = [];
  for (const exact of levels) {
    const [level, last] = [exact && exact | 31, runs.at(-1)];
    if (last?.[0] === level) last[1]++;
    else runs.push([level, 1]);
  }
  return runs;
}

/** From 0 to 255, how much the effect or a pass moves each pixel. It is undefined where none of them has a mask. */
export async function movingIn(layers: readonly ResolvedLayer[], context: RenderContext): Promise<Plane | undefined> {
  const { width, height } = context;
  if (!layers.some(({ motion }) => hasMask(motion.params))) return undefined;
  const bytes = new Uint8Array(width * height);
  for (const { motion, stillAbove } of layers) {
    const levels = await shownLevels(motion.params, context);
    for (let pixel = width * Math.max(0, Math.ceil(stillAbove * height)); pixel < bytes.length; pixel++)
      bytes[pixel] = Math.max(bytes[pixel], levels ? levels[pixel] : 255);
  }
  return { width, height, bytes };
}

export async function overlayOf(
  preset: Preset,
  layer: ResolvedLayer,
  moving: Plane | undefined,
  context: RenderContext,
): Promise<Overlay> {
  const { width, height } = context;
  const isOnPicture = preset.coordinates === "picture";
  const axes = isOnPicture ? await layer.onPicture() : layer.axes;
  const tools = markedKeys(layer.schema).map(({ path, shape, name, hint, colour, isThin, newItem }): Tool => {
    const [x, y] = (["x", "y"] as const).map((axis) => axes({ axis, unit: UNITS[shape] }));
    const placing = { across: x.scale / width, down: y.scale / height, left: x.offset / width, top: y.offset / height };
    const decimals = isOnPicture || shape === "level" ? NORMALISED_DECIMALS : 0;
    return { path, shape, name, hint, colour, isThin, newItem, placing, decimals };
  });
  const top = Math.max(layer.stillAbove, layer.axes({ axis: "y", unit: "cell" }).offset / height);
  return {
    tools,
    top,
    unit: context.design.zoom / width,
    water: moving && { width, height, runs: runsOf(moving.bytes) },
  };
}
