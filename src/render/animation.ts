import { setImmediate } from "node:timers/promises";
import type { Pass, Stage } from "../effects/effect.js";
import { loadEffect, loadPostEffect } from "../effects/registry.js";
import { throwIfAborted, UsageError, type Warn } from "../errors.js";
import { pictureLoader } from "../pictures/load.js";
import { PALETTES } from "../pictures/palettes.js";
import { loopOf } from "../preset/loop-length.js";
import type { Layer, Preset } from "../preset/preset.js";
import { framebufferSize } from "../preset/size.js";
import type { Size } from "../raster/bitmap.js";
import type { Palette } from "../raster/colour.js";
import { createMotion } from "./motion.js";

export interface AnimationOptions {
  /** Stops the work with an `AbortError`. */
  readonly signal?: AbortSignal;
  /** Receives each remark once, the preset's own included. */
  readonly onWarning?: Warn;
}

/** A preset with its pictures loaded and its palette fixed. The size is the framebuffer's, before `scale`. */
export interface Animation extends Size {
  readonly palette: Palette;
  readonly frames: number;
  /** A frame's palette indices, in `target` or else a new array. Any order works; rising order is quickest. */
  draw(frame: number, target?: Uint8Array): Promise<Uint8Array>;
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

/** Does all that can fail for a reason in the preset or its files, and draws nothing yet. */
export async function openAnimation(preset: Preset, { signal, onWarning }: AnimationOptions = {}): Promise<Animation> {
  throwIfAborted(signal);
  const warn = warnOnce(onWarning);
  for (const message of preset.warnings) warn(message);
  const effect = await loadEffect(preset.effect);
  const pictures = pictureLoader(warn);
  const { fps, seed, dither, frames, warmup } = preset;
  const { width, height } = await framebufferSize(preset, effect, pictures);
  const loop = loopOf(preset);
  const stage: Stage = {
    width,
    height,
    fps,
    seed,
    dither,
    loop,
    pictures,
    warn,
    palette: await paletteOf(preset, warn),
  };
  const motionOf = ({ params, tracks }: Layer<string>) => createMotion<unknown>(params, tracks, loop, warn);

  const scene = await effect.create(motionOf(preset), stage);
  let { palette } = scene;
  const passes: Pass[] = [];
  for (const layer of preset.post) {
    const pass = await (await loadPostEffect(layer.effect)).create(motionOf(layer), stage, palette);
    passes.push(pass);
    palette = pass.palette;
  }

  const source = new Uint8Array(passes.length > 0 ? width * height : 0);
  let lastYield = Date.now();
  return {
    width,
    height,
    palette,
    frames,
    async draw(frame, target = new Uint8Array(width * height)) {
      checkFrameNumber(frame, frames);
      if (target.length !== width * height)
        throw new UsageError(`the target must have ${width * height} bytes, not ${target.length}`);
      do {
        if (Math.abs(Date.now() - lastYield) >= YIELD_MILLISECONDS) {
          await setImmediate();
          lastYield = Date.now();
        }
        throwIfAborted(signal);
      } while (scene.simulateToward?.(warmup + frame) === false);
      scene.draw(warmup + frame, target);
      for (const pass of passes) {
        source.set(target);
        pass.apply(warmup + frame, source, target);
      }
      return target;
    },
  };
}
