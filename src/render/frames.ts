import type { Preset } from "../preset/preset.js";
import { toRgba } from "../raster/bitmap.js";
import type { Palette } from "../raster/colour.js";
import { type AnimationOptions, openAnimation } from "./animation.js";

/** One frame of the framebuffer, before `scale`. It is yours to keep. */
export interface Frame {
  /** Counts from 0. */
  readonly index: number;
  readonly width: number;
  readonly height: number;
  /** One palette index a pixel, row by row. */
  readonly indices: Uint8Array;
  /** The same for every frame. */
  readonly palette: Palette;
  /** Four bytes a pixel, made on request. */
  rgba(): Uint8Array;
}

/** Draws each frame as it is asked for. */
export async function* frames(preset: Preset, options: AnimationOptions = {}): AsyncGenerator<Frame, void> {
  const { width, height, palette, draw } = await openAnimation(preset, options);
  for (let index = 0; index < preset.frames; index++) {
    const indices = await draw(index);
    yield { index, width, height, indices, palette, rgba: () => toRgba(indices, palette) };
  }
}
