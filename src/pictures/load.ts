import { InputError, type Warn } from "../errors.js";
import type { Picture, Plane, Size } from "../raster/bitmap.js";
import { displayPath } from "../text/files.js";
import { builtinName, drawBuiltin } from "./builtin/index.js";

/** Opens pictures by reference: an absolute path, or `builtin:NAME`. */
export interface Pictures {
  /** A picture at its own size. One that has no fixed size comes large enough to cover `cover`. */
  open(reference: string, cover?: Size): Promise<Picture>;
  /** A grey picture's values as they are stored. */
  openBytes(reference: string): Promise<Plane>;
}

function greyBytes({ width, height, data }: Picture, file: string): Plane {
  const bytes = new Uint8Array(width * height);
  for (let pixel = 0; pixel < bytes.length; pixel++) {
    const at = pixel * 4;
    if (data[at] !== data[at + 1] || data[at] !== data[at + 2]) {
      const place = `(${pixel % width}, ${Math.floor(pixel / width)})`;
      throw new InputError(file, `a map must be grey, as it is read as bytes, but the pixel at ${place} is coloured`);
    }
    bytes[pixel] = data[at];
  }
  return { width, height, bytes };
}

/** A picture that was opened at its own size is kept, since "auto" sizes and repeated stamps ask for it again. */
export function pictureLoader(warn: Warn): Pictures {
  const opened = new Map<string, Picture>();
  const load = async (reference: string, cover: Size | undefined, raw: boolean) => {
    const name = builtinName(reference);
    if (name !== undefined) return drawBuiltin(name, cover);
    const { decodePicture } = await import("./decode.js");
    return decodePicture(reference, { warn, cover, raw });
  };
  return {
    async open(reference, cover) {
      const known = opened.get(reference);
      if (known && (!cover || (known.width >= cover.width && known.height >= cover.height))) return known;
      const picture = await load(reference, cover, false);
      if (!cover) opened.set(reference, picture);
      return picture;
    },
    openBytes: async (reference) => greyBytes(await load(reference, undefined, true), displayPath(reference)),
  };
}
