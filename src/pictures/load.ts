// Opens pictures. A file is recognised by its first bytes and decoded to RGBA by pngjs, sharp or indexed/. A built-in picture is
// drawn by code. fit.ts then lays it on the framebuffer.

import { type Cache, cacheable, cacheWithin, once } from "../cache.js";
import { InputError, type Warn } from "../errors.js";
import { displayPath } from "../files/paths.js";
import type { Picture, Plane, Size } from "../raster/bitmap.js";
import type { Palette } from "../raster/colour.js";
import { builtinName, drawBuiltin } from "./builtin/index.js";
import type { Indexed } from "./indexed/pixels.js";
import type { Area, Decoded, DecodeOptions } from "./request.js";

/** Opens pictures by reference: an absolute path, or `builtin:NAME`. */
export interface Pictures {
  /** A picture at its own size. One that has no fixed size comes large enough for `area`. */
  open(reference: string, area?: Area): Promise<Picture>;
  /** Its own size. */
  measure(reference: string): Promise<Size>;
  /** A grey picture's values as they are stored. */
  openBytes(reference: string): Promise<GreyMap>;
  /** Its indices and its palette, if it has them. */
  openIndexed(reference: string): Promise<Indexed | undefined>;
  /** For what is worked out from pictures, once for all threads. */
  readonly cache: Cache | undefined;
}

export type GreyMap = Plane & Pick<Decoded, "deep">;

const MAY_BE_INDEXED = ["PNG", "GIF", "BMP", "PCX", "TGA", "WAD"];

function greyBytes({ width, height, data, deep }: Decoded, file: string): GreyMap {
  const bytes = new Uint8Array(width * height);
  for (let pixel = 0; pixel < bytes.length; pixel++) {
    const at = pixel * 4;
    if (data[at] !== data[at + 1] || data[at] !== data[at + 2]) {
      const place = `(${pixel % width}, ${Math.floor(pixel / width)})`;
      throw new InputError(file, `a map must be grey, as it is read as bytes, but the pixel at ${place} is coloured`);
    }
    bytes[pixel] = data[at];
  }
  return { width, height, bytes, deep };
}

/** Decoded pictures are large, and seldom needed once they are fitted. So they have a cache of their own. */
export interface PictureCaches {
  readonly decoded?: Cache;
  readonly derived?: Cache;
}

interface LoaderOptions {
  readonly signal?: AbortSignal;
  /** The picture that could be given as a video instead, if the effect takes one. */
  readonly playable?: unknown;
  /** See `DecodeOptions`. */
  readonly asStored?: boolean;
  readonly palette?: Palette;
}

const drawn = cacheable(
  "built-in picture",
  ({ name, area }: { name: string; area: Area | undefined }, signal: AbortSignal | undefined) =>
    drawBuiltin(name, area, signal),
);

const decodedFile = cacheable(
  "decoded picture",
  async (
    { path, ...how }: { path: string } & Pick<DecodeOptions, "area" | "raw" | "asStored" | "palette">,
    reports: { warn: Warn; onAnimated(): void },
  ) => (await import("./decode.js")).decodePicture(path, { ...how, ...reports }),
);

const measured = cacheable("picture's size", async (reference: string, open: Pictures["open"]) => {
  const isFile = builtinName(reference) === undefined;
  const stated = isFile && (await (await import("./decode.js")).statedSize(reference));
  const { width, height } = stated || (await open(reference));
  return { width, height };
});

/** A picture that was opened at its own size is kept, since "auto" sizes and repeated stamps ask for it again. */
export function pictureLoader(
  warn: Warn,
  { decoded, derived }: PictureCaches = {},
  options: LoaderOptions = {},
): Pictures {
  const { signal, playable, asStored, palette } = options;
  const opened = new Map<string, Promise<Picture>>();
  const load = async (reference: string, area: Area | undefined, raw: boolean): Promise<Decoded> => {
    const name = builtinName(reference);
    if (name !== undefined) return drawn(decoded, { name, area }, signal);
    const { formatOf } = await import("./decode.js");
    // A picture with pixels of its own is the same for every area, and is kept once.
    const inputs = { path: reference, area: formatOf(reference) === "SVG" ? area : undefined, raw, asStored, palette };
    const advice =
      reference === playable
        ? ', so give it as "video" to play it'
        : "; save the frame that you want as a still picture";
    const onAnimated = () =>
      warn(`${displayPath(reference)} is animated or has several pages, and only its first frame is used${advice}`);
    return decodedFile(decoded, inputs, { warn, onAnimated });
  };
  const open: Pictures["open"] = async (reference, area) => {
    if (!area) return once(opened, reference, () => load(reference, undefined, false));
    const known = await opened.get(reference);
    return known && known.width >= area.width && known.height >= area.height ? known : load(reference, area, false);
  };
  return {
    open,
    // These options change a picture's colours, so what follows from it is kept apart.
    cache: asStored || palette ? cacheWithin(derived, `pictures in ${palette ?? "their own palette"}`) : derived,
    async openIndexed(reference) {
      if (builtinName(reference) !== undefined) return undefined;
      const { formatOf, decodeAsStored } = await import("./decode.js");
      if (!MAY_BE_INDEXED.includes(formatOf(reference))) return undefined;
      const stored = await decodeAsStored(reference, { warn, palette });
      return "palette" in stored ? stored : undefined;
    },
    measure: (reference) => measured(derived, reference, open),
    openBytes: async (reference) => greyBytes(await load(reference, undefined, true), displayPath(reference)),
  };
}
