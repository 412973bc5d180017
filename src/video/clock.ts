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

/** A filter that prints each frame's time in microseconds, and passes on the frames for which `passes` holds. */
export function printTime(passes = "1"): string {
  // It prints at the log level of errors. The 2018 build has no plainer way.
  return `settb=AVTB,select='print(pts,16);${passes}'`;
}
const PRINTED = /^(?:\[Eval @ \w+\] )?(?:\[error\] )?(-?\d+\.000000|-?nan\S*)$/;

/** Starts an ffmpeg whose filters include `printTime`. */
export function startTimed(ffmpeg: string, args: readonly string[], signal?: AbortSignal): FfmpegProcess {
  return startFfmpeg(ffmpeg, ["-nostdin", "-nostats", ...args], signal, PRINTED);
}

/** The times that a run prints, in seconds. They never go back; a frame that has none gets that of the one before. */
export async function* printedTimes(lines: AsyncIterable<string>): AsyncGenerator<number> {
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

/** Whether each ffmpeg is of release 6 or later. */
const isRecent = new Map<string, boolean>();

/** Learns an ffmpeg's release from the banner of any run, which spares asking it. */
export function noteRelease(ffmpeg: string, banner: string): void {
  isRecent.set(ffmpeg, Number(/libavformat\s+(\d+)/.exec(banner)?.[1]) >= 60);
}

/** The flags by which ffmpeg neither drops nor repeats a frame. Their name changed in release 5.1, and the old one went later. */
export function everyFrameOnce(ffmpeg: string): string[] {
  if (!isRecent.has(ffmpeg)) noteRelease(ffmpeg, askFfmpeg({ path: ffmpeg }, "-version"));
  return [isRecent.get(ffmpeg) ? "-fps_mode" : "-vsync", "passthrough"];
}
