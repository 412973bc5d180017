// Decodes a video through a pipe from ffmpeg, one frame at a time, so memory does not grow with its length. Each frame
// comes with its time, and is taken only for the frame of that time. So one that is lost cannot shift the others.

import type { Socket } from "node:net";
import { throwIfAborted, type Warn } from "../errors.js";
import { displayPath } from "../files/paths.js";
import type { Area } from "../pictures/request.js";
import { hasTransparency } from "../raster/bitmap.js";
import { srgbConverter } from "../raster/colour-space.js";
import { formatNumber } from "../text/numbers.js";
import {
  everyFrameOnce,
  isSeekable,
  linesOf,
  printedTimes,
  printTime,
  SAME_TIME,
  sameClockOutput,
  startTimed,
} from "./clock.js";
import { cutShort, inputFlags } from "./containers.js";
import { filtersFor } from "./filters.js";
import type { Container, Decoder, VideoInfo } from "./info.js";

/** To skip more frames than this, starting ffmpeg again is quicker than reading them. */
const MOST_SKIPPED = 60;
/** Seconds. The frames just before a keyframe may need the one before that, and deinterlacing needs a frame before too. */
const SEEK_LEAD = 1;
/** A decoder may make no picture of a stream's last packets. That many are filled with the frame before. */
const MOST_MISSING = 2;
/** Seconds by which a frame may come before a time that is only rough. */
const ROUGH_LEEWAY = 0.25;

export interface StreamOptions {
  readonly signal?: AbortSignal;
  readonly warn: Warn;
}

/** Where a run starts: at the frame of the time `from`, having sought to `seek`. Without them, at the first. */
interface Start {
  readonly from?: number;
  readonly seek?: number;
}

function argumentsFor({ path }: VideoInfo, source: Container, filters: readonly string[], { from, seek }: Start) {
  const chain = [
    ...(source.mayBeInterlaced ? ["yadif=deint=interlaced"] : []),
    ...(from === undefined ? [] : [`settb=AVTB,trim=start_pts=${Math.round(1e6 * (from - SAME_TIME))}`]),
    printTime(),
    ...filters,
  ];
  return [
    ...(seek === undefined ? [] : ["-copyts", "-start_at_zero", "-noaccurate_seek", "-ss", seek.toFixed(3)]),
    ...(source.decoder ? ["-c:v", source.decoder] : []),
    ...(source.mirror ? ["-noautorotate"] : []),
    ...inputFlags(path, source),
    ...["-map", source.track, "-vf", chain.join(","), ...everyFrameOnce(source.ffmpeg)],
    ...["-pix_fmt", "rgba", "-f", "rawvideo", "pipe:1", ...sameClockOutput(source, "sound")],
  ];
}

/** One run of ffmpeg. */
function startReading(ffmpeg: string, args: readonly string[], signal?: AbortSignal) {
  const run = startTimed(ffmpeg, ["-hide_banner", "-loglevel", "repeat+error", ...args], signal);
  const { child } = run;
  const times = printedTimes(linesOf(child.stderr));
  const chunks: AsyncIterator<Buffer> = child.stdout[Symbol.asyncIterator]();
  let chunk: Buffer = Buffer.alloc(0);
  let upcoming: Promise<number> | undefined;
  return {
    run,
    /** The time of the frame that `read` gives next. It is Infinity once ffmpeg has ended. */
    nextTime(): Promise<number> {
      upcoming ??= times.next().then(({ done, value }) => (done ? Infinity : value));
      return upcoming;
    },
    /** Says whether a whole frame came. If not, ffmpeg has ended. */
    async read(target: Uint8Array): Promise<boolean> {
      upcoming = undefined;
      for (let filled = 0; filled < target.length; ) {
        if (chunk.length === 0) {
          const next = await chunks.next().catch(() => undefined);
          if (!next || next.done) return false;
          chunk = next.value;
        }
        const count = chunk.copy(target, filled);
        filled += count;
        chunk = chunk.subarray(count);
      }
      return true;
    },
    /** Between frames it must not keep the process alive: a program may never close its animation. */
    hold(method: "ref" | "unref") {
      child[method]();
      // Under Bun a pipe has neither method.
      for (const pipe of [child.stdin, child.stdout, child.stderr])
        if (!pipe.destroyed) (pipe as Partial<Socket>)[method]?.();
    },
    stop() {
      run.kill();
      child.stdout.destroy();
    },
  };
}

