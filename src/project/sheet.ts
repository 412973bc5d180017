import { PNG } from "pngjs";
import { UsageError } from "../errors.js";
import { typeset } from "../pictures/font/typeset.js";
import type { Preset } from "../preset/preset.js";
import { sizeFault } from "../preset/size.js";
import { bytesOf, enlarge, type Picture, toRgba, wordsOf } from "../raster/bitmap.js";
import { type FrameSource, pictureOf } from "../render/frame-source.js";
import { type AnimationOptions, openFrames } from "../render/open.js";

/** One picture of a contact sheet. */
export interface Panel {
  readonly label: string;
  readonly preset: Preset;
  readonly frame: number;
}

export const MOST_PANELS = 256;

const GAP = 8;
const SHEET_COLOUR = [24, 24, 32, 255];
const LABEL_COLOURS = [
  [24, 24, 32],
  [236, 236, 244],
] as const;

/** Evenly spaced frames, from the first to the last. */
export function framePanels(preset: Preset, count: number): Panel[] {
  const panels = Math.min(count, preset.frames);
  return Array.from({ length: panels }, (_, index) => {
    const frame = Math.round((index * (preset.frames - 1)) / Math.max(1, panels - 1));
    return { label: `frame ${frame}`, preset, frame };
  });
}

function paste(sheet: Picture, picture: Picture, left: number, top: number, mostWidth: number): void {
  const width = Math.min(picture.width, mostWidth);
  for (let y = 0; y < picture.height; y++) {
    const start = y * picture.width * 4;
    sheet.data.set(picture.data.subarray(start, start + width * 4), ((top + y) * sheet.width + left) * 4);
  }
}

function labelPicture(label: string): Picture {
  const dots = typeset(label);
  return { ...dots, data: toRgba(dots.bytes, LABEL_COLOURS) };
}

/** A true-colour PNG, since panels need not share a palette. */
export async function contactSheet(panels: readonly Panel[], columns: number, options: AnimationOptions) {
  const rows = Math.ceil(panels.length / columns);
  const labels = panels.map(({ label }) => labelPicture(label));
  const labelHeight = Math.max(...labels.map(({ height }) => height)) + 2;
  const cell = { width: Math.min(640, Math.max(...labels.map(({ width }) => width))), height: 0 };
  const sheetSize = () => ({
    width: GAP + columns * (cell.width + GAP),
    height: GAP + rows * (cell.height + labelHeight + GAP),
  });
  const pictures: Picture[] = [];
  let open: { preset: Preset; animation: FrameSource } | undefined;

  for (const { preset, frame } of panels) {
    if (open?.preset !== preset) open = { preset, animation: await openFrames(preset, options) };
    const { width, height } = open.animation;
    const [across, down] = preset.scale;
    cell.width = Math.max(cell.width, width * across);
    cell.height = Math.max(cell.height, height * down);
    if (sizeFault({ width: 1, height: 1 }, [sheetSize().width, sheetSize().height])) {
      throw new UsageError(
        `the sheet would be ${sheetSize().width}x${sheetSize().height}, which is too large; use fewer or smaller panels`,
      );
    }
    const data = bytesOf(enlarge(wordsOf((await pictureOf(open.animation, frame)).data), width, across, down));
    pictures.push({ width: width * across, height: height * down, data });
  }

  const sheet = new PNG(sheetSize());
  sheet.data.fill(Uint8Array.from(SHEET_COLOUR));
  pictures.forEach((picture, index) => {
    const left = GAP + (index % columns) * (cell.width + GAP);
    const top = GAP + Math.floor(index / columns) * (cell.height + labelHeight + GAP);
    paste(sheet, picture, left, top, cell.width);
    paste(sheet, labels[index], left, top + cell.height + 2, cell.width);
  });
  return {
    ...sheetSize(),
    png: PNG.sync.write(sheet, { colorType: 2, deflateLevel: 6, deflateStrategy: 0, filterType: 0 }),
  };
}
