// Finds masks on another thread, so that commands and frames never wait for one.

import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { throwIfAborted } from "../errors.js";
import { packagePath } from "../package.js";
import type { Picture } from "../raster/bitmap.js";
import { patchFeaturesOf } from "../water/mask/model/features.js";
import type { Found, WaterSearch } from "../water/mask/search.js";

export class MaskThread {
  #worker: Worker | undefined;
  readonly #closed = new AbortController();
  #sent: Picture | undefined;
  #turn: Promise<unknown> = Promise.resolve();

  /** Searches take turns. One whose signal is aborted by its turn is never started. */
  search(search: WaterSearch, signal: AbortSignal): Promise<Found> {
    const found = this.#turn.then(async () => {
      // The network runs here, on threads of its own, since choosing a preset for a photo needs its result too.
      const features =
        search.method === "model" ? await patchFeaturesOf(search.picture, { signal: this.#closed.signal }) : undefined;
      return this.#run({ ...search, features }, signal);
    });
    this.#turn = found.catch(() => {});
    return found;
  }

  async #run({ picture, ...search }: WaterSearch, signal: AbortSignal): Promise<Found> {
    throwIfAborted(signal);
    this.#worker ??= new Worker(packagePath("dist", "mask-worker.cjs"), { execArgv: [] });
    this.#worker.postMessage(picture === this.#sent ? search : { ...search, picture });
    this.#sent = picture;
    try {
      // "auto" and "model" spend most of their time on what the next search needs too, so they are left to finish.
      const [found] = await once(this.#worker, "message", ["auto", "model"].includes(search.method) ? {} : { signal });
      return found;
    } catch (error) {
      this.#stop();
      throw error;
    }
  }

  close(): void {
    this.#closed.abort();
    this.#stop();
  }

  #stop(): void {
    void this.#worker?.terminate();
    this.#worker = this.#sent = undefined;
  }
}
