// Sets a preset up for drawing: its stage, its effect and its passes, chained into one source of frames.

import { setImmediate } from "node:timers/promises";
import type { Pass, Scene, Stage } from "../effects/effect.js";
import { loadEffect, loadPostEffect } from "../effects/registry.js";
import { throwIfAborted, UsageError, type Warn } from "../errors.js";
import { pictureLoader } from "../pictures/load.js";
import { PALETTES } from "../pictures/palettes.js";
import { loopOf, timeOf } from "../preset/design.js";
import type { Layer, Preset } from "../preset/preset.js";
import { framebufferSize } from "../preset/size.js";
import type { Palette } from "../raster/colour.js";
import { viewportFor } from "../raster/viewport.js";
import { buffered, type FrameSource } from "./frame-source.js";
import { createMotion } from "./motion.js";

export interface AnimationOptions {
  /** Stops the work with an `AbortError`. */
  readonly signal?: AbortSignal;
  /** Receives each remark once, the preset's own included. */
  readonly onWarning?: Warn;
}

/** Drawing yields to the event loop at least this often, for signals, workers and pipes. */
const YIELD_MILLISECONDS = 4;

/** Passes each message on the first time only. */
export function warnOnce(onWarning: Warn | undefined): Warn {
  const said = new Set<string>();
  return (message) => {
    if (!said.has(message)) onWarning?.(message);
    said.add(message);
  };
}

export function checkFrameNumber(frame: number, frames: number): void {
  if (Number.isInteger(frame) && frame >= 0 && frame < frames) return;
  throw new UsageError(`there is no frame ${frame}: the preset has frames 0 to ${frames - 1}`);
}

async function paletteOf({ palette }: Preset, warn: Warn): Promise<Palette | undefined> {
  if (typeof palette !== "string") return palette;
  if (Object.hasOwn(PALETTES, palette)) return PALETTES[palette].build();
  return (await import("../pictures/palette-file.js")).readPalette(palette, warn);
}

async function stageFor(preset: Preset, warn: Warn): Promise<Stage> {
  const { seed, dither, smooth = false, design = {} } = preset;
  const pictures = pictureLoader(warn);
  const size = await framebufferSize(preset, await loadEffect(preset.effect), pictures);
  const { width = size.width, height = size.height, fps = preset.fps } = design;
  const palette = await paletteOf(preset, warn);
  return {
    ...size,
    design: viewportFor({ width, height }, size),
    fps,
    smooth,
    seed,
    dither,
    loop: loopOf(preset),
    pictures,
    warn,
    palette,
  };
}

/** A scene with a pass drawn over it. */
function withPass(scene: Scene, pass: Pass, { width, height }: Stage): Scene {
  const source = new Uint8Array(width * height * (scene.palette ? 1 : 4));
  return {
    palette: pass.palette,
    simulateToward: (time) => scene.simulateToward?.(time) !== false && pass.simulateToward?.(time) !== false,
    draw(time, target) {
      scene.draw(time, source);
      pass.apply(time, source, target);
    },
  };
}

async function sceneFor(preset: Preset, stage: Stage): Promise<Scene> {
  const motionOf = ({ params, tracks }: Layer<string>) => createMotion<unknown>(params, tracks, stage.loop, stage.warn);
  let scene = await (await loadEffect(preset.effect)).create(motionOf(preset), stage);
  for (const layer of preset.post) {
    const effect = await loadPostEffect(layer.effect);
    scene = withPass(scene, await effect.create(motionOf(layer), stage, scene.palette), stage);
  }
  return scene;
}

/** Does all that can fail for a reason in the preset or its files. The frames are those that PNG would hold. */
export async function openFrames(preset: Preset, { signal, onWarning }: AnimationOptions = {}): Promise<FrameSource> {
  throwIfAborted(signal);
  const warn = warnOnce(onWarning);
  for (const message of preset.warnings) warn(message);
  const stage = await stageFor(preset, warn);
  const scene = await sceneFor(preset, stage);
  const { width, height } = stage;

  let lastYield = Date.now();
  const draw = buffered(width * height * (scene.palette ? 1 : 4), async (frame, target) => {
    checkFrameNumber(frame, preset.frames);
    const time = timeOf(preset, frame);
    do {
      if (Math.abs(Date.now() - lastYield) >= YIELD_MILLISECONDS) {
        await setImmediate();
        lastYield = Date.now();
      }
      throwIfAborted(signal);
    } while (scene.simulateToward?.(time) === false);
    scene.draw(time, target);
  });
  const source = { width, height, frames: preset.frames, palette: scene.palette, draw };
  return stage.palette && !scene.palette ? (await import("./convert.js")).indexed(source, stage) : source;
}
