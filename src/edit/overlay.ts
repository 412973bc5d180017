// What the page draws over the frames. It sees every position in the preset's own `coordinates`, though some of those
// that the preset inherits may be written in the other kind.

import { markedKeys } from "../preset/marks.js";
import { positionsIn } from "../preset/positions.js";
import type { Preset } from "../preset/preset.js";
import { withNumber } from "../scene/keyframes.js";
import { converted } from "../scene/positions.js";
import type { ResolvedLayer } from "../scene/resolve.js";
import { UNITS } from "../schema/marking.js";
import type { RenderContext } from "../water/context.js";
import { wetPixels } from "../water/mask/index.js";
import type { Overlay, Tool } from "./protocol.js";

const NORMALISED_DECIMALS = 3;

/** The preset's `params`, with their defaults. */
export async function inOwnCoordinates(
  preset: Preset,
  { schema, defaults, axes, onPicture }: ResolvedLayer,
): Promise<unknown> {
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

function runsOf(wet: Uint8Array): number[] {
  const runs: number[] = [];
  for (let start = 0; start < wet.length; ) {
    const end = wet.indexOf(1 - (runs.length & 1), start);
    runs.push((end < 0 ? wet.length : end) - start);
    start += runs[runs.length - 1];
  }
  return runs;
}

export async function overlayOf(preset: Preset, layer: ResolvedLayer, context: RenderContext): Promise<Overlay> {
  const { width, height } = context;
  const isOnPicture = preset.coordinates === "picture";
  const axes = isOnPicture ? await layer.onPicture() : layer.axes;
  const tools = markedKeys(layer.schema).map(({ path, shape, name, hint, colour, isThin, newItem }): Tool => {
    const [x, y] = (["x", "y"] as const).map((axis) => axes({ axis, unit: UNITS[shape] }));
    const placing = { across: x.scale / width, down: y.scale / height, left: x.offset / width, top: y.offset / height };
    const decimals = isOnPicture || shape === "level" ? NORMALISED_DECIMALS : 0;
    return { path, shape, name, hint, colour, isThin, newItem, placing, decimals };
  });
  // With no placement the model's mask is read straight from what was found, and not by way of a large photo's own size.
  const picture = async () => ({ ...(await context.picture()), placement: undefined });
  const wet = await wetPixels(layer.motion.params, { ...context, picture });
  return { tools, unit: context.design.zoom / width, water: wet && { width, height, runs: runsOf(wet) } };
}
