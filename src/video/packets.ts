// Lists a video's packets, which needs no decoding.

import { InputError, throwIfAborted } from "../errors.js";
import { type FfmpegProcess, startFfmpeg } from "../ffmpeg/run.js";
import { displayPath } from "../files/paths.js";
import { LIMITS } from "../limits.js";
import { formatNumber } from "../text/numbers.js";
import { inputFlags } from "./containers.js";
import type { VideoStream } from "./info.js";

const DISCARDED = 4;

/** In seconds. */
export interface Packet {
  /** When it is shown, unless the container does not say. */
  readonly shown: number | undefined;
  readonly decoded: number;
  readonly length: number;
}

export interface Listing {
  readonly run: FfmpegProcess;
  /** Of the picture, as they are stored. */
  readonly packets: readonly Packet[];
  /** When the last packet of the picture ends, and that of the sound. */
  readonly ends: readonly [picture: number, sound: number];
}

export function checkCount(count: number, path: string): void {
  if (count <= LIMITS.videoFrames) return;
  const limit = formatNumber(LIMITS.videoFrames);
  throw new InputError(displayPath(path), `the video is too long: the limit is ${limit} frames`);
}

export async function listPackets(path: string, track: VideoStream, signal?: AbortSignal): Promise<Listing> {
  const args = [
    ...["-nostdin", "-nostats", "-loglevel", "repeat+level+info", ...inputFlags(path, track)],
    ...[
      "-map",
      track.track,
      ...(track.hasSound ? ["-map", "0:a:0?"] : []),
      "-c",
      "copy",
      "-flush_packets",
      "0",
      "-f",
      "framecrc",
      "pipe:1",
    ],
  ];
  const run = startFfmpeg(track.ffmpeg, args, signal);
  const ticks: number[] = [];
  const packets: Packet[] = [];
  const ends: [number, number] = [0, 0];
  const read = (line: string) => {
    const base = /^#tb (\d): (\d+)\/(\d+)/.exec(line);
    if (base) ticks[Number(base[1])] = Number(base[2]) / Number(base[3]);
    const fields = /^(\d), *(-?\d+), *(-?\d+), *(-?\d+),[^F]*(?:F=(\w+))?/.exec(line);
    if (!fields) return;
    const stream = Number(fields[1]);
    const [decoded, shown, length] = [2, 3, 4].map((field) => Number(fields[field]) * ticks[stream]);
    // A packet with no time of its own has the lowest 64-bit number.
    const hasTime = Number(fields[3]) > -1e18;
    ends[stream] = Math.max(ends[stream], (hasTime ? shown : decoded) + length);
    if (stream !== 0 || Number(fields[5]) & DISCARDED) return;
    checkCount(packets.push({ shown: hasTime ? shown : undefined, decoded, length }), path);
  };
  try {
    let unfinished = "";
    for await (const text of run.child.stdout.setEncoding("latin1")) {
      const lines = `${unfinished}${text}`.split("\n");
      unfinished = lines.pop() ?? "";
      for (const line of lines) read(line);
    }
  } catch (error) {
    run.kill();
    // A broken pipe is only a symptom: the run's own end tells the cause.
    if (error instanceof InputError) throw error;
  }
  await run.ended;
  throwIfAborted(signal);
  return { run, packets, ends };
}
