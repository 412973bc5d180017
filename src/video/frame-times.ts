// Finds when each frame of a video is shown. Packets are quick to list, but are not always pictures: some give none,
// and some have no time. So their times are used only where decoding the first frames bears them out.

import { throwIfAborted } from "../errors.js";
import type { FfmpegProcess } from "../ffmpeg/run.js";
import { LIMITS } from "../limits.js";
import { isSeekable, linesOf, printedTimes, printTime, SAME_TIME, startTimed } from "./clock.js";
import { inputFlags } from "./containers.js";
import type { VideoStream } from "./info.js";
import { checkCount, type Packet } from "./packets.js";

/** This many frames are decoded, or for a small video as many as hold this many pixels. */
const FEWEST_CHECKED = 16;
const PIXELS_CHECKED = 10_000_000;
/** The packets of other containers match their pictures only roughly, so a short one of those is decoded whole. */
const TIMED_DEMUXERS = ["mov", "matroska", "mpegts", "flv", "ivf", "yuv4mpegpipe", "nut"];
const SHORT_VIDEO_FRAMES = 300;
/** A decoder holds back up to this many frames, to put them in order. */
const LONGEST_DELAY = 2;

/** What the `showinfo` filter says of a frame: the shape of its pixels, its size, and whether it is interlaced. */
export const FRAME_FACTS = /^\[Parsed_showinfo.* sar:(\d+)\/(\d+) s:(\d+)x(\d+) i:(\w)/m;

export interface DecodedTimes {
  readonly run: FfmpegProcess;
  /** On the file's own clock. */
  readonly times: readonly number[];
  /** Whether those are of all the frames. */
  readonly isWhole: boolean;
}

/** Decodes the first frames, or with `whole` all of them. The run's messages describe the first, once it is upright. */
export async function decodeTimes(
  path: string,
  track: VideoStream,
  whole: boolean,
  signal?: AbortSignal,
): Promise<DecodedTimes> {
  const { ffmpeg, demuxer, mirror } = track;
  const args = [
    ...["-hide_banner", "-loglevel", "repeat+level+info", ...(mirror ? ["-noautorotate"] : [])],
    ...[...inputFlags(path, track), "-map", track.track, "-vf", `${printTime("not(n)")},${mirror ?? "null"},showinfo`],
    // The sound is mapped too, for the reason that `sameClockOutput` gives.
    ...[
      ...(isSeekable(demuxer) || !track.hasSound ? [] : ["-map", "0:a:0?", "-c:a", "copy"]),
      "-max_muxing_queue_size",
      "100000",
      "-f",
      "null",
      "-",
    ],
  ];
  const run = startTimed(ffmpeg, args, signal);
  run.child.stdout.resume();
  const times: number[] = [];
  let most = LIMITS.videoFrames + 1;
  async function* watched(lines: AsyncIterable<string>) {
    for await (const line of lines) {
      const facts = whole ? undefined : FRAME_FACTS.exec(line);
      if (facts) most = Math.max(FEWEST_CHECKED, Math.ceil(PIXELS_CHECKED / (Number(facts[3]) * Number(facts[4]))));
      yield line;
    }
  }
  for await (const time of printedTimes(watched(linesOf(run.child.stderr)))) if (times.push(time) >= most) break;
  const isWhole = times.length < most;
  // Older builds would go on to decode all the rest, whatever their flags say.
  if (!isWhole) run.kill();
  run.child.stderr.resume();
  const failed = await run.ended;
  throwIfAborted(signal);
  // A status alone only says that some packets gave no picture.
  if (isWhole && failed && !failed.startsWith("failed")) throw await run.failure("");
  checkCount(times.length, path);
  return { run, times, isWhole };
}

/** The times that packets promise, from `first` on. Without times of their own, they show in step with their decoding. */
function listedTimes(packets: readonly Packet[], first: number): number[] {
  const allHaveTimes = packets.every(({ shown }) => shown !== undefined);
  const all = packets.map(({ shown = 0, decoded }) => (allHaveTimes ? shown : decoded)).sort((a, b) => a - b);
  const times = all.filter((time) => time > first - SAME_TIME);
  const delay = allHaveTimes ? 0 : Math.min(LONGEST_DELAY, all.length - times.length);
  for (let held = 0; held < delay; held++) times.push(2 * times[times.length - 1] - times[times.length - 2]);
  return times;
}

/** The time of each frame, on the file's own clock. `first` is what decoding the first of them gave. */
export async function frameTimes(
  path: string,
  track: VideoStream,
  packets: readonly Packet[],
  first: DecodedTimes,
  signal?: AbortSignal,
): Promise<{ starts: readonly number[]; hasRoughTimes: boolean }> {
  if (first.isWhole) return { starts: first.times, hasRoughTimes: false };
  const hasRoughTimes = !TIMED_DEMUXERS.includes(track.demuxer) || packets.some(({ shown }) => shown === undefined);
  const starts = listedTimes(packets, first.times[0]);
  const leeway = hasRoughTimes ? (starts[1] - starts[0]) / 2 : SAME_TIME;
  const agree = first.times.every((time, index) => Math.abs(time - starts[index]) < leeway);
  const areDistinct = starts.every((time, index) => time !== starts[index - 1]);
  if (agree && (hasRoughTimes ? starts.length > SHORT_VIDEO_FRAMES : areDistinct)) return { starts, hasRoughTimes };
  return { starts: (await decodeTimes(path, track, true, signal)).times, hasRoughTimes: false };
}
