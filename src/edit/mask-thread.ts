// Finds masks on another thread, so that commands and frames never wait for one.

import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { throwIfAborted } from "../errors.js";
import { packagePath } from "../package.js";
import type { Picture } from "../raster/bitmap.js";
import type { PictureMemo } from "../water/mask/memo.js";
import type { FoundWater } from "../water/mask/method.js";
import { loadMethod, type NamedSearch } from "../water/mask/methods.js";

export class MaskThread {
  #worker: Worker | undefined;
  readonly #closed = new AbortController();
  #sent: Picture | undefined;
  #turn: Promise<unknown> = Promise.resolve();

  /** Searches take turns. One whose signal is aborted by its turn is never started. */
  search(search: NamedSearch, memo: PictureMemo, signal: AbortSignal): Promise<FoundWater> {
    const found = this.#turn.then(async () => {
      const { prepare, remembers = false } = await loadMethod(search.method);
      const prepared = await prepare?.(search.picture, { memo, signal: this.#closed.signal });
      return this.#run({ ...search, prepared }, signal, remembers);
    });
    this.#turn = found.catch(() => {});
    return found;
  }

  async #run({ picture, ...search }: NamedSearch, signal: AbortSignal, finishes: boolean): Promise<FoundWater> {
    throwIfAborted(signal);
    this.#worker ??= new Worker(packagePath("dist", "mask-worker.cjs"), { execArgv: [] });
    this.#worker.postMessage(picture === this.#sent ? search : { ...search, picture });
    this.#sent = picture;
    try {
      const [found] = await once(this.#worker, "message", finishes ? {} : { signal });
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
