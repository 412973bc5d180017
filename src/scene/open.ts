// Sets a preset up for drawing: its render context, its effect and its passes, chained into one source of frames.

import { throwIfAborted, UsageError } from "../errors.js";
import { pause, withPauses } from "../long-work.js";
import { timeOf } from "../preset/design.js";
import { OWN_PALETTE, type Preset } from "../preset/preset.js";
import type { RenderContext } from "../water/context.js";
import { type Caches, renderContextFor, type SceneOptions, warnOnce } from "./context.js";
import { buffered, type FrameSource } from "./frame-source.js";
import { statedPalette, transparentEntryOf, withOwnTransparency } from "./palette.js";
import { sceneFor } from "./passes.js";

export function checkFrameNumber(frame: number, frames: number): void {
  if (Number.isInteger(frame) && frame >= 0 && frame < frames) return;
  throw new UsageError(`there is no frame ${frame}: the preset has frames 0 to ${frames - 1}`);
}

async function framesOf(preset: Preset, context: RenderContext, caches: Caches): Promise<FrameSource> {
  const { signal, pictures, warn } = context;
  const scene = await sceneFor(preset, context);
  const { width, height } = context;

  const draw = buffered(width * height * (scene.palette ? 1 : 4), async (frame, target) => {
    checkFrameNumber(frame, preset.frames);
    const time = timeOf(preset, frame);
    await pause(signal);
    if (scene.simulateToward) await withPauses(scene.simulateToward(time), signal);
    await scene.load?.(frame);
    scene.draw(time, target);
  });
  const source = {
    width,
    height,
    frames: preset.frames,
    palette: scene.palette,
    transparent: scene.transparent === true,
    colours: context.palette ? undefined : scene.colours,
    video: context.video,
    drawsIndexed: scene.drawsIndexed === true,
    draw,
    close: () => context.video?.close(),
  };

  // A classic frame has a palette even where its effect had to draw in RGBA, and a stated palette always applies.
  const palette = context.palette ?? (await statedPalette(preset, pictures, warn));
  const isFinished = scene.palette ? palette === context.palette : (context.smooth || scene.colours) && !palette;
  if (isFinished) return source;
  const { inRgba, limitedToPalette } = await import("./convert.js");
  const index = palette && source.transparent ? await transparentEntryOf(preset, pictures, palette) : undefined;
  return limitedToPalette(inRgba(source), {
    ...preset,
    palette,
    transparentEntry: index === undefined ? undefined : { index, isReserved: preset.palette === OWN_PALETTE },
    fitted: { cache: caches.palettes, key: "frames" },
  });
}

/**
 * Sets a preset up for drawing. Any fault in the preset or its files is thrown here. The frames are those that PNG
 * would hold.
 */
export async function openFrames(
  preset: Preset,
  options: SceneOptions = {},
  caches: Caches = {},
): Promise<FrameSource> {
  const { signal, onWarning } = options;
  throwIfAborted(signal);
  const warn = warnOnce(onWarning);
  for (const message of preset.warnings) warn(message);
  if (preset.panels) return (await import("./figure.js")).openFigure(preset, openFrames, options, caches, warn);
  const context = await renderContextFor(preset, options, warn, caches);
  try {
    const shown = await withOwnTransparency(preset, context.pictures);
    const source = await framesOf(shown, context, caches);
    if (!context.palette) return source;
    const { withEntriesApart, withIndicesOf } = await import("./equal-entries.js");
    const apart = await withEntriesApart(shown, context);
    return apart ? withIndicesOf(source, await framesOf(shown, apart, caches)) : source;
  } catch (error) {
    context.video?.close();
    throw error;
  }
}
