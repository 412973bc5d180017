import { type Cache, cacheable } from "../cache.js";
import { type Effect, type Layout, plainLayout } from "../effects/effect.js";
import { loadEffect } from "../effects/registry.js";
import { displayPath } from "../files/paths.js";
import { builtinName } from "../pictures/builtin/index.js";
import { flatten, type Placement, placeOf, TRANSPARENT } from "../pictures/fit.js";
import { pictureLoader } from "../pictures/load.js";
import { averaged } from "../pictures/resample.js";
import type { Preset } from "../preset/preset.js";
import { bytesOf, largestWithin, type Picture, paintPicture, type Size, wordsOf } from "../raster/bitmap.js";
import type { Rgb } from "../raster/colour.js";
import type { RenderContext, WholePicture } from "../water/context.js";
import { createMotion } from "./motion.js";

/** Transparent pixels are given this colour for the search, since a real picture is unlikely to have it. */
const KEY_COLOUR: Rgb = [255, 0, 255];

const LONGEST_SIDE = 1280;
/** A built-in picture is searched at this small size. It is slow to draw, and its edges are clean. */
const BUILTIN_SIDE = 480;

/** A built-in picture never changes, and a sheet or a batch asks for its water again and again. */
const OF_BUILTINS: Cache = new Map();

function theFrame({ width, height }: Size): WholePicture {
  const side = Math.min(BUILTIN_SIDE, Math.max(width, height));
  const shrunk = async () =>
    paintPicture(largestWithin({ width, height }, { width: side, height: side }), () => [128, 128, 128]);
  return {
    place: { x: 0, y: 0, width, height },
    size: { width, height },
    name: "the frame",
    isTiled: false,
    source: { width, height },
    shrunk,
    original: shrunk,
  };
}

/** Keeps one pixel in `step` each way, which spares most of the time that shrinking a large photo takes. */
function thinned(picture: Picture, step: number): Picture {
  if (step < 2) return picture;
  const [width, height] = [picture.width, picture.height].map((length) => Math.ceil(length / step));
  const source = wordsOf(picture.data);
  const pixels = new Uint32Array(width * height);
  for (let y = 0, at = 0; y < height; y++)
    for (let x = 0; x < width; x++) pixels[at++] = source[step * (y * picture.width + x)];
  return { width, height, data: bytesOf(pixels) };
}

const shrunkPicture = cacheable(
  "shrunk picture",
  async (
    { reference, ...size }: Size & { reference: string },
    { video, pictures }: Pick<RenderContext, "video" | "pictures">,
  ) => {
    const side = builtinName(reference) === undefined ? LONGEST_SIDE : BUILTIN_SIDE;
    const wanted = largestWithin(size, { width: side, height: side });
    const source = await (video?.firstPicture(wanted) ?? pictures.open(reference, wanted));
    const naturalSize = video ? size : source;
    const small = naturalSize.width < wanted.width ? { width: naturalSize.width, height: naturalSize.height } : wanted;
    return flatten(averaged(thinned(source, Math.floor(source.width / (2 * small.width))), small), KEY_COLOUR);
  },
);

export async function layoutOf(
  { effect, params, tracks }: Preset,
  context: Omit<RenderContext, "picture">,
): Promise<Layout | undefined> {
  const { layout } = await loadEffect(effect);
  if (!layout) return plainLayout(params as unknown as Placement, context);
  return layout(params, context, createMotion(params, tracks, context.loop, () => {}).extremes());
}

export async function wholePicture(
  preset: Preset,
  { pictureKey = "" }: Effect,
  context: Omit<RenderContext, "picture">,
): Promise<WholePicture> {
  const { video } = preset;
  const { pictures } = context;
  const reference = video?.path ?? preset.params[pictureKey];
  const layout = await layoutOf(preset, context);
  if (!layout || typeof reference !== "string" || reference === TRANSPARENT) return theFrame(context);

  // A built-in picture is drawn anew for each size, so the one that is measured must not be kept for drawing.
  const isBuiltin = builtinName(reference) !== undefined;
  const size = video ?? (await (isBuiltin ? pictureLoader(context.warn) : pictures).measure(reference));
  const { area, placement } = layout;
  const source = { reference, firstFrame: video?.timing.first, width: size.width, height: size.height };
  const place = placeOf(size, area, placement, context);
  return {
    place: { ...place, x: area.x + place.x, y: area.y + place.y },
    size: { width: size.width, height: size.height },
    placement: area.width === context.width && area.height === context.height ? placement : undefined,
    name: isBuiltin ? reference : displayPath(reference),
    isTiled: placement.fit === "tile",
    source,
    lasting: isBuiltin ? OF_BUILTINS : undefined,
    original: () => context.video?.firstPicture(size) ?? pictures.open(reference),
    shrunk: () => shrunkPicture(pictures.cache, source, context),
  };
}
