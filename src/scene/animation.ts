import { UsageError } from "../errors.js";
import { type PresetSource, presetFrom } from "../preset/load.js";
import { type Size, toRgba } from "../raster/bitmap.js";
import type { Palette } from "../raster/colour.js";
import type { AnimationOptions } from "./context.js";
import { indexed } from "./convert.js";
import { openFrames } from "./open.js";

/** A preset with its pictures loaded and its palette fixed. The size is the framebuffer's, before `scale`. */
export interface Animation extends Size {
  /** For a preset in full colour, this is fitted to its frames as a GIF's would be. */
  readonly palette: Palette;
  readonly frames: number;
  /** Whether `drawRgba` gives more than the palette's colours. */
  readonly fullColour: boolean;
  /** Whether `drawRgba` may give alpha below 255. Indices have no alpha. */
  readonly transparent: boolean;
  /** The index of transparent pixels, where the palette is the picture's own and has such an entry. */
  readonly transparentIndex?: number;
  /** Stops the decoder of a video at once. Without this it ends with the process. */
  close(): void;
  /** A frame's palette indices, in `target` or else a new array. Any order works; rising order is quickest. */
  draw(frame: number, target?: Uint8Array): Promise<Uint8Array>;
  /** The same frame in its own colours, four bytes a pixel. */
  drawRgba(frame: number, target?: Uint8Array): Promise<Uint8Array>;
}

/**
 * Loads a preset's pictures and fixes its palette. Any fault in the preset or its files is thrown here, and not while
 * drawing.
 */
export async function openAnimation(given: PresetSource, options: AnimationOptions = {}): Promise<Animation> {
  const preset = await presetFrom(given, options);
  const source = await openFrames(preset, options);
  const { width, height, frames, palette, draw } = await indexed(source, {
    dither: preset.dither,
    smooth: preset.smooth,
  });

  // Sources reuse their buffers, so calls that overlap must take turns.
  let previous: Promise<unknown> = Promise.resolve();
  const copying = (bytes: number, pixelsOf: typeof draw) => {
    const copy = async (frame: number, target: Uint8Array = new Uint8Array(bytes)) => {
      if (target.length !== bytes) throw new UsageError(`the target must have ${bytes} bytes, not ${target.length}`);
      target.set(await pixelsOf(frame));
      return target;
    };
    return (frame: number, target?: Uint8Array) => {
      const result = previous.then(() => copy(frame, target));
      previous = result.catch(() => {});
      return result;
    };
  };
  const rgbaOf = source.palette ? async (frame: number) => toRgba(await draw(frame), palette) : source.draw;
  return {
    ...{ width, height, frames, palette },
    transparent: source.transparent,
    transparentIndex: source.transparentIndex,
    close: source.close,
    fullColour: !source.palette,
    draw: copying(width * height, draw),
    drawRgba: copying(4 * width * height, rgbaOf),
  };
}
