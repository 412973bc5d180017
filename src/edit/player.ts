// Draws frames for the page. The last preset that opened is served until a newer one is ready.

import { loadEffect } from "../effects/registry.js";
import { throwIfAborted, type Warn } from "../errors.js";
import { timeOf } from "../preset/design.js";
import type { Preset } from "../preset/preset.js";
import { viewportFor } from "../raster/viewport.js";
import { type FrameSource, pictureOf } from "../render/frame-source.js";
import { openFrames } from "../render/open.js";
import type { Playback } from "./protocol.js";

async function playbackOf(preset: Preset, { width, height }: FrameSource, version: number): Promise<Playback> {
  const { scale, frames, fps, smooth = false } = preset;
  const size = { width: preset.design?.width ?? width, height: preset.design?.height ?? height };
  const { zoom, left, top } = viewportFor(size, { width, height });
  const place = (await loadEffect(preset.effect)).splashPlace?.(size) ?? { across: 1, top: 0 };
  return {
    ...{ version, width, height, scale, frames, fps, smooth },
    time: [timeOf(preset, 0), timeOf(preset, 1) - timeOf(preset, 0)],
    design: { across: zoom, down: zoom, left, top },
    splashes: { across: zoom * place.across, down: zoom, left, top: top + zoom * place.top },
  };
}

export class Player {
  /** Clear it when a file changes. */
  readonly pictures = { decoded: new Map(), derived: new Map() };
  playback: Playback | undefined;
  #open: { readonly source: FrameSource; readonly stop: AbortController } | undefined;
  #turn: Promise<unknown> = Promise.resolve();

  /** `signal` gives up the opening, but has no effect once that is done. */
  async open(preset: Preset, signal: AbortSignal, onWarning: Warn): Promise<Playback> {
    throwIfAborted(signal);
    const stop = new AbortController();
    const giveUp = () => stop.abort();
    signal.addEventListener("abort", giveUp);
    let source: FrameSource | undefined;
    try {
      source = await openFrames(preset, { signal: stop.signal, onWarning }, this.pictures);
      await source.draw(0);
      const playback = await playbackOf(preset, source, (this.playback?.version ?? 0) + 1);
      throwIfAborted(signal);
      this.close();
      [this.#open, this.playback] = [{ source, stop }, playback];
      return playback;
    } catch (error) {
      source?.close();
      throw error;
    } finally {
      signal.removeEventListener("abort", giveUp);
    }
  }

  /** A frame's RGBA, or undefined if that version is no longer served. A source draws one frame at a time. */
  frame(version: number, frame: number): Promise<Uint8Array | undefined> {
    const isCurrent = () => version === this.playback?.version;
    const drawn = this.#turn
      .then(async () => (this.#open && isCurrent() ? (await pictureOf(this.#open.source, frame)).data : undefined))
      .catch((error: unknown) => (isCurrent() ? Promise.reject(error) : undefined));
    this.#turn = drawn.catch(() => {});
    return drawn;
  }

  close(): void {
    this.#open?.stop.abort();
    this.#open?.source.close();
  }
}
