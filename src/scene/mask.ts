import { UsageError } from "../errors.js";
import { type PresetSource, presetFrom } from "../preset/load.js";
import type { Plane } from "../raster/bitmap.js";
import { hasMask, type MaskParams, maskOfPicture } from "../water/mask/index.js";
import { type AnimationOptions, renderContextFor, warnOnce } from "./context.js";
import { resolveLayers } from "./resolve.js";

/** A preset's mask at its picture's own size, before feathering: one byte a pixel, from 0 for land to 255 for water. */
export async function findMask(source: PresetSource, options: AnimationOptions = {}): Promise<Plane> {
  const preset = await presetFrom(source, options);
  const warn = warnOnce(options.onWarning);
  for (const message of preset.warnings) warn(message);
  const context = await renderContextFor(preset, options, warn, { derived: new Map() });
  try {
    const layers: object[] = (await resolveLayers(preset, context)).map(({ motion }) => motion.params);
    const masked = layers.filter(hasMask);
    const params = masked[0] ?? layers.find((layer) => "mask" in layer);
    if (!params) throw new UsageError(`${preset.effect} takes no mask, so there is none to write`);
    if (masked.length === 0) warn("the preset has no mask, so all of it is water");
    if (masked.length > 1)
      warn("several of the preset's effects and passes have a mask, and this is that of the first");
    const { width, height, bytes } = await maskOfPicture(params as MaskParams, context);
    return { width, height, bytes };
  } finally {
    context.video?.close();
  }
}
