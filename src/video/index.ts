// Video as a backdrop. It is examined once, as its preset is checked, which gives its size and the time of each frame.
// While drawing, frames are picked by time and decoded as a stream: by ffmpeg, by sharp, or from a folder of pictures.

import { readdirSync } from "node:fs";
import { InputError, RenderError } from "../errors.js";
import { mediaKindOf } from "../files/media-kind.js";
import { displayPath, statOf } from "../files/paths.js";
import { sequenceFiles } from "../files/sequence.js";
import { fitPicture, type Placement, paddedArea, type Rendition } from "../pictures/fit.js";
import { type Pictures, pictureLoader } from "../pictures/load.js";
import type { Area } from "../pictures/request.js";
import type { Picture, Size } from "../raster/bitmap.js";
import { demuxerFor } from "./containers.js";
import type { Decoder, VideoInfo } from "./info.js";
import { type ProbeOptions, probe } from "./probe.js";
import { type StreamOptions, streamDecoder } from "./stream.js";
import { frameAt, type Timing } from "./timing.js";
import { probeWebp, webpDecoder } from "./webp.js";

const DEFAULT_FPS = 25;

type VideoOptions = ProbeOptions & StreamOptions;

export interface Video {
  /** Returns a function that gives the picture under each frame shown, fitted to `size`. */
  open(size: Size, placement: Placement, drawing: Rendition): (frame: number) => Promise<Picture>;
  /** What the function that `open` returned gives. An effect opens its video once. */
  pictureAt(frame: number): Promise<Picture>;
  /** The whole of the first frame shown, at about this size. */
  firstPicture(size: Size): Promise<Picture>;
  close(): void;
}

/** Pictures have no rate of their own, so they get `fps`. */
export async function examineVideo(path: string, options: ProbeOptions & { fps?: number }): Promise<VideoInfo> {
  const files = sequenceFiles(path);
  if (!files) {
    const demuxer = demuxerFor(path);
    return demuxer === "webp" ? probeWebp(path) : probe(path, demuxer, options);
  }
  if (files.length === 0) throw new InputError(displayPath(path), "there are no pictures here");
  const { width, height } = await pictureLoader(() => {}).measure(files[0]);
  const times = Array.from({ length: files.length + 1 }, (_, index) => index / (options.fps ?? DEFAULT_FPS));
  const videos = statOf(path) ? readdirSync(path).filter((name) => mediaKindOf(name) === "video") : [];
  const advice = "name one of them, or render them all with batch";
  const warnings =
    videos.length > 0
      ? [`${displayPath(path)} is played as a folder of pictures, so its videos are left out; ${advice}`]
      : [];
  return { path, width, height, times, warnings, source: { kind: "files", files } };
}

function decoderFor(info: VideoInfo, area: Area, pictures: Pictures, options: VideoOptions): Decoder {
  const { source } = info;
  if (source.kind === "files") return { frame: (index) => pictures.open(source.files[index], area) };
  if (source.kind === "webp") return webpDecoder(info, source);
  return streamDecoder(info, { ...source, ffmpeg: options.ffmpeg ?? source.ffmpeg }, area, options);
}

/** `fps` is the rate of the frames shown. */
export function openVideo(
  info: VideoInfo,
  timing: Timing,
  fps: number,
  pictures: Pictures,
  options: VideoOptions,
): Video {
  let opened: { decoder: Decoder; fit(picture: Picture): Picture } | undefined;
  let last: { index: number; picture: Picture } | undefined;
  const pictureAt = async (frame: number) => {
    if (!opened) throw new RenderError("the video has not been opened");
    const index = frameAt(timing, frame / fps);
    if (last?.index !== index) last = { index, picture: opened.fit(await opened.decoder.frame(index)) };
    return last.picture;
  };
  return {
    pictureAt,
    async firstPicture(size) {
      const decoder = decoderFor(info, { ...size, fit: "stretch" }, pictures, options);
      return decoder.frame(frameAt(timing, 0)).finally(() => decoder.close?.());
    },
    open(size, placement, drawing) {
      const area = { ...paddedArea(size, placement, drawing), fit: placement.fit, align: placement.align };
      opened = {
        decoder: decoderFor(info, area, pictures, options),
        fit: (picture) => fitPicture(picture, size, placement, drawing),
      };
      return pictureAt;
    },
    close: () => opened?.decoder.close?.(),
  };
}
