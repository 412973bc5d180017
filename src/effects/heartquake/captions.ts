import { strokeDots } from "../../pictures/font/strokes.js";
import { typeset } from "../../pictures/font/typeset.js";
import type { Plane } from "../../raster/bitmap.js";
import { BLACK, type Palette, type Rgb } from "../../raster/colour.js";
import { translation } from "../../raster/colour-table.js";
import { threshold } from "../../raster/dither.js";
import type { Motion, Stage } from "../effect.js";
import { envelopeAt } from "../waves/schedule.js";
import type { Params } from "./params.js";
import { gridFor } from "./projection.js";

type Caption = Params["captions"][number];

/** A caption's coverage, from 0 to 255, and the framebuffer's pixels across each of its own. */
interface Lettering extends Plane {
  readonly scale: number;
}

/** Returns a function that gives the lettering at a size. Classic letters are square dots; smooth ones are strokes. */
function letteringOf({ text }: Caption, { smooth, design: { zoom } }: Stage): (size: number) => Lettering {
  const dots = typeset(text);
  const blocks = { ...dots, bytes: dots.bytes.map((dot) => dot * 255) };
  let last: { size: number; lettering: Lettering } | undefined;
  return (size) => {
    if (!smooth) return { ...blocks, scale: size * zoom };
    if (last?.size !== size) last = { size, lettering: { ...strokeDots(dots, size * zoom, size * zoom, 0), scale: 1 } };
    return last.lettering;
  };
}

/** Paints one pixel. `coverage` is from 0 to 255, and `envelope` from 0 to 1. */
type Plot = (target: Uint8Array, x: number, y: number, coverage: number, envelope: number) => void;

/** Indices cannot blend, so they dissolve in and out. */
function plotterFor(colour: Rgb, { width }: Stage, palette: Palette | undefined): Plot {
  if (palette) {
    const [index] = translation([colour], palette);
    return (target, x, y, coverage, envelope) => {
      if (coverage >= 128 && threshold(x, y) < envelope) target[y * width + x] = index;
    };
  }
  return (target, x, y, coverage, envelope) => {
    const at = 4 * (y * width + x);
    const over = coverage * envelope;
    const under = target[at + 3] * (1 - over / 255);
    for (let channel = 0; channel < 3; channel++) {
      target[at + channel] = (colour[channel] * over + target[at + channel] * under) / (over + under) + 0.5;
    }
    target[at + 3] = over + under + 0.5;
  };
}

/** Writes a frame's captions, each with a shadow, over the sky. Without a palette the frame is RGBA. */
export function captionWriter(motion: Motion<Params>, stage: Stage, palette: Palette | undefined) {
  const { width, height, design } = stage;
  const { captions } = motion.params;
  const letterings = captions.map((caption) => letteringOf(caption, stage));
  const [shadow, ...inks] = [BLACK, ...captions.map(({ colour }) => colour)].map((colour) =>
    plotterFor(colour, stage, palette),
  );
  const skyMiddle = (design.height - gridFor(design).height) >> 1;

  const stamp = (lettering: Lettering, x: number, y: number, plot: Plot, envelope: number, target: Uint8Array) => {
    const { scale, bytes } = lettering;
    const [wide, high] = [lettering.width * scale, lettering.height * scale];
    const left = Math.round(x * design.zoom + design.left - wide / 2);
    const top = Math.round(y * design.zoom + design.top - high / 2);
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
      const envelope = envelopeAt(caption, Infinity, caption.fade, time, stage.loop);
      if (envelope === 0) return;
      const { size, x = design.width >> 1, y = skyMiddle } = caption;
      const lettering = letterings[index](size);
      const offset = Math.ceil(size / 2);
      stamp(lettering, x + offset, y + offset, shadow, envelope, target);
      stamp(lettering, x, y, inks[index], envelope, target);
    });
  };
}
