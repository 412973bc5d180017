// The frames of a figure: those of its panels, laid on a backdrop that holds the gaps and the labels.

import { cacheWithin } from "../cache.js";
import { type Warn, WaterFxError } from "../errors.js";
import { pictureLoader } from "../pictures/load.js";
import { layOut, ofPanels } from "../preset/figure.js";
import { MEMO, type Preset } from "../preset/preset.js";
import { blit, remap, toRgba, wordsOf } from "../raster/bitmap.js";
import { luma, PALETTE_SIZE, type Palette, pack, type Rgb, ramp } from "../raster/colour.js";
import { nearestIn } from "../raster/nearest.js";
import type { Caches, SceneOptions } from "./context.js";
import { inRgba } from "./convert.js";
import { buffered, type FrameSource } from "./frame-source.js";

const DARK: Rgb = [24, 24, 32];
const LIGHT: Rgb = [236, 236, 244];
/** The shades from the background to the letters of a font file. */
const SOFT_SHADES = 8;
/** Labels are hard to read if their brightness differs from the background's by less than this. */
const LEAST_CONTRAST = 64;
/** Panels are often a comparison of speeds, so even a small change of one is reported. */
const SPEED_TOLERANCE = 0.01;

type OpenPanel = (panel: Preset, options: SceneOptions, caches: Caches) => Promise<FrameSource>;

async function openPanels(
  figure: Preset,
  open: OpenPanel,
  options: SceneOptions,
  caches: Caches,
  warn: Warn,
): Promise<FrameSource[]> {
  const sources: FrameSource[] = [];
  const warnings: string[][] = [];
  try {
    for (const [index, panel] of (figure.panels ?? []).entries()) {
      const name = `panels[${index}]`;
      const palettes = cacheWithin(caches.palettes, name);
      warnings.push([]);
      const onWarning = (message: string) =>
        sources[index] ? warn(`${name}: ${message}`) : warnings[index].push(message);
      const memo = options.memo ?? figure[MEMO];
      sources.push(
        await open(panel, { ...options, memo, onWarning, speedTolerance: SPEED_TOLERANCE }, { ...caches, palettes }),
      );
    }
  } catch (error) {
    for (const source of sources) source.close();
    if (error instanceof WaterFxError && error.code !== "aborted")
      error.message = `panels[${sources.length}]: ${error.message}`;
    throw error;
  }
  for (const message of ofPanels(warnings)) warn(message);
  return sources;
}

/** `palette` with those of `colours` that it lacks, as long as it stays within `most` entries. */
function extended(palette: Palette, colours: Palette, most = Infinity): Palette {
  const known = new Set(palette.map(pack));
  const added = [...new Map(colours.map((colour) => [pack(colour), colour])).values()].filter(
    (one) => !known.has(pack(one)),
  );
  return [...palette, ...added.slice(0, Math.max(0, most - palette.length))];
}

/** One palette with the colours of them all, if they fit. Where they are all the same, it keeps its order and its repeats. */
function unionOf(palettes: readonly (Palette | undefined)[]): Palette | undefined {
  if (!palettes.every((palette) => palette !== undefined)) return undefined;
  const [first] = palettes;
  const union = palettes.every((other) => String(other) === String(first)) ? first : extended([], palettes.flat());
  return union.length <= PALETTE_SIZE ? union : undefined;
}

/** The entry of `palette` for each of `colours`. One that is there at its own index keeps that. */
function entriesFor(colours: Palette, palette: Palette): Uint8Array {
  const nearest = nearestIn(palette);
  return Uint8Array.from(colours, (colour, index) =>
    String(palette[index]) === String(colour) ? index : nearest(...colour),
  );
}

