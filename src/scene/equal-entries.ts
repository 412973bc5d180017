// Keeps equal entries of a palette apart. Effects find a pixel's entry by its colour, so of two equal ones they take the
// first. Where the picture uses a later one, the scene is drawn once more with that entry slightly recoloured. Those frames
// choose among equal entries and nothing else, so no colour can change.

import { inColours } from "../pictures/indexed/pixels.js";
import type { Preset } from "../preset/preset.js";
import { type Palette, pack, type Rgb, whole } from "../raster/colour.js";
import type { RenderContext } from "../water/context.js";
import { buffered, type FrameSource } from "./frame-source.js";
import { indicesOf, pictureIn } from "./palette.js";

/** For each entry, the first that has its colour. */
function firstOfEquals(palette: Palette): number[] {
  const packed = palette.map(pack);
  return packed.map((colour) => packed.indexOf(colour));
}

/** A colour close to this one that is not yet `taken`. */
function freeColourNear([red, green, blue]: Rgb, taken: ReadonlySet<number>): Rgb {
  for (let reach = 1; ; reach++)
    for (let r = -reach; r <= reach; r++)
      for (let g = -reach; g <= reach; g++)
        for (let b = -reach; b <= reach; b++) {
          const colour = whole([red + r, green + g, blue + b]);
          if (!taken.has(pack(colour))) return colour;
        }
}

/** The context in which every entry that the picture uses has a colour of its own. Undefined where that is so already. */
export async function withEntriesApart(preset: Preset, context: RenderContext): Promise<RenderContext | undefined> {
  const { palette = [], pictures, smooth } = context;
  const firsts = firstOfEquals(palette);
  const indexed = !smooth && firsts.some((first, index) => first < index) && (await indicesOf(preset, pictures));
  if (!indexed) return undefined;
  const used = new Set(indexed.bytes);
  const taken = new Set(palette.map(pack));
  const apart = palette.map((colour, index) => {
    const isHidden = firsts[index] < index && used.has(index) && String(indexed.palette[index]) === String(colour);
    const own = isHidden ? freeColourNear(colour, taken) : colour;
    taken.add(pack(own));
    return own;
  });
  if (apart.every((colour, index) => colour === palette[index])) return undefined;

  const reference = await pictureIn(preset);
  const recoloured = indexed.palette.map((colour, index) => (apart[index] === palette[index] ? colour : apart[index]));
  const picture = inColours({ ...indexed, palette: recoloured });
  const open: typeof pictures.open = async (given, area) =>
    given === reference ? picture : pictures.open(given, area);
  return { ...context, palette: apart, pictures: { ...pictures, open, cache: undefined }, warn() {}, advise() {} };
}

/** `source`, with the index that `apart` has wherever that is of the same colour. */
export function withIndicesOf(source: FrameSource, apart: FrameSource): FrameSource {
  const firsts = firstOfEquals(source.palette ?? source.colours ?? []);
  const { indices: ownIndices = source.draw } = source;
  const { indices: otherIndices = apart.draw } = apart;
  const indices = buffered(source.width * source.height, async (frame, target) => {
    const own = await ownIndices(frame);
    const other = await otherIndices(frame);
    for (let at = 0; at < own.length; at++) target[at] = firsts[other[at]] === firsts[own[at]] ? other[at] : own[at];
  });
  return source.palette ? { ...source, draw: indices } : { ...source, indices };
}
