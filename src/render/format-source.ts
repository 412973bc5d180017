// A preset's frames as one format takes them. Every thread of a render sets these up alike.

import type { Cache } from "../cache.js";
import { type FormatName, loadFormat } from "../encode/formats.js";
import type { Preset } from "../preset/preset.js";
import { cutOut, indexed, opaque } from "../scene/convert.js";
import type { FrameSource } from "../scene/frame-source.js";

export interface FormatSource extends FrameSource {
  /** A frame as the format's encoder takes it, such as in YUV. It is valid until another is drawn. */
  drawForEncoder(frame: number): Promise<Uint8Array>;
}

export type FormatSources = Map<FormatName, FormatSource>;

/** Adds a source for each format. One that needs a palette has it fitted, unless `palettes` has it. */
export async function addSources(
  sources: FormatSources,
  names: readonly FormatName[],
  whole: FrameSource,
  preset: Preset,
  palettes: Cache | undefined,
): Promise<void> {
  const { dither, smooth, matte, scale } = preset;
  const fitted = { cache: palettes, key: "file" };
  for (const name of new Set(names)) {
    const { alpha, needsPalette, converter } = await loadFormat(name);
    let source = whole;
    if (whole.transparent && alpha === "none") source = opaque(whole, matte);
    else if (needsPalette && !whole.transparent) source = await indexed(whole, { dither, smooth, fitted });
    else if (needsPalette)
      source = await cutOut(whole, { dither, matte, fitted, keepsColours: preset.palette !== undefined });
    const [{ draw }, convert] = [source, converter?.({ ...source, scale })];
    sources.set(name, { ...source, drawForEncoder: convert ? async (frame) => convert(await draw(frame)) : draw });
  }
}

/** One frame for each of some formats. It is drawn once. */
export async function drawFor(
  sources: FormatSources,
  frame: number,
  formats: readonly FormatName[],
): Promise<Uint8Array[]> {
  const pixels: Uint8Array[] = [];
  for (const format of formats) pixels.push(await (sources.get(format) as FormatSource).drawForEncoder(frame));
  return pixels;
}