type Reader = ReturnType<typeof startReading>;

function plainDecoder(info: VideoInfo, source: Container, area: Area, { signal, warn }: StreamOptions): Decoder {
  const [size, filters] = filtersFor(info, source, area);
  const data = new Uint8Array(4 * size.width * size.height);
  const toSrgb = source.wideSpace && srgbConverter(source.wideSpace);
  const converted = toSrgb && new Uint8Array(data.length);
  const timeOf = (index: number) => source.firstTime + info.times[index];
  let reader: Reader | undefined;
  /** The frame that the reader comes to next. `data` holds the one before. */
  let next = 0;

  /** Starts as near to a frame as gives that very frame first. */
  const restart = async (index: number): Promise<Reader> => {
    next = info.times.indexOf(info.times[index]);
    const from = timeOf(next);
    const seek = Math.min(from - SEEK_LEAD, timeOf(next - 2));
    const seeks = isSeekable(source.demuxer) && index > MOST_SKIPPED && seek > 0;
    for (const start of [...(seeks ? [{ from, seek }] : []), ...(next > 0 ? [{ from }] : [])]) {
      reader?.stop();
      reader = startReading(source.ffmpeg, argumentsFor(info, source, filters, start), signal);
      if (Math.abs((await reader.nextTime()) - from) < SAME_TIME) return reader;
      throwIfAborted(signal);
    }
    reader?.stop();
    reader = startReading(source.ffmpeg, argumentsFor(info, source, filters, {}), signal);
    next = 0;
    return reader;
  };

  const failure = async ({ run }: Reader) => {
    const failed = await run.ended;
    throwIfAborted(signal);
    const complaint = run
      .messages()
      .split("\n")
      .find((line) => line !== "" && !line.includes("monotonically"));
    return complaint && !failed ? cutShort(info.path, complaint) : run.failure(`stopped decoding at frame ${next}`);
  };

  /** Reads up to the frame `next`. Where the decoder gives none for its time, the one before stays. */
  const advance = async (from: Reader) => {
    const earliest = timeOf(next) - (source.hasRoughTimes ? ROUGH_LEEWAY : SAME_TIME);
    const latest = source.hasRoughTimes ? (timeOf(next) + timeOf(next + 1)) / 2 : timeOf(next) + SAME_TIME;
    for (let time = await from.nextTime(); time < latest; time = await from.nextTime()) {
      if (!(await from.read(data))) throw await failure(from);
      if (time > earliest) return;
    }
    const hasEnded = (await from.nextTime()) === Infinity;
    const isNearEnd = next + MOST_MISSING >= info.times.length - 1;
    if (next === 0 || (hasEnded && (!isNearEnd || (await from.run.ended)))) throw await failure(from);
    // In these containers, a packet with no picture is the usual way to repeat a frame.
    if (source.hasRoughTimes) return;
    warn(
      `${displayPath(info.path)} has frames that give no picture, near ${formatNumber(Math.round(info.times[next]))} s; the one before stays`,
    );
  };

  return {
    async frame(index) {
      const current = reader && index >= next - 1 && index <= next + MOST_SKIPPED ? reader : await restart(index);
      current.hold("ref");
      for (; next <= index; next++) await advance(current);
      current.hold("unref");
      return { ...size, data: toSrgb && converted ? toSrgb(data, converted) : data };
    },
    close: () => reader?.stop(),
  };
}

/**
 * Frames come cropped and scaled for `area`, and each is valid until the next is asked for. Those with transparency
 * come at their own size, since ffmpeg's scaler would mix in the colours of clear pixels.
 */
export function streamDecoder(info: VideoInfo, source: Container, area: Area, options: StreamOptions): Decoder {
  const scaled = plainDecoder(info, source, area, options);
  const keepsSize = area.fit === "tile" || (area.width === info.width && area.height === info.height);
  if (!source.mayHaveAlpha || keepsSize) return scaled;
  const whole = plainDecoder(info, source, { ...area, fit: "tile" }, options);
  return {
    async frame(index) {
      const picture = await whole.frame(index);
      return hasTransparency(picture) ? picture : scaled.frame(index);
    },
    close() {
      whole.close?.();
      scaled.close?.();
    },
  };
}
