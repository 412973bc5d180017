import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { RenderError, reasonOf } from "../errors.js";
import { ffmpegEnvironment } from "./locate.js";

const KEPT_CHARACTERS = 64_000;
const QUOTED_CHARACTERS = 2000;

export interface FfmpegProcess {
  readonly child: ChildProcessWithoutNullStreams;
  /** Resolves when it is gone: with how it ended, if that was badly. */
  readonly ended: Promise<string | undefined>;
  /** The start and the end of what it has printed. */
  messages(): string;
  kill(): void;
  /** Waits for it to end, and makes an error of its own words. `otherwise` is for an end that looked clean. */
  failure(otherwise: string): Promise<RenderError>;
}

/** Starts ffmpeg, with no shell. The signal kills it. Lines that match `data` are left out of its messages. */
export function startFfmpeg(
  ffmpeg: string,
  args: readonly string[],
  signal: AbortSignal | undefined,
  data?: RegExp,
): FfmpegProcess {
  const child = spawn(ffmpeg, args, { windowsHide: true, env: ffmpegEnvironment() });
  const kill = () => void child.kill("SIGKILL");
  signal?.addEventListener("abort", kill);
  let stderr = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    stderr += text;
    if (stderr.length > 2 * KEPT_CHARACTERS) stderr = stderr.slice(0, KEPT_CHARACTERS) + stderr.slice(-KEPT_CHARACTERS);
  });
  // A broken pipe is only a symptom. The exit status and ffmpeg's own words are the cause.
  child.stdin.on("error", () => {});

  const ended = new Promise<string | undefined>((resolve) => {
    child.on("error", (error) => resolve(`could not be started: ${reasonOf(error)}`));
    // If a wrapper script was killed, its child may hold the pipes open.
    child.on("exit", (status) => {
      const release = () => {
        child.stderr.destroy();
        if (status !== 0) child.stdout.destroy();
      };
      setTimeout(release, 200).unref();
    });
    child.on("close", (status, killer) => {
      resolve(status === 0 ? undefined : killer ? `was killed by ${killer}` : `failed with status ${status}`);
    });
  }).finally(() => signal?.removeEventListener("abort", kill));

  const messages = () =>
    stderr
      .split(/\r?\n/)
      .filter((line) => !data?.test(line))
      .join("\n");
  const failure = async (otherwise: string) => {
    const how = (await ended) ?? otherwise;
    const words = messages().slice(-QUOTED_CHARACTERS).trim();
    return new RenderError(`ffmpeg (${ffmpeg}) ${how}${words && `:\n${words}`}`);
  };
  return { child, ended, messages, kill, failure };
}