/** The colours that show in any frame of any panel, unless there are more than `most`. */
async function coloursShown(sources: readonly FrameSource[], most: number): Promise<Palette | undefined> {
  const words = new Set<number>();
  for (let frame = 0; frame < sources[0].frames; frame++)
    for (const { draw } of sources) {
      const pixels = wordsOf(await draw(frame));
      for (let at = 0; at < pixels.length && words.size <= most; at++)
        if (pixels[at] !== pixels[at - 1] && pixels[at] >>> 31) words.add(pixels[at] & 0xffffff);
      if (words.size > most) return undefined;
    }
  return Array.from(words, (word): Rgb => [word & 255, (word >> 8) & 255, word >> 16]);
}

export async function openFigure(
  figure: Preset,
  open: OpenPanel,
  options: SceneOptions,
  given: Caches,
  warn: Warn,
): Promise<FrameSource> {
  // The panels share what they decode and fit.
  const caches = { ...given, decoded: given.decoded ?? new Map(), derived: given.derived ?? new Map() };
  const { width, height, places, labels } = await layOut(figure, pictureLoader(warn, caches, options), warn);
  const sources = await openPanels(figure, open, options, caches, warn);
  if (!given.decoded) caches.decoded.clear();

  const { background = DARK, labels: style = {} } = figure;
  const { colour = luma(...background) < 128 ? LIGHT : DARK } = style;
  const shades = labels ? ramp([background, colour], style.font === undefined ? 2 : SOFT_SHADES) : [background];
  const backdrop = new Uint8Array(width * height);
  const shadeOf = (coverage: number) => Math.round((coverage * (shades.length - 1)) / 255);
  for (const [index, { label }] of places.entries())
    if (labels) blit(backdrop, width, labels.draw(index).map(shadeOf), labels.width, label.x, label.y);

  // A stated palette gains no colours. Any other keeps one entry free, which a GIF needs.
  const withShades = (palette: Palette) =>
    figure.palette === undefined ? extended(palette, [background, ...shades.toReversed()], PALETTE_SIZE - 1) : palette;
  const transparent = sources.some((source) => source.transparent);
  const union = transparent ? undefined : unionOf(sources.map((source) => source.palette));
  const palette = union && withShades(union);
  const panels = palette ? sources : sources.map(inRgba);
  const tables = sources.map((source) => palette && source.palette && entriesFor(source.palette, palette));
  const entries = palette && entriesFor(shades, palette);
  const shown = palette && entries ? Array.from(entries, (index) => palette[index]) : shades;
  const isAsked = figure.background !== undefined || style.colour !== undefined;
  const isFaint = labels && Math.abs(luma(...shown[0]) - luma(...shown[shown.length - 1])) < LEAST_CONTRAST;
  if ((isAsked || isFaint) && [0, shades.length - 1].some((at) => pack(shown[at]) !== pack(shades[at])))
    warn(
      `the background and the labels take the nearest colours of the panels' palette${isFaint ? ", which are hard to tell apart" : ""}`,
    );

  const channels = palette ? 1 : 4;
  const empty = entries ? remap(backdrop, entries, backdrop) : toRgba(backdrop, shades);
  const scratch = new Uint8Array(palette ? Math.max(...sources.map((source) => source.width * source.height)) : 0);
  const draw = buffered(empty.length, async (frame, target) => {
    target.set(empty);
    for (const [index, source] of panels.entries()) {
      const drawn = await source.draw(frame);
      const pixels = tables[index] ? remap(drawn, tables[index], scratch).subarray(0, drawn.length) : drawn;
      const { x, y } = places[index].panel;
      blit(target, channels * width, pixels, channels * source.width, channels * x, y);
    }
  });
  return {
    ...{ width, height, frames: figure.frames, palette, transparent, draw },
    video: sources.find((source) => source.video)?.video,
    drawsIndexed: sources.every((source) => source.drawsIndexed),
    exactPalette: async () => {
      const used = await coloursShown(panels, PALETTE_SIZE - Number(transparent));
      return used && withShades(used.length > 0 ? used : [background]);
    },
    close() {
      for (const source of sources) source.close();
    },
  };
}
