// Formats that ffmpeg writes. Frames are converted here, so that colours do not depend on its version, and piped to it raw.

import { startFfmpeg } from "../../ffmpeg/run.js";
import { writing } from "../../files/output/destination.js";
import { writeTo } from "../../files/output/stream.js";
import { statOf } from "../../files/paths.js";
import type { Size } from "../../raster/bitmap.js";
import type { EncodeContext, Encoder } from "../format.js";

/** Only flags that both the packaged 2018 build and current releases know may be used. */
export interface FfmpegSettings extends Size {
  readonly fps: number;
  /** Flags that describe the raw frames. */
  readonly input: readonly string[];
  readonly output: readonly string[];
  /** The encoder of its sound and that one's flags, if the format has any. */
  readonly soundCodec?: readonly string[];
  /** Completes and signs the file that ffmpeg has written. */
  sign(file: string): void;
}

/** Frames may wait in the pipe up to this much, so that drawing and ffmpeg overlap. */
const BACKLOG_BYTES = 1 << 20;

const ONLY_PICTURE_AND_SOUND = "-map 0:v -map 1:a:0 -map_metadata -1 -map_chapters -1".split(" ");

function argumentsFor(settings: FfmpegSettings, file: string, { ffmpegThreads, sound }: EncodeContext): string[] {
  const { width, height, fps, input, output, soundCodec } = settings;
  return [
    ...["-hide_banner", "-loglevel", "error", "-y"],
    ...["-f", "rawvideo", "-video_size", `${width}x${height}`, "-framerate", String(fps), ...input, "-i", "pipe:0"],
    ...(sound?.input ?? []),
    ...(sound && soundCodec ? [...ONLY_PICTURE_AND_SOUND, "-af", sound.filter, "-c:a", ...soundCodec] : ["-an"]),
    ...(ffmpegThreads === undefined ? [] : ["-threads", String(ffmpegThreads)]),
    ...["-fflags", "+bitexact", ...output],
    // The file is an absolute path with a name of our own, so ffmpeg never reads it as a flag, pattern or protocol.
    file,
    ...(sound?.lastOutput ?? []),
  ];
}

/** Pipes raw frames to an ffmpeg that writes `file`. */
export function pipeToFfmpeg(settings: FfmpegSettings, file: string, context: EncodeContext): Encoder {
  const { child, ended, messages, kill, failure } = startFfmpeg(
    context.ffmpeg ?? "ffmpeg",
    argumentsFor(settings, file, context),
    context.signal,
  );
  child.stdout.resume();
  const backlog: Promise<boolean>[] = [];
  const drainTo = async (limit: number) => {
    while (backlog.length > limit) if (!(await backlog.shift())) throw await failure("stopped before the last frame");
  };

  return {
    async write(pixels) {
      const frame = pixels.slice();
      backlog.push(
        writeTo(child.stdin, frame, undefined).then(
          () => true,
          () => false,
        ),
      );
      await drainTo(Math.min(64, Math.ceil(BACKLOG_BYTES / frame.length)));
    },
    async finish() {
      await drainTo(0);
      child.stdin.end();
      if ((await ended) !== undefined || !statOf(file)?.size) throw await failure("wrote nothing");
      // Older builds exit with 0 after failing to finish the file.
      if (/error (writing|closing)|no space left/i.test(messages())) throw await failure("could not finish the file");
      writing(file, () => settings.sign(file));
    },
    async stop() {
      kill();
      child.stdin.destroy();
      await ended;
    },
  };
}
