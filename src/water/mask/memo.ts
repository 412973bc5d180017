import { type Cache, digestOf } from "../../cache.js";
import type { Picture } from "../../raster/bitmap.js";

/**
 * Keeps what has been worked out from one picture, such as the network's features. Choosing a preset, each mask and each
 * stroke all ask about the same picture. Whoever asks more than once owns a memo: a preset, a command or the editor.
 */
export class PictureMemo {
  #digest = "";
  #cache: Cache = new Map();

  /** The results for this picture. Those for any other are dropped, since they are large. */
  about({ width, data }: Picture): Cache {
    const digest = `${width} ${digestOf(data)}`;
    if (digest !== this.#digest) [this.#digest, this.#cache] = [digest, new Map()];
    return this.#cache;
  }
}
