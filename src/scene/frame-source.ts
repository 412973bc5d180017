import type { Clip } from "../encode/format.js";
import { scaledFrame, scaledSize } from "../encode/scale.js";
import { type Picture, type Size, toRgba } from "../raster/bitmap.js";
import type { Palette } from "../raster/colour.js";
import type { Video } from "../video/index.js";

/** Frames of one size and one kind, in any order. */
export interface FrameSource extends Size {
  readonly frames: number;
  /** With a palette a frame has one index a pixel, and without one it is RGBA. */
  readonly palette: Palette | undefined;
  /** Whether frames have alpha. */
  readonly transparent: boolean;
  /** The transparent entry of `palette`, or the one that the picture has among `colours`. */
  readonly transparentIndex?: number;
  /** Set where RGBA frames use only these colours. */
  readonly colours?: Palette;
  /** Set where `colours` is a palette that the frames were brought to: each pixel's entry. It is valid as `draw` is. */
  indices?(frame: number): Promise<Uint8Array>;
  /** Looks through RGBA frames for a palette that loses nothing of importance. It is tried before one is fitted. */
  exactPalette?(): Promise<Palette | undefined>;
  /** What lies under the water, where that is a video. */
  readonly video?: Video;
  /** True if the scene draws palette indices directly. */
  readonly drawsIndexed: boolean;
  /** Stops any decoder. */
  close(): void;
  /** The pixels must not be changed, and are valid until another frame is drawn. */
  draw(frame: number): Promise<Uint8Array>;
}

/** Makes `draw` from a function that fills a buffer. Asking for the same frame twice running draws it once. */
export function buffered(
  bytes: number,
  fill: (frame: number, target: Uint8Array) => Promise<void>,
): FrameSource["draw"] {
  let buffer: Uint8Array | undefined;
  let held = -1;
  return async (frame) => {
    buffer ??= new Uint8Array(bytes);
    if (frame !== held) {
      held = -1;
      await fill(frame, buffer);
      held = frame;
    }
    return buffer;
  };
}

/** A copy of a frame in RGBA. */
export async function pictureOf({ width, height, palette, draw }: FrameSource, frame: number): Promise<Picture> {
  const pixels = await draw(frame);
  return { width, height, data: palette ? toRgba(pixels, palette) : pixels.slice() };
}

/** A copy of a frame in RGBA, enlarged by the output's `scale`. */
export async function scaledPictureOf(source: FrameSource, frame: number, scale: Clip["scale"]): Promise<Picture> {
  const { data, ...size } = await pictureOf(source, frame);
  const clip = { ...size, scale, palette: undefined };
  return { ...scaledSize(clip), data: scaledFrame(clip, data) };
}
