import type { Picture, Size } from "../raster/bitmap.js";
import type { ColourSpace } from "../raster/colour-space.js";

/** What is known of a video before it is decoded. It is plain data. The size is that at which it is shown. */
export interface VideoInfo extends Size {
  /** As the preset names it: a file, a folder or a pattern. */
  readonly path: string;
  /** The second at which each frame begins, from 0, and then the one at which the last ends. */
  readonly times: readonly number[];
  readonly source: PictureFiles | WebpAnimation | Container;
  readonly warnings: readonly string[];
}

export interface PictureFiles {
  readonly kind: "files";
  readonly files: readonly string[];
}

export interface WebpAnimation {
  readonly kind: "webp";
  /** Where each frame's chunk starts in the file. */
  readonly offsets: readonly number[];
}

/** A file that ffmpeg decodes. */
export interface Container {
  readonly kind: "container";
  /** The ffmpeg that examined it. */
  readonly ffmpeg: string;
  readonly demuxer: string;
  /** As ffmpeg's `-map` takes it. */
  readonly track: string;
  /** Set where ffmpeg's first choice would lose the alpha. */
  readonly decoder: string | undefined;
  /** Its size in pixels once it is upright, which is not that shown if they are not square. */
  readonly coded: Size;
  /** The filter that mirrors it, where it is flagged so. That replaces ffmpeg's own rotation. */
  readonly mirror: string | undefined;
  readonly mayBeInterlaced: boolean;
  readonly mayHaveAlpha: boolean;
  readonly matrix: string;
  readonly fullRange: boolean;
  /** The filters that bring HDR to sRGB. */
  readonly toneMap: string | undefined;
  /** Set where decoded frames must still be brought to sRGB: from wider primaries, or from a narrow range of grey. */
  readonly wideSpace?: ColourSpace;
  /** Whether the decoder may give a frame another time than that listed. */
  readonly hasRoughTimes?: boolean;
  /** The time of the first frame, on the file's own clock. */
  readonly firstTime: number;
  readonly hasSound: boolean;
  /** Set where a track starts so late that ffmpeg must read far ahead to learn of it. */
  readonly startsLate?: boolean;
  /** The seconds by which the sound outlasts the picture. */
  readonly extraSound: number;
}

/** Gives frames by their number in the video. Rising order is much the quickest. */
export interface Decoder {
  frame(index: number): Promise<Picture>;
  close?(): void;
}

/** What it takes to open a container's picture. */
export type VideoStream = Pick<Container, "ffmpeg" | "demuxer" | "track" | "mirror" | "hasSound" | "startsLate">;
