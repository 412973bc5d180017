// Makes the render context of a preset: its size, its palette, its pictures and its video.

import type { Cache } from "../cache.js";
import { loadEffect } from "../effects/registry.js";
import { UsageError, type Warn } from "../errors.js";
import { isWad } from "../files/fragment.js";
import { type PictureCaches, type Pictures, pictureLoader } from "../pictures/load.js";
import { loopOf } from "../preset/design.js";
import { MEMO, OWN_PALETTE, type Preset } from "../preset/preset.js";
import { framebufferSize } from "../preset/size.js";
import { viewportFor } from "../raster/viewport.js";
import type { Video } from "../video/index.js";
import { type Advice, forCommandLine } from "../water/advice.js";
import type { RenderContext, WholePicture } from "../water/context.js";
import { PictureMemo } from "../water/mask/memo.js";
import { searchWater } from "../water/mask/methods.js";
import { givenPalette, statedPalette } from "./palette.js";
import { unitsOf } from "./positions.js";
import { wholePicture } from "./whole-picture.js";

const SPEED_TOLERANCE = 0.1;

export interface AnimationOptions {
  /** Stops the work with an `AbortError`. */
  readonly signal?: AbortSignal;
  /** Receives each remark once, the preset's own included. */
  readonly onWarning?: Warn;
  /** The ffmpeg to use. By default, a video is decoded by the one that examined it. */
  readonly ffmpeg?: string;
  /** The most threads that work at once. By default, one a core. The bytes do not depend on it. */
  readonly jobs?: number;
}

/** What the commands and the editor give beyond the library's options. */
export interface SceneOptions
  extends AnimationOptions,
    Partial<Pick<RenderContext, "memo" | "searchWater" | "speedTolerance">> {
  /** Puts advice into words. By default they are those of the command line. */
  wordsFor?(advice: Advice): string;
}

/** What an earlier opening of the same files has made, on this thread or another. */
export interface Caches extends PictureCaches {
  /** Fitted palettes. Unlike the other caches, this one is valid for only one preset. */
  readonly palettes?: Cache;
  /** Stands in for a decoder of the preset's video. */
  readonly video?: Video;
}

/** Passes each message on the first time only. */
export function warnOnce(onWarning: Warn | undefined): Warn {
  const said = new Set<string>();
  return (message) => {
    if (!said.has(message)) onWarning?.(message);
    said.add(message);
  };
}

async function videoOf(
  { video, fps }: Preset,
  pictures: Pictures,
  { ffmpeg, signal }: AnimationOptions,
  warn: Warn,
): Promise<RenderContext["video"]> {
  if (!video) return undefined;
  const named = ffmpeg && (await import("../ffmpeg/locate.js")).findFfmpeg(ffmpeg)?.path;
  return (await import("../video/index.js")).openVideo(video, video.timing, fps, pictures, {
    ffmpeg: named,
    signal,
    warn,
  });
}

export async function renderContextFor(
  preset: Preset,
  options: SceneOptions,
  warn: Warn,
  caches: Caches,
): Promise<RenderContext> {
  if (preset.panels)
    throw new UsageError("masks and guides belong to one panel, and this is a figure; name that panel's own preset");
  const { seed, dither, smooth = false, design = {} } = preset;
  const effect = await loadEffect(preset.effect);
  const playable = "video" in preset.params && preset.params[effect.pictureKey ?? ""];
  const forTextures = preset.inputs.some(isWad) ? await givenPalette(preset, warn) : undefined;
  const asStored = preset.palette === OWN_PALETTE;
  const pictures = pictureLoader(warn, caches, { signal: options.signal, playable, asStored, palette: forTextures });
  const size = await framebufferSize(preset, effect, pictures);
  const { width = size.width, height = size.height, fps = preset.fps } = design;
  // Matching by brightness comes last, so the effect draws in its own colours.
  const byBrightness = preset.match === "brightness" && preset.palette !== undefined;
  const palette = byBrightness ? undefined : await statedPalette(preset, pictures, warn);
  const video = caches.video ?? (await videoOf(preset, pictures, options, warn));
  const viewport = viewportFor({ width, height }, size);
  const context = {
    ...size,
    design: viewport,
    units: unitsOf(preset, viewport),
    fps,
    smooth,
    seed,
    dither: byBrightness ? "none" : dither,
    video,
    loop: loopOf(preset),
    pictures,
    warn,
    advise: (advice: Advice) => warn((options.wordsFor ?? forCommandLine)(advice)),
    signal: options.signal,
    jobs: options.jobs,
    memo: options.memo ?? preset[MEMO] ?? new PictureMemo(),
    searchWater: options.searchWater ?? searchWater,
    speedTolerance: options.speedTolerance ?? SPEED_TOLERANCE,
    palette,
  };
  let whole: Promise<WholePicture> | undefined;
  const picture = () => {
    whole ??= wholePicture(preset, effect, context);
    return whole;
  };
  return { ...context, picture };
}
