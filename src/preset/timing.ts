// Works out a preset's rate and length, from what it states, from its video, or from what moves in it.

import type { Warn } from "../errors.js";
import { durationOf } from "../video/timing.js";
import type { Values } from "./check-values.js";
import { layersOf } from "./layers.js";
import { naturalLength, periodsOf, seamWarning } from "./loop-length.js";
import type { Design, Preset } from "./preset.js";
import { DEFAULT_FRAMES } from "./schema.js";

async function defaultLength({ layer, post, settings }: Values, fps: number): Promise<number> {
  if (!settings.seamless) return DEFAULT_FRAMES;
  const periods = (await layersOf(layer, post)).flatMap(({ layer: { params }, effect }) =>
    periodsOf(effect.cycles(params, fps), params),
  );
  return naturalLength(
    periods,
    [layer, ...post].flatMap(({ tracks }) => tracks),
  );
}

/** The frames shown at `fps`, and the design with its own count of them. */
export async function lengthOf(
  values: Values,
  fps: number,
  design: Design | undefined,
  video: Preset["video"],
  warn: Warn,
) {
  const { settings, layer, post } = values;
  const designFps = design?.fps ?? fps;
  const count = (seconds: number, rate: number) => Math.max(1, Math.round(seconds * rate));
  const seconds = settings.duration ?? (settings.frames === undefined && video ? durationOf(video.timing) : undefined);
  const length = settings.frames ?? (seconds ? count(seconds, designFps) : await defaultLength(values, designFps));
  for (const track of settings.seamless ? [layer, ...post].flatMap(({ tracks }) => tracks) : []) {
    const warning = seamWarning(track, length);
    if (warning) warn(warning);
  }
  if (design?.fps === undefined) return { frames: length, design };
  return { frames: count(seconds ?? length / design.fps, fps), design: { ...design, frames: length } };
}
