import { PNG } from "pngjs";
import { UsageError } from "../errors.js";
import { typeset } from "../pictures/font/typeset.js";
import { timeOf } from "../preset/design.js";
import type { Preset } from "../preset/preset.js";
import { sizeFault } from "../preset/size.js";
import { overChequers, type Picture, paste, type Size, toRgba } from "../raster/bitmap.js";
import { gridOf } from "../raster/grid.js";
import { crop } from "../raster/rect.js";
import { type AnimationOptions, renderContextFor } from "../scene/context.js";
import { type FrameSource, scaledPictureOf } from "../scene/frame-source.js";
import { openFrames } from "../scene/open.js";

/** One picture of a contact sheet. */
export interface Still {
  readonly label: string;
  readonly preset: Preset;
  readonly frame: number;
  readonly guides?: boolean;
}

export const MOST_PANELS = 256;

const GAP = 8;
/** A smaller frame is enlarged under guides, so that they can be read. */
const GUIDES_SIDE = 640;
const WIDEST_LABEL = 640;
const SHEET_COLOUR = [24, 24, 32, 255];
const LABEL_COLOURS = [
  [24, 24, 32],
  [236, 236, 244],
] as const;

/** Evenly spaced frames, from the first to the last. */
export function framePanels(preset: Preset, count: number): Still[] {
  const panels = Math.min(count, preset.frames);
  return Array.from({ length: panels }, (_, index) => {
    const frame = Math.round((index * (preset.frames - 1)) / Math.max(1, panels - 1));
    return { label: `frame ${frame}`, preset, frame };
  });
}

export function checkSheetSize({ width, height }: Size, cells: string): void {
  if (sizeFault({ width: 1, height: 1 }, [width, height]))
    throw new UsageError(`the sheet would be ${width}x${height}, which is too large; use fewer or smaller ${cells}`);
}

function labelPicture(label: string): Picture {
  const dots = typeset(label);
  const size = { width: Math.min(dots.width, WIDEST_LABEL), height: dots.height };
  return { ...size, data: toRgba(crop(dots.bytes, dots.width, { ...size, x: 0, y: 0 }), LABEL_COLOURS) };
}

/** A true-colour PNG, since panels need not share a palette. */
export async function contactSheet(panels: readonly Still[], columns: number, options: AnimationOptions) {
  const labels = panels.map(({ label }) => labelPicture(label));
  const labelHeight = Math.max(...labels.map(({ height }) => height)) + 2;
  const cell = { width: Math.max(...labels.map(({ width }) => width)), height: 0 };
  const layOut = () => gridOf(panels.length, columns, { ...cell, height: cell.height + labelHeight }, GAP);
  const pictures: Picture[] = [];
  let open: { preset: Preset; animation: FrameSource } | undefined;

  const caches = { decoded: new Map(), derived: new Map() };
  for (const { preset, frame, guides } of panels) {
    if (open?.preset !== preset) {
      open?.animation.close();
      open = { preset, animation: await openFrames(preset, options, caches) };
    }
    const { width, height } = open.animation;
    const factor = guides ? Math.ceil(GUIDES_SIDE / Math.max(width * preset.scale[0], height * preset.scale[1])) : 1;
    const [across, down] = preset.scale.map((times) => times * factor);
    cell.width = Math.max(cell.width, width * across);
    cell.height = Math.max(cell.height, height * down);
    checkSheetSize(layOut(), "panels");
    const picture = overChequers(await scaledPictureOf(open.animation, frame, [across, down]), 8);
    if (guides) {
      const context = await renderContextFor(preset, options, () => {}, caches);
      await (await import("./guides.js")).drawGuides(preset, context, timeOf(preset, frame), picture);
    }
    pictures.push(picture);
  }
  open?.animation.close();

  const { cornerOf, ...size } = layOut();
  const sheet = new PNG(size);
  sheet.data.fill(Uint8Array.from(SHEET_COLOUR));
  pictures.forEach((picture, index) => {
    const { x, y } = cornerOf(index);
    paste(sheet, picture, x, y);
    paste(sheet, labels[index], x, y + cell.height + 2);
  });
  return { ...size, png: PNG.sync.write(sheet, { colorType: 2, deflateLevel: 6, deflateStrategy: 0, filterType: 0 }) };
}
