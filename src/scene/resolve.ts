// Resolves a preset against its render context and its picture: positions come to the effect's units, and defaults are filled in.

import { parse } from "valibot";
import type { Layout } from "../effects/effect.js";
import { type LoadedLayer, layersOf } from "../preset/layers.js";
import { marksIn } from "../preset/marks.js";
import { isExplicit, type Layer, type Preset } from "../preset/preset.js";
import { joinKey } from "../preset/tree.js";
import type { Schema } from "../schema/fields.js";
import { shapeOf } from "../schema/shape.js";
import type { RenderContext } from "../water/context.js";
import type { Motion } from "../water/motion.js";
import { createMotion } from "./motion.js";
import { type Axes, converted, designAxes, isHorizon, liesOutside, pictureAxes, placed } from "./positions.js";
import { layoutOf } from "./whole-picture.js";

/** An effect or a pass, ready to be created. */
export interface ResolvedLayer {
  readonly schema: Schema;
  readonly motion: Motion<Layer<string>["params"]>;
  /** The values that its `defaults` have filled in. */
  readonly defaults: Readonly<Record<string, unknown>>;
  /** The share of the frame's height above which it moves nothing. */
  readonly stillAbove: number;
  readonly axes: Axes;
  /** The axes of the picture's normalised coordinates. They are a promise, since the picture must be measured first. */
  onPicture(): Promise<Axes>;
}

/**
 * The defaults that an effect finds in the picture. They replace fixed defaults and "auto", but never a value that the
 * user states.
 */
async function defaultsFor(preset: Preset, { layer, effect, prefix }: LoadedLayer, context: RenderContext) {
  const filled: Record<string, unknown> = {};
  const defaults = effect.defaults?.(layer.params, { ...context.design, loop: context.loop }) ?? {};
  for (const [name, value] of Object.entries(defaults)) {
    const isFound = typeof value === "function";
    const isKept = !isFound || isExplicit(preset, (key) => key === `${prefix}params.${name}`);
    if (isKept && layer.params[name] !== undefined && layer.params[name] !== "auto") continue;
    const result = isFound ? await value(context) : parse(shapeOf(effect.params).entries[name], value);
    if (result !== undefined) filled[name] = result;
  }
  return filled;
}

/**
 * Warns of marks that lie outside the frame. It skips those that keyframes move, and those that the user has not
 * stated.
 */
function warnOfMarks(preset: Preset, { layer, effect, prefix }: LoadedLayer, axes: Axes, context: RenderContext): void {
  for (const mark of marksIn(effect.params, layer.params)) {
    const path = [...mark.key.path, String(mark.index)];
    if (!mark.key.mustShow || !liesOutside(mark, axes, context)) continue;
    const moves = layer.tracks.some((track) => path.every((step, depth) => track.path[depth] === step));
    if (!moves && isExplicit(preset, (key) => key.startsWith(`${prefix}params.${path[0]}`)))
      context.warn(`${path.reduce(joinKey, `${prefix}params`)} lies outside the frame; ${context.units}`);
  }
}

async function resolveLayer(
  preset: Preset,
  explicit: LoadedLayer,
  layout: Layout | undefined,
  context: RenderContext,
): Promise<ResolvedLayer> {
  const { effect, prefix } = explicit;
  const axes = designAxes(context, layout);
  const onPicture = async () => pictureAxes((await context.picture()).place, axes, layout);
  let { layer } = explicit;
  if (layer.shares?.length || layer.tracks.some((track) => track.onPicture)) {
    const shares = await onPicture();
    const keepsHorizon = layout?.standsAt !== undefined;
    layer = placed(layer, (value, position) =>
      keepsHorizon && isHorizon(position) ? value : converted(value, position, shares, axes),
    );
  }
  warnOfMarks(preset, { ...explicit, layer }, axes, context);
  const defaults = await defaultsFor(preset, { ...explicit, layer }, context);
  const motion = createMotion({ ...layer.params, ...defaults }, layer.tracks, context.loop, (name, share, message) => {
    const isOwn = (key: string) => key.startsWith(`${prefix}params.`) || key.startsWith(`${prefix}keyframes.`);
    if (share > context.speedTolerance && isExplicit(preset, (key) => isOwn(key) && key.endsWith(`.${name}`)))
      context.warn(message);
  });
  const stillAbove = Math.min(...motion.extremes().map((params) => effect.stillAbove?.(params) ?? 0));
  return { schema: effect.params, motion, defaults, stillAbove, axes, onPicture };
}

/** The effect, and then each pass. */
export async function resolveLayers(preset: Preset, context: RenderContext): Promise<ResolvedLayer[]> {
  const resolved: ResolvedLayer[] = [];
  for (const explicit of await layersOf(preset, preset.post))
    resolved.push(
      await resolveLayer(preset, explicit, explicit.prefix ? undefined : await layoutOf(preset, context), context),
    );
  return resolved;
}
