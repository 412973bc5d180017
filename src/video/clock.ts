// A frame is known by the time at which it is shown. Every run of ffmpeg gives it the same time, and prints that.

import { createInterface } from "node:readline";
import { askFfmpeg } from "../ffmpeg/locate.js";
import { type FfmpegProcess, startFfmpeg } from "../ffmpeg/run.js";
import type { Container } from "./info.js";

/** Two times that are this close, in seconds, are the same frame's. */
export const SAME_TIME = 0.0004;

/** These have an index to seek by, and one unbroken clock. */
export function isSeekable(demuxer: string): boolean {
  return demuxer === "mov" || demuxer === "matroska";
}

/**
 * In a transport stream ffmpeg starts its clock at the first of the tracks that are used. So a run that needs only the
 * picture or only the sound ends with this output, which uses the other too.
 */
export function sameClockOutput(
  { demuxer, hasSound }: Pick<Container, "demuxer" | "hasSound">,
  other: "picture" | "sound",
  input = 0,
): string[] {
  if (isSeekable(demuxer) || !hasSound) return [];
  return ["-map", `${input}:${other === "sound" ? "a" : "V"}:0`, "-c", "copy", "-f", "null", "-"];
}

/** A filter that prints each frame's time in microseconds, at the log level of errors. The 2018 build has no plainer way. */
export const PRINT_TIME = "settb=AVTB,select='print(pts,16);1'";
const PRINTED = /^(?:\[Eval @ \w+\] )?(-?\d+\.000000|-?nan\S*)$/;

/** Starts an ffmpeg whose filters include `PRINT_TIME`. */
export function startTimed(ffmpeg: string, args: readonly string[], signal?: AbortSignal): FfmpegProcess {
  return startFfmpeg(ffmpeg, ["-nostdin", "-loglevel", "repeat+error", ...args], signal, PRINTED);
}

/** The times that a run prints, in seconds. They never go back; a frame that has none gets that of the one before. */
export async function* printedTimes({ child }: FfmpegProcess, lines = linesOf(child.stderr)): AsyncGenerator<number> {
  let latest = -Infinity;
  for await (const line of lines) {
    const printed = PRINTED.exec(line)?.[1];
    if (printed === undefined) continue;
    latest = Math.max(latest, printed.includes("nan") ? Math.max(0, latest) : Number(printed) / 1e6);
    yield latest;
  }
}

/** It listens at once, and also ends where the stream is destroyed. */
export function linesOf(input: NodeJS.ReadableStream): AsyncIterableIterator<string> {
  const lines = createInterface({ input });
  input.on("close", () => lines.close());
  return lines[Symbol.asyncIterator]();
}

/** The flags by which ffmpeg neither drops nor repeats a frame. Their name changed in release 5.1, and the old one went later. */
export function everyFrameOnce(ffmpeg: string): string[] {
  const library = /libavformat\s+(\d+)/.exec(askFfmpeg({ path: ffmpeg }, "-version"))?.[1];
  return [Number(library) >= 60 ? "-fps_mode" : "-vsync", "passthrough"];
}
