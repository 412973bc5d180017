// Finds when each frame of a video is shown. Packets are quick to list, but are not always pictures: some give none,
// and some have no time. So their times are used only where decoding the first frames bears them out.

import { InputError, throwIfAborted } from "../errors.js";
import type { FfmpegProcess } from "../ffmpeg/run.js";
import { displayPath } from "../files/paths.js";
import { LIMITS } from "../limits.js";
import { formatNumber } from "../text/numbers.js";
import { everyFrameOnce, linesOf, PRINT_TIME, printedTimes, SAME_TIME, sameClockOutput, startTimed } from "./clock.js";
import { inputFlags } from "./containers.js";
import type { Container } from "./info.js";

const DISCARDED = 4;
/** This many frames are decoded, or for a small video as many as hold this many pixels. */
const FEWEST_CHECKED = 16;
const PIXELS_CHECKED = 20_000_000;
/** The packets of other containers may stop matching their pictures at any point. */
const TIMED_DEMUXERS = ["mov", "matroska", "mpegts", "flv", "ivf", "yuv4mpegpipe"];

export interface Packets {
  /** Of the video, in the order shown. */
  readonly frames: readonly { readonly start: number; readonly length: number }[];
  readonly allHaveTimes: boolean;
  /** When the last packet of the picture ends, and that of the sound. */
  readonly ends: readonly [picture: number, sound: number];
}

function checkCount(count: number, path: string): void {
  if (count <= LIMITS.videoFrames) return;
  throw new InputError(
    displayPath(path),
    `the video is too long: the limit is ${formatNumber(LIMITS.videoFrames)} frames`,
  );
}

/** Reads a run that lists packets in ffmpeg's `framecrc` format. */
export async function readPackets({ child }: FfmpegProcess, path: string): Promise<Packets> {
  const ticks: number[] = [];
  const frames: Packets["frames"][number][] = [];
  const ends: [number, number] = [0, 0];
  let allHaveTimes = true;
  for await (const line of linesOf(child.stdout)) {
    const base = /^#tb (\d): (\d+)\/(\d+)/.exec(line);
    if (base) ticks[Number(base[1])] = Number(base[2]) / Number(base[3]);
    if (!/^\d,/.test(line)) continue;
    const [stream, decoded, shown, duration] = line.split(",", 4).map(Number);
    // A packet with no time of its own has the lowest 64-bit number.
    const hasTime = shown > -1e18;
    const start = (hasTime ? shown : decoded) * ticks[stream];
    const length = duration * ticks[stream];
    ends[stream] = Math.max(ends[stream], start + length);
    if (stream !== 0 || Number(/F=(\w+)/.exec(line)?.[1]) & DISCARDED) continue;
    allHaveTimes &&= hasTime;
    checkCount(frames.push({ start, length }), path);
  }
  return { frames: frames.sort((a, b) => a.start - b.start), allHaveTimes, ends };
}

type Track = Pick<Container, "ffmpeg" | "demuxer" | "track" | "coded" | "hasSound">;

async function decodedTimes(path: string, track: Track, most: number, signal?: AbortSignal): Promise<number[]> {
  const { ffmpeg, demuxer } = track;
  const args = [
    ...["-noautorotate", ...inputFlags(path, demuxer), "-map", track.track, "-vf", PRINT_TIME],
    ...[...everyFrameOnce(ffmpeg), "-frames:v", String(most), "-f", "null", "-", ...sameClockOutput(track, "sound")],
  ];
  const run = startTimed(ffmpeg, args, signal);
  run.child.stdout.resume();
  const times: number[] = [];
  for await (const time of printedTimes(run)) times.push(time);
  const failed = await run.ended;
  throwIfAborted(signal);
  // A status alone only says that some packets gave no picture.
  if (failed && !(failed.startsWith("failed") && times.length > 0)) throw await run.failure("");
  checkCount(times.length, path);
  return times.slice(0, most);
}

/** The time of each frame, on the file's own clock. */
export async function frameTimes(
  path: string,
  track: Track,
  packets: Packets,
  signal?: AbortSignal,
): Promise<number[]> {
  if (packets.allHaveTimes && TIMED_DEMUXERS.includes(track.demuxer)) {
    const most = Math.max(FEWEST_CHECKED, Math.ceil(PIXELS_CHECKED / (track.coded.width * track.coded.height)));
    const decoded = await decodedTimes(path, track, most, signal);
    if (decoded.length < most) return decoded;
    const listed = packets.frames.map(({ start }) => start).filter((start) => start > decoded[0] - SAME_TIME);
    const agree = decoded.every((time, index) => Math.abs(time - listed[index]) < SAME_TIME);
    if (agree && listed.every((time, index) => time !== listed[index - 1])) return listed;
  }
  return decodedTimes(path, track, LIMITS.videoFrames + 1, signal);
}
