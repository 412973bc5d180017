// A figure is one preset that is made of several, its panels. They play in step, and lie on a grid with their labels.

import { loadEffect } from "../effects/registry.js";
import { UsageError, type Warn } from "../errors.js";
import { LIMITS } from "../limits.js";
import { setLabels, widestWord } from "../pictures/font/labels.js";
import { type Pictures, pictureLoader } from "../pictures/load.js";
import { gridOf } from "../raster/grid.js";
import type { Panel, Preset } from "./preset.js";
import { DEFAULT_GAP } from "./schema.js";
import { framebufferSize, sizeFault, WEB_SIDE, webScale } from "./size.js";

/** A row may be this wide, which a page shrinks only a little. Three classic frames fit. */
const WIDEST_ROW = 1000;
/** The pixels of the page that one dot of a label should have. A capital is then about as high as those of the text. */
const DOT_ON_PAGE = 1.7;
/** Under a narrow panel the letters are smaller, so that a line still has about twelve. */
const LEAST_DOTS_ACROSS = 60;

/** Keys to lay over a panel. */
export type Timing = { readonly fps?: number; readonly duration?: number };

/** Checks panels again until all have the highest rate among them, and then the greatest length. */
export async function inStep<Source>(
  sources: readonly Source[],
  asStated: readonly Panel[],
  check: (source: Source, timing: Timing) => Promise<Panel>,
): Promise<Panel[]> {
  const panels = [...asStated];
  const fps = Math.max(...panels.map((panel) => panel.fps));
  for (const [index, source] of sources.entries())
    if (panels[index].fps < fps) panels[index] = await check(source, { fps });
  const frames = Math.max(...panels.map((panel) => panel.frames));
  // A duration means the same in a panel whose `frames` would count at its design's rate.
  for (const [index, source] of sources.entries())
    if (panels[index].frames < frames) panels[index] = await check(source, { fps, duration: frames / fps });
  return panels;
}

/** Each panel's warnings under its name. One that all panels have stands once. */
export function ofPanels(warnings: readonly (readonly string[])[]): string[] {
  const isCommon = (message: string) => warnings.every((list) => list.includes(message));
  return [
    ...new Set(
      warnings.flatMap((list, index) => list.map((one) => (isCommon(one) ? one : `panels[${index}]: ${one}`))),
    ),
  ];
}

/** The figure of some panels that are in step. The first video among them gives the sound. */
export function figureOf(panels: readonly Panel[]): Preset {
  const [{ label, ...first }] = panels;
  return {
    ...first,
    panels: panels.map((panel) => ({ ...panel, warnings: [] })),
    seamless: panels.every(({ seamless }) => seamless),
    smooth: panels.some(({ smooth }) => smooth),
    palette: panels.every(({ palette }) => palette !== undefined) ? first.palette : undefined,
    video: panels.find(({ video }) => video)?.video,
    inputs: [...new Set(panels.flatMap(({ inputs }) => inputs))],
    warnings: ofPanels(panels.map(({ warnings }) => warnings)),
  };
}

/** As few rows as fit a page, filled evenly. Many panels make a square. */
function usualColumns(count: number, panelWidth: number): number {
  const most = Math.max(Math.floor(WIDEST_ROW / panelWidth), Math.ceil(Math.sqrt(count)));
  return Math.ceil(count / Math.ceil(count / most));
}

/** Where the panels and the labels lie. It draws nothing, and throws if the figure would be too large. */
export async function layOut(figure: Preset, pictures: Pictures, warn: Warn) {
  const { panels = [], gap = DEFAULT_GAP, labels: style = {} } = figure;
  const sizes = await Promise.all(
    panels.map(async (panel) => framebufferSize(panel, await loadEffect(panel.effect), pictures)),
  );
  const width = Math.max(...sizes.map((size) => size.width));
  const height = Math.max(...sizes.map((size) => size.height));
  const [across] = figure.scale;
  const columns = Math.min(panels.length, figure.columns ?? usualColumns(panels.length, width * across));

  const texts = panels.map(({ label = "" }) => label);
  // With no gap, the labels of neighbours would touch.
  const room = Math.max(1, width - Math.max(0, DEFAULT_GAP - gap));
  const readable = Math.round(DOT_ON_PAGE * Math.max(1 / across, (columns * (width + gap)) / WEB_SIDE));
  const largest = Math.floor(room / Math.max(LEAST_DOTS_ACROSS, await widestWord(texts, style, warn)));
  const size = style.size ?? Math.max(1, Math.min(readable, largest));
  const labels = texts.some(Boolean) ? await setLabels(texts, style, size, room, warn) : undefined;

  const cell = { width: Math.max(width, labels?.width ?? 0), height: height + (labels?.height ?? 0) };
  const grid = gridOf(panels.length, columns, cell, gap);
  const isTooWide = Math.max(grid.width, grid.height) > LIMITS.framebufferSide;
  const fault = isTooWide ? `the limit is ${LIMITS.framebufferSide} a side` : sizeFault(grid, figure.scale);
  if (fault)
    throw new UsageError(
      `the figure would be ${grid.width}x${grid.height}, which is too large: ${fault}; use fewer or smaller panels`,
    );
  const places = sizes.map((panel, index) => {
    const { x, y } = grid.cornerOf(index);
    const centred = (inner = 0) => x + ((cell.width - inner) >> 1);
    return {
      panel: { x: centred(panel.width), y: y + height - panel.height },
      label: { x: centred(labels?.width), y: y + height },
    };
  });
  return { width: grid.width, height: grid.height, columns, places, labels };
}

/** What an "auto" `scale` comes to. The columns are fixed too, since their default depends on the scale. */
export async function scaledForWeb(figure: Preset): Promise<Pick<Preset, "scale" | "columns">> {
  const quiet = () => {};
  const layout = await layOut({ ...figure, scale: [1, 1] }, pictureLoader(quiet), quiet);
  return { scale: webScale(layout), columns: layout.columns };
}
