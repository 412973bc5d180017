// What every thread of a render sets up alike: the preset's frames, and for each format those frames as it takes them.

import type { Cache } from "../cache.js";
import type { Format } from "../encode/format.js";
import { type FormatName, loadFormat } from "../encode/formats.js";
import type { Preset } from "../preset/preset.js";
import { cutOut, indexed, opaque } from "../scene/convert.js";
import type { FrameSource } from "../scene/frame-source.js";
import { type AnimationOptions, type Caches, openFrames } from "../scene/open.js";

export interface FormatFrames {
  readonly preset: Preset;
  /** The frames in their own colours. */
  readonly whole: FrameSource;
  /** The frames as a format can hold them. */
  readonly sources: ReadonlyMap<FormatName, FrameSource>;
  /** Fits a palette for those that need one, unless `palettes` has it. */
  addFormats(formats: readonly FormatName[], palettes: Cache | undefined): Promise<void>;
  /** A frame as each of these formats' encoders takes it. It is drawn once, and is valid until another is. */
  draw(frame: number, formats: readonly FormatName[]): Promise<Uint8Array[]>;
}

async function sourceFor(format: Format, whole: FrameSource, preset: Preset, palettes?: Cache): Promise<FrameSource> {
  const { dither, smooth, matte } = preset;
  const fitted = { cache: palettes, key: "file" };
  if (whole.transparent && format.alpha === "none") return opaque(whole, matte);
  if (!format.needsPalette) return whole;
  if (!whole.transparent) return indexed(whole, { dither, smooth, fitted });
  return cutOut(whole, { dither, matte, fitted, keepsColours: preset.palette !== undefined });
}

export async function openFormatFrames(
  preset: Preset,
  options: AnimationOptions,
  caches: Caches,
): Promise<FormatFrames> {
  const whole = await openFrames(preset, options, caches);
  const sources = new Map<FormatName, FrameSource>();
  const drawers = {} as Record<FormatName, FrameSource["draw"]>;
  return {
    preset,
    whole,
    sources,
    async addFormats(names, palettes) {
      for (const name of new Set(names)) {
        const format = await loadFormat(name);
        const source = await sourceFor(format, whole, preset, palettes);
        const convert = format.converter?.({ ...source, scale: preset.scale });
        sources.set(name, source);
        drawers[name] = convert ? async (frame) => convert(await source.draw(frame)) : source.draw;
      }
    },
    async draw(frame, formats) {
      const pixels: Uint8Array[] = [];
      for (const format of formats) pixels.push(await drawers[format](frame));
      return pixels;
    },
  };
}
