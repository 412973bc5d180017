// A preset's frames as one format takes them. Every thread of a render sets these up alike.

import type { Cache } from "../cache.js";
import type { Format } from "../encode/format.js";
import { type FormatName, loadFormat } from "../encode/formats.js";
import type { Preset } from "../preset/preset.js";
import { indexed, opaque } from "../scene/convert.js";
import { cutOut, exactCutOut } from "../scene/cut-out.js";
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
  const isStated = preset.palette !== undefined;
  const sourceFor = async ({ alpha, needsPalette }: Format): Promise<FrameSource> => {
    if (!whole.transparent) return needsPalette ? indexed(whole, { dither, smooth, fitted }) : whole;
    if (alpha === "none") return opaque(whole, matte);
    const exact = isStated && alpha === "indexed" && (await exactCutOut(whole, { fitted }));
    return exact || (needsPalette ? cutOut(whole, { dither, matte, fitted, isStated }) : whole);
  };
  for (const name of new Set(names)) {
    const format = await loadFormat(name);
    const source = await sourceFor(format);
    const [{ draw }, convert] = [source, format.converter?.({ ...source, scale })];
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
