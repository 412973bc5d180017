// Finds masks on another thread, so that commands and frames never wait for one.

import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { throwIfAborted } from "../errors.js";
import { packagePath } from "../package.js";
import type { Picture } from "../raster/bitmap.js";
import type { Found, WaterSearch } from "../water/mask/search.js";

export class MaskThread {
  #worker: Worker | undefined;
  #sent: Picture | undefined;
  #turn: Promise<unknown> = Promise.resolve();

  /** Searches take turns. One whose signal is aborted by its turn is never started. */
  search(search: WaterSearch, signal: AbortSignal): Promise<Found> {
    const found = this.#turn.then(() => this.#run(search, signal));
    this.#turn = found.catch(() => {});
    return found;
  }

  async #run({ picture, ...search }: WaterSearch, signal: AbortSignal): Promise<Found> {
    throwIfAborted(signal);
    this.#worker ??= new Worker(packagePath("dist", "mask-worker.cjs"), { execArgv: [] });
    this.#worker.postMessage(picture === this.#sent ? search : { ...search, picture });
    this.#sent = picture;
    try {
      // "auto" spends most of its time on what the next search needs too, so it is left to finish.
      const [found] = await once(this.#worker, "message", search.method === "auto" ? {} : { signal });
      return found;
    } catch (error) {
      this.close();
      throw error;
    }
  }

  close(): void {
    void this.#worker?.terminate();
    this.#worker = this.#sent = undefined;
  }
}
