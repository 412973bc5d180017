import type { PresetSource } from "../preset/load.js";
import { toRgba } from "../raster/bitmap.js";
import type { Palette } from "../raster/colour.js";
import { openAnimation } from "./animation.js";
import type { AnimationOptions } from "./context.js";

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
  /** The frame in its own colours, four bytes a pixel, made on request. */
  rgba(): Uint8Array;
}

/** Draws each frame as it is asked for. */
export async function* frames(preset: PresetSource, options: AnimationOptions = {}): AsyncGenerator<Frame, void> {
  const {
    width,
    height,
    frames: count,
    palette,
    fullColour,
    draw,
    drawRgba,
    close,
  } = await openAnimation(preset, options);
  try {
    for (let index = 0; index < count; index++) {
      const indices = await draw(index);
      const colours = fullColour ? await drawRgba(index) : undefined;
      yield { index, width, height, indices, palette, rgba: () => colours?.slice() ?? toRgba(indices, palette) };
    }
  } finally {
    close();
  }
}
