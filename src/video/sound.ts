import { displayPath } from "../files/paths.js";
import { formatNumber } from "../text/numbers.js";
import { sameClockOutput } from "./clock.js";
import { inputFlags } from "./containers.js";
import type { VideoInfo } from "./info.js";
import { durationOf, type Timing } from "./timing.js";

const SAMPLE_RATE = 48_000;
/** Encoders pad sound by less than this. */
const NOTICEABLE_SECONDS = 0.2;

/** The ffmpeg flags and filter that cut a video's sound to what plays from `from` to `seconds`, in step with its frames. Undefined if it has none. */
export function soundOf({ path, source, times }: VideoInfo, timing: Timing, from: number, seconds: number) {
  if (source.kind !== "container" || !source.hasSound) return undefined;
  const samples = (time: number) => Math.max(0, Math.round(time * SAMPLE_RATE));
  const length = durationOf(timing);
  const start = source.firstTime + times[timing.first + 1] - timing.times[1];
  const filters = [
    // Silence fills a late start, any gap and an early end, so that a sample's number tells its time.
    `aresample=${SAMPLE_RATE}:async=1:first_pts=0,aformat=sample_rates=${SAMPLE_RATE}:channel_layouts=mono|stereo,apad`,
    `atrim=start_sample=${samples(start)}:end_sample=${samples(start) + samples(length)}`,
    ...(seconds > length + 0.001 ? [`aloop=loop=-1:size=${samples(length)}`] : []),
    `asetpts=N/SR/TB,atrim=start_sample=${samples(from)}:end_sample=${samples(seconds)},asetpts=N/SR/TB`,
  ];
  const isCut = source.extraSound > NOTICEABLE_SECONDS && seconds > length - 0.001;
  return {
    input: inputFlags(path, source),
    filter: filters.join(","),
    lastOutput: sameClockOutput(source, "picture", 1),
    warning: isCut
      ? `the sound of ${displayPath(path)} lasts ${formatNumber(source.extraSound)} s longer than its picture, and is cut there`
      : undefined,
  };
}
