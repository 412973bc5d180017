// Opens pictures. A file is recognised by its first bytes and decoded to RGBA by pngjs or sharp. A built-in picture is
// drawn by code. fit.ts then lays it on the framebuffer.

import { InputError, type Warn } from "../errors.js";
import { displayPath } from "../files/paths.js";
import { type Memo, once, remember } from "../memo.js";
import type { Picture, Plane, Size } from "../raster/bitmap.js";
import { builtinName, drawBuiltin } from "./builtin/index.js";
import type { Area, Decoded } from "./request.js";

/** Opens pictures by reference: an absolute path, or `builtin:NAME`. */
export interface Pictures {
  /** A picture at its own size. One that has no fixed size comes large enough for `area`. */
  open(reference: string, area?: Area): Promise<Picture>;
  /** Its own size. */
  measure(reference: string): Promise<Size>;
  /** A grey picture's values as they are stored. */
  openBytes(reference: string): Promise<GreyMap>;
  /** Works something out from pictures once for all threads. `key` must hold all that it depends on. */
  remember<T>(key: unknown, make: () => T | Promise<T>): Promise<T>;
}

export type GreyMap = Plane & Pick<Decoded, "deep">;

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

/** Decoded pictures are large, and seldom needed once they are fitted. So they have a memo of their own. */
export interface PictureMemos {
  readonly decoded?: Memo;
  readonly derived?: Memo;
}

interface LoaderOptions {
  readonly signal?: AbortSignal;
  /** The picture that could be given as a video instead, if the effect takes one. */
  readonly playable?: unknown;
}

/** A picture that was opened at its own size is kept, since "auto" sizes and repeated stamps ask for it again. */
export function pictureLoader(
  warn: Warn,
  { decoded, derived }: PictureMemos = {},
  options: LoaderOptions = {},
): Pictures {
  const { signal, playable } = options;
  const opened = new Map<string, Promise<Picture>>();
  const load = async (reference: string, area: Area | undefined, raw: boolean): Promise<Decoded> => {
    const name = builtinName(reference);
    if (name !== undefined) return remember(decoded, [reference, area], () => drawBuiltin(name, area, signal));
    const { decodePicture, isVector } = await import("./decode.js");
    // A picture with pixels of its own is the same for every area, and is kept once.
    const key = [reference, decoded && isVector(reference) && area, raw];
    const advice =
      reference === playable
        ? ', so give it as "video" to play it'
        : "; save the frame that you want as a still picture";
    const onAnimated = () =>
      warn(`${displayPath(reference)} is animated or has several pages, and only its first frame is used${advice}`);
    return remember(decoded, key, () => decodePicture(reference, { warn, onAnimated, area, raw }));
  };
  const open: Pictures["open"] = async (reference, area) => {
    if (!area) return once(opened, reference, () => load(reference, undefined, false));
    const known = await opened.get(reference);
    return known && known.width >= area.width && known.height >= area.height ? known : load(reference, area, false);
  };
  return {
    open,
    remember: (key, make) => remember(derived, key, make),
    measure: (reference) =>
      remember(derived, ["size", reference], async () => {
        const isFile = builtinName(reference) === undefined;
        const vector = isFile && (await (await import("./decode.js")).vectorSize(reference));
        const { width, height } = vector || (await open(reference));
        return { width, height };
      }),
    openBytes: async (reference) => greyBytes(await load(reference, undefined, true), displayPath(reference)),
  };
}
