import { openLettering } from "../../pictures/font/lettering.js";
import type { Plane } from "../../raster/bitmap.js";
import { BLACK, type Palette, type Rgb } from "../../raster/colour.js";
import { translation } from "../../raster/colour-table.js";
import { threshold } from "../../raster/dither.js";
import { changedRect } from "../../raster/rect.js";
import type { RenderContext } from "../../water/context.js";
import type { Motion } from "../../water/motion.js";
import { envelopeAt } from "../../water/waves/schedule.js";
import type { Params } from "./params.js";
import { gridFor } from "./projection.js";

type Caption = Params["captions"][number];

/** A caption's coverage, from 0 to 255, and the framebuffer's pixels across each of its own. */
interface Coverage extends Plane {
  readonly scale: number;
}

/** Returns a function that gives a caption's coverage at a size. The built-in font has square dots unless it is smooth. */
async function openCoverage(
  caption: Caption,
  { smooth, warn, design: { zoom } }: RenderContext,
): Promise<(size: number) => Coverage> {
  const { dots, draw } = await openLettering(caption, warn);
  let last: { size: number; coverage: Coverage } | undefined;
  return (size) => {
    if (dots && !smooth) return { ...dots, scale: size * zoom };
    if (last?.size !== size) last = { size, coverage: { ...draw(size * zoom, size * zoom, 0), scale: 1 } };
    return last.coverage;
  };
}

/** The pixel at the top left of a caption that is centred on (x, y) of the design. */
function cornerOf(
  { width, height, scale }: Coverage,
  x: number,
  y: number,
  { design }: RenderContext,
): [number, number] {
  return [
    Math.round(x * design.zoom + design.left - (width * scale) / 2),
    Math.round(y * design.zoom + design.top - (height * scale) / 2),
  ];
}

function fitsFrame(coverage: Coverage, x: number, y: number, context: RenderContext): boolean {
  const { width, bytes, scale } = coverage;
  const ink = changedRect(new Uint8Array(bytes.length), bytes, width);
  if (!ink) return true;
  const [left, top] = cornerOf(coverage, x, y, context);
  const spans = (start: number, length: number, corner: number, most: number) =>
    corner + start * scale > -1 && corner + (start + length) * scale < most + 1;
  return spans(ink.x, ink.width, left, context.width) && spans(ink.y, ink.height, top, context.height);
}

/** Paints one pixel. `coverage` is from 0 to 255, and `envelope` from 0 to 1. */
type Plot = (target: Uint8Array, x: number, y: number, coverage: number, envelope: number) => void;

/** A classic caption dissolves in and out, and a smooth one fades. */
function plotterFor(colour: Rgb, { width, smooth }: RenderContext, palette: Palette | undefined): Plot {
  const dissolves = (x: number, y: number, coverage: number, envelope: number) =>
    coverage >= 128 && threshold(x, y) < envelope;
  if (palette) {
    const [index] = translation([colour], palette);
    return (target, x, y, coverage, envelope) => {
      if (dissolves(x, y, coverage, envelope)) target[y * width + x] = index;
    };
  }
  return (target, x, y, coverage, envelope) => {
    const at = 4 * (y * width + x);
    const over = smooth ? coverage * envelope : 255 * Number(dissolves(x, y, coverage, envelope));
    if (over === 0) return;
    const under = target[at + 3] * (1 - over / 255);
    for (let channel = 0; channel < 3; channel++) {
      target[at + channel] = (colour[channel] * over + target[at + channel] * under) / (over + under) + 0.5;
    }
    target[at + 3] = over + under + 0.5;
  };
}

/** Writes a frame's captions, each with a shadow, over the sky. Without a palette the frame is RGBA. */
export async function captionWriter(motion: Motion<Params>, context: RenderContext, palette: Palette | undefined) {
  const { width, height, design } = context;
  const { captions } = motion.params;
  const letterings = await Promise.all(captions.map((caption) => openCoverage(caption, context)));
  const [shadow, ...inks] = [BLACK, ...captions.map(({ colour }) => colour)].map((colour) =>
    plotterFor(colour, context, palette),
  );
  const skyMiddle = (design.height - gridFor(design).height) >> 1;
  // One that keyframes move or grow may be meant to leave the frame.
  captions.forEach(({ text }, index) => {
    const [{ size, x = design.width >> 1, y = skyMiddle }, ...later] = motion
      .extremes()
      .map((params) => params.captions[index]);
    const isStill = later.every((other) => other.size === size && (other.x ?? x) === x && (other.y ?? y) === y);
    if (isStill && !fitsFrame(letterings[index](size), x, y, context)) {
      context.warn(
        `the caption ${JSON.stringify(text.slice(0, 40))} does not fit the frame; lower its size, move it, or break the line`,
      );
    }
  });

  const stamp = (lettering: Coverage, x: number, y: number, plot: Plot, envelope: number, target: Uint8Array) => {
    const { scale, bytes } = lettering;
    const [wide, high] = [lettering.width * scale, lettering.height * scale];
    const [left, top] = cornerOf(lettering, x, y, context);
    for (let row = Math.max(0, top); row < Math.min(height, top + high - 0.5); row++) {
      const line = Math.floor((row - top + 0.5) / scale) * lettering.width;
      for (let column = Math.max(0, left); column < Math.min(width, left + wide - 0.5); column++) {
        const coverage = bytes[line + Math.floor((column - left + 0.5) / scale)];
        if (coverage > 0) plot(target, column, row, coverage, envelope);
      }
    }
  };

  return (time: number, target: Uint8Array): void => {
    motion.at(time).captions.forEach((caption, index) => {
      const envelope = envelopeAt(caption, Infinity, caption.fade, time, context.loop);
      if (envelope === 0) return;
      const { size, x = design.width >> 1, y = skyMiddle } = caption;
      const lettering = letterings[index](size);
      const offset = Math.ceil(size / 2);
      stamp(lettering, x + offset, y + offset, shadow, envelope, target);
      stamp(lettering, x, y, inks[index], envelope, target);
    });
  };
}
