// Draws frames for the page. The last preset that opened is served until a newer one is ready.

import { throwIfAborted } from "../errors.js";
import { timeOf } from "../preset/design.js";
import type { Preset } from "../preset/preset.js";
import type { Size } from "../raster/bitmap.js";
import type { SceneOptions } from "../scene/context.js";
import { type FrameSource, pictureOf } from "../scene/frame-source.js";
import { openFrames } from "../scene/open.js";
import type { Playback } from "./protocol.js";

/** The pixels of a low-resolution frame, and the most that are drawn to suit the screen. */
const LOW_RES_PIXELS = 120_000;
const MOST_PIXELS = 2_500_000;

/** The same scene at another width. */
export function atWidth(preset: Preset, fullSize: Size, width: number): Preset {
  const height = Math.max(1, Math.round((width * fullSize.height) / fullSize.width));
  const { width: across = fullSize.width, height: down = fullSize.height } = preset.design ?? {};
  return width === fullSize.width
    ? { ...preset, ...fullSize }
    : { ...preset, width, height, design: { ...preset.design, width: across, height: down } };
}

/** The widths to draw at, in turn: a low resolution if the frames are large, and that which is sharp as they are shown. */
export function widthsFor({ smooth }: Preset, fullSize: Size, shown: number | undefined): number[] {
  const widthOf = (pixels: number) => Math.max(1, Math.round(Math.sqrt((pixels * fullSize.width) / fullSize.height)));
  // Classic frames are enlarged crisply, and a size near the preset's own is not worth other pixels than `render` gives.
  const keepsFullSize =
    !smooth || shown === undefined || (shown < 1.1 * fullSize.width && shown > 0.7 * fullSize.width);
  const width = keepsFullSize ? fullSize.width : Math.min(shown, widthOf(MOST_PIXELS));
  return width > 1.25 * widthOf(LOW_RES_PIXELS) ? [widthOf(LOW_RES_PIXELS), width] : [width];
}

export class Player {
  /** Counted over all documents, so that the page never takes the frames of one for another's. */
  static #versions = 0;
  /** Clear it when a file changes. */
  readonly pictures = { decoded: new Map(), derived: new Map() };
  playback: Playback | undefined;
  #open: { readonly source: FrameSource; readonly stop: AbortController } | undefined;
  #turn: Promise<unknown> = Promise.resolve();

  /** `signal` gives up the opening, but has no effect once that is done. `fullSize` is the size that the preset had before `atWidth`. */
  async open(
    preset: Preset,
    signal: AbortSignal,
    options: SceneOptions,
    { fullSize, isLowRes = false }: { fullSize?: Size; isLowRes?: boolean } = {},
  ): Promise<void> {
    throwIfAborted(signal);
    const stop = new AbortController();
    const giveUp = () => stop.abort();
    signal.addEventListener("abort", giveUp);
    let source: FrameSource | undefined;
    try {
      source = await openFrames(preset, { ...options, signal: stop.signal }, this.pictures);
      await source.draw(0);
      const { frames, fps, scale, smooth = false } = preset;
      const { width, height } = fullSize ?? source;
      const playback: Playback = {
        ...{ width: source.width, height: source.height, frames, fps, smooth, isLowRes },
        version: ++Player.#versions,
        output: [width * scale[0], height * scale[1]],
        time: [timeOf(preset, 0), timeOf(preset, 1) - timeOf(preset, 0)],
      };
      throwIfAborted(signal);
      this.close();
      [this.#open, this.playback] = [{ source, stop }, playback];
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
