// Brings frames with alpha to palette indices, one of which is transparent.

import { cacheable } from "../cache.js";
import { layOver } from "../raster/bitmap.js";
import { BLACK, PALETTE_SIZE, type Palette, pack, type Rgb } from "../raster/colour.js";
import { withClosestPairMerged, withoutClosestColour } from "../raster/palettise.js";
import { type IndexedSource, indexerFor, mapped, type PaletteOptions } from "./convert.js";
import { buffered, type FrameSource } from "./frame-source.js";

/** The frames of `indices`, in which the pixels that are below half alpha in `source` get `transparentIndex`. */
function masked(
  source: FrameSource,
  indices: FrameSource["draw"],
  palette: Palette,
  transparentIndex: number,
): IndexedSource {
  const draw = buffered(source.width * source.height, async (frame, target) => {
    target.set(await indices(frame));
    const rgba = await source.draw(frame);
    for (let pixel = 0; pixel < target.length; pixel++) if (rgba[4 * pixel + 3] < 128) target[pixel] = transparentIndex;
  });
  return {
    ...source,
    palette: transparentIndex < palette.length ? palette : [...palette, BLACK],
    transparentIndex,
    draw,
  };
}

/** Marks each entry that an opaque pixel has in any frame. It is false if a pixel is partly transparent. */
const opaqueEntries = cacheable("opaque entries", async (_: null, { frames, draw, indices = draw }: FrameSource) => {
  const used = new Uint8Array(PALETTE_SIZE);
  for (let frame = 0; frame < frames; frame++) {
    const entries = await indices(frame);
    const rgba = await draw(frame);
    for (let pixel = 0; pixel < entries.length; pixel++) {
      if (rgba[4 * pixel + 3] === 255) used[entries[pixel]] = 1;
      else if (rgba[4 * pixel + 3] > 0) return false;
    }
  }
  return used;
});

/**
 * The very same frames in the order of their stated palette, if their alpha is all or nothing. The transparent entry is the
 * picture's, or else a new one, or else one that no frame uses. If there is none, the result is undefined.
 */
export async function exactCutOut(source: FrameSource, { fitted }: Pick<PaletteOptions, "fitted">) {
  const { colours, indices, transparentIndex = -1 } = source;
  const used = colours && indices && (await opaqueEntries(fitted?.cache, null, source));
  if (!used) return undefined;
  const free = [transparentIndex, colours.length, used.lastIndexOf(0)].find((index) => used[index] === 0);
  return free === undefined ? undefined : masked(source, indices, colours, free);
}

/** Indices with one transparent entry, for the pixels below half alpha. The other edge pixels are laid over `matte`. */
export async function cutOut(
  source: FrameSource,
  options: PaletteOptions & { matte?: Rgb; isStated: boolean },
): Promise<IndexedSource> {
  const { matte, isStated } = options;
  const layEdges = (rgba: Uint8Array, target: Uint8Array) => {
    layOver(rgba, matte ?? BLACK, target);
    for (let at = 3; at < rgba.length; at += 4) target[at] = rgba[at];
  };
  const edged = matte ? { ...source, exactPalette: undefined, draw: mapped(source, 4, layEdges) } : source;
  const colours = isStated || !matte ? source.colours : undefined;
  const freeOne = isStated ? withClosestPairMerged : withoutClosestColour;
  const fewer = colours?.length === PALETTE_SIZE ? freeOne(colours) : colours;
  // These frames are written whole, so the slight dither of smooth clips would cost too many bytes.
  const { palette, index } = await indexerFor(
    edged,
    fewer ? { palette: fewer, dither: "none" } : { dither: options.dither, fitted: options.fitted },
  );
  // Of equal entries, no pixel takes the later.
  const isRepeat = (colour: number, at: number, all: number[]) => all.indexOf(colour) < at;
  const free = palette.length < PALETTE_SIZE ? palette.length : palette.map(pack).findLastIndex(isRepeat);
  return masked(source, mapped(edged, 1, index), (isStated && colours) || palette, free);
}
