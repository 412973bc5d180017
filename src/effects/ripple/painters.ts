// Ripples drawn from a displacement map, for frames that are smooth or are not at the design's size.

import { clamp } from "../../maths/scalar.js";
import { type Edges, edgeIndex } from "../../raster/bilinear.js";
import { type Picture, withWrappedMargin, wordsOf } from "../../raster/bitmap.js";
import { gradientAt, type Rgb, toWord } from "../../raster/colour.js";
import { threshold } from "../../raster/dither.js";
import { visiblePart } from "../../raster/viewport.js";
import type { RenderContext } from "../../water/context.js";
import type { Mask } from "../../water/mask/index.js";
import {
  type DisplacementMap,
  designDisplacement,
  ONE,
  tileDisplacement,
  toFixed,
  VALUES,
} from "../../water/refraction/displacement.js";
import { createSampler } from "../../water/refraction/sampler.js";
import { classicDisplacement } from "./classic.js";
import type { Lighting, LightTable, StoreCell } from "./light-table.js";
import { highlightOf, shadeOf } from "./natural.js";
import { kernelDisplacement, naturalDisplacement } from "./natural-displacement.js";
import type { RippleParams } from "./params.js";

/** The steps from still water to full light, in a displacement map that holds the light itself in place of shade and highlight. */
const FULL_LIGHT = 1024;
/** Cells beyond the frame that interpolation and caustics reach. */
const MARGIN = 6;

const beyondEdges = ({ edges }: RippleParams): Edges => (edges === "wrap" ? edges : "clamp");

type LightValue = (light: number, focus: number) => number;

/** One value for light and caustics together. */
const overallLight: LightValue = (light, focus) => (clamp(light + 1.5 * focus, -1, 1) * FULL_LIGHT) / ONE;

/** Returns a function that makes a displacement map of some heights. Its last two values are those functions of the light. */
function displacementMaker(
  { edges }: RippleParams,
  context: RenderContext,
  third: LightValue,
  fourth: LightValue = () => 0,
  kernel?: typeof kernelDisplacement,
) {
  const { design } = context;
  const wraps = edges === "wrap";
  // A tile's heights get a margin from their opposite edges, and are then treated as any others.
  const grid = wraps ? { ...design, width: design.width + 2 * MARGIN, height: design.height + 2 * MARGIN } : design;
  const displacement = wraps ? tileDisplacement(design, context, MARGIN) : designDisplacement(design, context);
  const { cells } = displacement;
  const store: StoreCell = (cell, across, down, light, focus) => {
    cells[VALUES * cell] = toFixed(across);
    cells[VALUES * cell + 1] = toFixed(down);
    cells[VALUES * cell + 2] = toFixed(third(light, focus));
    cells[VALUES * cell + 3] = toFixed(fourth(light, focus));
  };
  const part = wraps ? { ...grid, x: 0, y: 0 } : visiblePart(design, MARGIN);
  const fast = kernel?.(grid, part, cells);
  const natural = fast ?? naturalDisplacement(grid, part, store);
  return (given: Int16Array, params: RippleParams): DisplacementMap => {
    const heights = wraps ? withWrappedMargin(given, design, MARGIN, new Int16Array(grid.width * grid.height)) : given;
    if (!fast) cells.fill(0);
    if (params.mode === "classic") classicDisplacement(heights, params, grid, store);
    else natural(heights, params);
    displacement.update();
    return displacement;
  };
}

/** Over an RGBA backdrop. */
export function sampledPainter(stated: RippleParams, context: RenderContext, mask: Mask | undefined) {
  const classic = stated.mode === "classic";
  const displacementOf = classic
    ? displacementMaker(stated, context, (level) => -level / 2)
    : displacementMaker(stated, context, (level, focus) => shadeOf(level) - focus, highlightOf, kernelDisplacement);
  const sample = createSampler(context, {
    mask,
    edges: beyondEdges(stated),
    highlightColour: stated.light.colour,
    baseShade: classic ? ONE / 2 : 0,
  });
  return (heights: Int16Array, params: RippleParams, backdrop: Picture, target: Uint8Array) =>
    sample(displacementOf(heights, params), backdrop, target);
}

/** An RGBA word for a step of light, from 0 for full shade to twice `FULL_LIGHT`. */
type ColourOf = (step: number) => number;

export const rampColours =
  (ramp: readonly Rgb[]): ColourOf =>
  (step) =>
    toWord(gradientAt(ramp, step / (2 * FULL_LIGHT)));

/** The shade and the highlight alone. Laid over a picture, they light it as the sampler would. */
export const overlayColours =
  (highlight: Rgb): ColourOf =>
  (step) => {
    const light = step / FULL_LIGHT - 1;
    const alpha = Math.round(255 * (shadeOf(light) + highlightOf(light)));
    return (alpha << 24) | (light > 0 && alpha > 0 ? toWord(highlight) & 0xffffff : 0);
  };

/** With no picture, in RGBA: the light alone picks a colour. */
export function barePainter(stated: RippleParams, colourOf: ColourOf, context: RenderContext, mask: Mask | undefined) {
  const displacementOf = displacementMaker(stated, context, overallLight);
  const colours = Uint32Array.from({ length: 2 * FULL_LIGHT + 1 }, (_, step) => colourOf(step));
  return (heights: Int16Array, params: RippleParams, target: Uint8Array) => {
    const displacement = displacementOf(heights, params);
    const pixels = wordsOf(target);
    for (let y = 0, pixel = 0; y < context.height; y++) {
      const values = displacement.row(y);
      for (let x = 0; x < context.width; x++, pixel++) {
        const light = values ? values[VALUES * x + 2] : 0;
        pixels[pixel] = colours[FULL_LIGHT + (mask ? ((light * mask.feather[pixel]) / 255) | 0 : light)];
      }
    }
  };
}

/** Over palette indices, with whole shifts and levels of light from the table. */
export function indexedPainter(
  stated: RippleParams,
  { picture, table }: LightTable,
  { levels, rest }: Lighting,
  context: RenderContext,
  mask: Mask | undefined,
) {
  const { width, height } = context;
  const edges = beyondEdges(stated);
  const displacementOf = displacementMaker(stated, context, overallLight);
  return (heights: Int16Array, params: RippleParams, target: Uint8Array) => {
    const displacement = displacementOf(heights, params);
    for (let y = 0, pixel = 0; y < height; y++) {
      const values = displacement.row(y);
      for (let x = 0, at = 0; x < width; x++, at += VALUES, pixel++) {
        if (!values || (values[at] | values[at + 1] | values[at + 2]) === 0) {
          target[pixel] = table[(rest << 8) | picture[pixel]];
          continue;
        }
        const weight = mask ? mask.feather[pixel] / 255 : 1;
        const u = edgeIndex(x + ((values[at] * weight + 128) >> 8), width, edges);
        const v = edgeIndex(y + ((values[at + 1] * weight + 128) >> 8), height, edges);
        const from = mask && !mask.wet[v * width + u] ? pixel : v * width + u;
        const level = rest + (rest * values[at + 2] * weight) / FULL_LIGHT + 0.25 + threshold(x, y) / 2;
        target[pixel] = table[(clamp(level | 0, 0, levels - 1) << 8) | picture[from]];
      }
    }
  };
}
