// Formats that ffmpeg writes. Frames are converted here, so that colours do not depend on its version, and piped to it raw.

import { spawn } from "node:child_process";
import { RenderError, reasonOf } from "../../errors.js";
import { statOf } from "../../files/paths.js";
import type { Size } from "../../raster/bitmap.js";
import type { EncodeContext, Encoder } from "../format.js";
import { writeTo } from "../output/stream.js";

/** Only flags that both the packaged 2018 build and current releases know may be used. */
export interface FfmpegSettings extends Size {
  readonly fps: number;
  /** Flags that describe the raw frames. */
  readonly input: readonly string[];
  readonly output: readonly string[];
  /** Turns a frame into a raw one, in memory of its own. */
  convert(pixels: Uint8Array): Uint8Array;
}

const KEPT_MESSAGE_CHARACTERS = 2000;
/** Frames may wait in the pipe up to this much, so that drawing and ffmpeg overlap. */
const BACKLOG_BYTES = 1 << 20;

function argumentsFor({ width, height, fps, input, output }: FfmpegSettings, file: string, threads?: number): string[] {
  return [
    ...["-hide_banner", "-loglevel", "error", "-y"],
    ...["-f", "rawvideo", "-video_size", `${width}x${height}`, "-framerate", String(fps), ...input, "-i", "pipe:0"],
    ...(threads === undefined ? [] : ["-threads", String(threads)]),
    ...["-an", "-fflags", "+bitexact", ...output],
    // The file is an absolute path with a name of our own, so ffmpeg never reads it as a flag, pattern or protocol.
    file,
  ];
}

/** Pipes raw frames to an ffmpeg that writes `file`. No shell is involved. */
export function pipeToFfmpeg(
  settings: FfmpegSettings,
  file: string,
  { ffmpeg = "ffmpeg", ffmpegThreads, signal }: EncodeContext,
): Encoder {
  const child = spawn(ffmpeg, argumentsFor(settings, file, ffmpegThreads), {
    stdio: ["pipe", "ignore", "pipe"],
    windowsHide: true,
  });
  const kill = () => void child.kill("SIGKILL");
  signal?.addEventListener("abort", kill);
  let stderr = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    stderr = (stderr + text).slice(-KEPT_MESSAGE_CHARACTERS);
  });
  // A broken pipe is only a symptom. The exit status and ffmpeg's own words are the cause.
  child.stdin.on("error", () => {});

  /** How it ended, if badly. */
  const ended = new Promise<string | undefined>((resolve) => {
    child.on("error", (error) => resolve(`could not be started: ${reasonOf(error)}`));
    // If a wrapper script was killed, its child may hold the pipes open.
    child.on("exit", () => setTimeout(() => child.stderr.destroy(), 200).unref());
    child.on("close", (status, killer) => {
      resolve(status === 0 ? undefined : killer ? `was killed by ${killer}` : `failed with status ${status}`);
    });
  }).finally(() => signal?.removeEventListener("abort", kill));

  const failure = async (otherwise: string) =>
    new RenderError(`ffmpeg (${ffmpeg}) ${(await ended) ?? otherwise}${stderr.trim() && `:\n${stderr.trim()}`}`);
  const backlog: Promise<boolean>[] = [];
  const drainTo = async (limit: number) => {
    while (backlog.length > limit) if (!(await backlog.shift())) throw await failure("stopped before the last frame");
  };

  return {
    async write(pixels) {
      const frame = settings.convert(pixels);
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
      if (/error (writing|closing)|no space left/i.test(stderr)) throw await failure("could not finish the file");
    },
    async stop() {
      kill();
      child.stdin.destroy();
      await ended;
    },
  };
}
