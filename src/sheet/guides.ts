// Draws what a preset places over one of its frames: masks, strokes, arrows, the horizon and splashes, on a labelled grid.

import { magnitude } from "../maths/scalar.js";
import { typeset } from "../pictures/font/typeset.js";
import { marksIn } from "../preset/marks.js";
import type { Preset } from "../preset/preset.js";
import { mixPixels } from "../raster/bilinear.js";
import { type Picture, wordsOf } from "../raster/bitmap.js";
import { BLACK, type Rgb, toWord, WHITE } from "../raster/colour.js";
import { alongLine } from "../raster/lines.js";
import type { Point } from "../raster/polygon.js";
import { liesOutside, pixelsOf } from "../scene/positions.js";
import { type ResolvedLayer, resolveLayers } from "../scene/resolve.js";
import type { Position } from "../schema/fields.js";
import { parseColour } from "../text/colours.js";
import type { RenderContext } from "../water/context.js";
import { shownLevels } from "../water/mask/index.js";

const MASK: Rgb = [255, 0, 160];
const ARROWHEAD_PIXELS = 12;

/** Draws on a picture, in its pixels. Opacities are in 256ths. */
function penFor(picture: Picture) {
  const pixels = wordsOf(picture.data);
  const tint = (pixel: number, colour: Rgb, opacity: number) => {
    pixels[pixel] = mixPixels(pixels[pixel], toWord(colour), opacity);
  };
  const band = (points: readonly Point[], radius: number, colour: Rgb, opacity: number) => {
    const covered = new Set<number>();
    alongLine(points, radius, picture, (pixel) => covered.add(pixel));
    for (const pixel of covered) tint(pixel, colour, opacity);
  };
  return {
    tint,
    band,
    line(points: readonly Point[], colour: Rgb) {
      band(points, 2.2, BLACK, 150);
      band(points, 1.2, colour, 256);
    },
    label(text: string, x: number, y: number) {
      const { width, height, bytes } = typeset(text);
      const left = Math.max(0, Math.min(Math.round(x), picture.width - width));
      const top = Math.max(0, Math.min(Math.round(y), picture.height - height));
      for (const [dot, isInk] of bytes.entries())
        tint(
          (top + Math.floor(dot / width)) * picture.width + left + (dot % width),
          isInk ? WHITE : BLACK,
          isInk ? 256 : 190,
        );
    },
  };
}

type Pen = ReturnType<typeof penFor>;
/** 1, 2 or 5 times a power of ten, for about ten lines. */
function gridStep(span: number): number {
  let power = 0.001;
  while (10 * power * 14 < span) power *= 10;
  return power * ([1, 2, 5].find((factor) => factor * power * 14 >= span) ?? 10);
}

/** A line for each round value, where `pixel = value * scale + offset`. */
function drawGrid(pen: Pen, { width, height }: Picture, axis: Position["axis"], scale: number, offset: number): void {
  const length = axis === "x" ? width : height;
  const step = gridStep(length / scale);
  for (let count = Math.ceil(-offset / scale / step); count * step * scale + offset < length; count++) {
    const at = Math.floor(count * step * scale + offset) + 0.5;
    const ends = [0, axis === "x" ? height : width];
    pen.band(
      ends.map((end): Point => (axis === "x" ? [at, end] : [end, at])),
      0.5,
      WHITE,
      110,
    );
    pen.band(
      ends.map((end): Point => (axis === "x" ? [at + 1, end] : [end, at + 1])),
      0.5,
      BLACK,
      50,
    );
    pen.label(String(Number((count * step).toPrecision(6))), axis === "x" ? at + 2 : 0, axis === "x" ? 0 : at + 2);
  }
}

function arrowheadOf(points: readonly Point[]): Point[] {
  const [x, y] = points[points.length - 1];
  const [fromX, fromY] = points.findLast((point) => point[0] !== x || point[1] !== y) ?? [x, y - 1];
  const scale = ARROWHEAD_PIXELS / magnitude(x - fromX, y - fromY);
  const [backX, backY] = [(fromX - x) * scale, (fromY - y) * scale];
  return [
    [x + backX - backY / 2, y + backY + backX / 2],
    [x, y],
    [x + backX + backY / 2, y + backY - backX / 2],
  ];
}

async function drawLayer(
  { schema, motion, axes }: ResolvedLayer,
  time: number,
  context: RenderContext,
  picture: Picture,
): Promise<void> {
  const pen = penFor(picture);
  const params = motion.at(time);
  const [across, down] = [picture.width / context.width, picture.height / context.height];
  const water = await shownLevels(params, context);
  for (let pixel = 0; water && pixel < picture.width * picture.height; pixel++) {
    const [x, y] = [Math.floor((pixel % picture.width) / across), Math.floor(pixel / picture.width / down)];
    const level = water[y * context.width + x];
    if (level > 0) pen.tint(pixel, MASK, Math.round((100 * level) / 255));
  }
  for (const mark of marksIn(schema, params)) {
    const colour = parseColour(mark.key.colour) ?? WHITE;
    const points = pixelsOf(mark, axes, context).map(([x, y]): Point => [x * across, y * down]);
    if (mark.width) pen.band(points, (mark.width * context.design.zoom * across) / 2, colour, 80);
    pen.line(points, colour);
    if (mark.key.shape === "arrows") pen.line(arrowheadOf(points), colour);
    if (!mark.label || liesOutside(mark, axes, context)) continue;
    const [x, y] = points[0];
    pen.band([[x, y]], 5, colour, 256);
    pen.label(`${mark.index} ${mark.label}`, Math.max(x + 8, 30), Math.max(y + 4, 14));
  }
}

/** Draws on `picture`, which is the frame of that time at any scale. */
export async function drawGuides(
  preset: Preset,
  context: RenderContext,
  time: number,
  picture: Picture,
): Promise<void> {
  const layers = await resolveLayers(preset, context);
  for (const layer of layers) await drawLayer(layer, time, context, picture);
  const axes = preset.coordinates === "picture" ? await layers[0].onPicture() : layers[0].axes;
  const enlarged = { x: picture.width / context.width, y: picture.height / context.height };
  for (const axis of ["x", "y"] as const) {
    const { scale, offset } = axes({ axis, unit: "cell" });
    drawGrid(penFor(picture), picture, axis, scale * enlarged[axis], offset * enlarged[axis]);
  }
}
