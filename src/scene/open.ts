// Sets a preset up for drawing: its render context, its effect and its passes, chained into one source of frames.

import { throwIfAborted, UsageError } from "../errors.js";
import { pause, withPauses } from "../long-work.js";
import { timeOf } from "../preset/design.js";
import type { Preset } from "../preset/preset.js";
import { type Caches, paletteOf, renderContextFor, type SceneOptions, warnOnce } from "./context.js";
import { buffered, type FrameSource } from "./frame-source.js";
import { sceneFor } from "./passes.js";

export function checkFrameNumber(frame: number, frames: number): void {
  if (Number.isInteger(frame) && frame >= 0 && frame < frames) return;
  throw new UsageError(`there is no frame ${frame}: the preset has frames 0 to ${frames - 1}`);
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
  const close = () => context.video?.close();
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
    close,
  };

  // A classic frame has a palette even where its effect had to draw in RGBA, and a stated palette always applies.
  const palette = context.palette ?? (await paletteOf(preset, warn));
  const isFinished = scene.palette ? palette === context.palette : (context.smooth || scene.colours) && !palette;
  if (isFinished) return source;
  const { inRgba, limitedToPalette } = await import("./convert.js");
  return limitedToPalette(inRgba(source), {
    ...preset,
    palette,
    fitted: { cache: caches.palettes, key: "frames" },
  }).catch((error: unknown) => {
    close();
    throw error;
  });
}
