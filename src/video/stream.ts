// Decodes a video through a pipe from ffmpeg, one frame at a time, so memory does not grow with its length.

import type { Socket } from "node:net";
import { throwIfAborted } from "../errors.js";
import { startFfmpeg } from "../ffmpeg/run.js";
import type { Area } from "../pictures/request.js";
import { largestWithin, type Size } from "../raster/bitmap.js";
import { cutShort, inputFlags } from "./containers.js";
import type { Container, Decoder, VideoInfo } from "./info.js";

/** To skip more frames than this, starting ffmpeg again is quicker than reading them. */
const MOST_SKIPPED = 60;
/** These have an index, so ffmpeg can seek in them exactly. */
const SEEKABLE = ["mov", "matroska"];
/** A decoder may make no picture of a stream's last packets. That many are filled with the frame before. */
const MOST_MISSING = 2;

const TONE_MAP =
  "zscale=t=linear:npl=203,format=gbrpf32le,zscale=p=bt709,tonemap=mobius:desat=0,zscale=t=iec61966-2-1,format=gbrp";

/** The size to decode to, and the filters that crop, scale and convert the frames. */
function filtersFor(info: VideoInfo, source: Container, area: Area): [Size, string[]] {
  const size = area.fit === "tile" ? info : area.fit === "contain" ? largestWithin(info, area) : area;
  const { coded, matrix, fullRange } = source;
  const part = area.fit === "cover" ? largestWithin(area, info) : info;
  const width = Math.max(1, Math.round((part.width * coded.width) / info.width));
  const isWhole = part.width === info.width && part.height === info.height;
  const flags = "flags=bicubic+accurate_rnd+full_chroma_int+bitexact";
  return [
    { width: size.width, height: size.height },
    [
      ...(source.toneMapped ? [TONE_MAP] : []),
      ...(isWhole ? [] : [`crop=${width}:${part.height}:exact=1`]),
      `scale=${size.width}:${size.height}:in_color_matrix=${matrix}:in_range=${fullRange ? "pc" : "tv"}:${flags}`,
    ],
  ];
}

/** One run of ffmpeg, from frame `from` on. */
function startReading(
  info: VideoInfo,
  source: Container,
  filters: readonly string[],
  from: number,
  signal?: AbortSignal,
) {
  const seeks = from > MOST_SKIPPED && SEEKABLE.includes(source.demuxer);
  const args = [
    ...["-nostdin", "-loglevel", "error"],
    ...(seeks ? ["-ss", (source.firstTime + (info.times[from - 1] + info.times[from]) / 2).toFixed(6)] : []),
    ...(source.decoder ? ["-c:v", source.decoder] : []),
    ...inputFlags(info.path, source.demuxer),
    ...["-map", "0:V:0", "-vf", [`trim=start_frame=${seeks ? 0 : from}`, "settb=1,setpts=N", ...filters].join(",")],
    // One frame a second in and out, so that ffmpeg neither drops nor repeats any.
    ..."-r 1 -pix_fmt rgba -f rawvideo pipe:1".split(" "),
  ];
  const run = startFfmpeg(source.ffmpeg, args, signal);
  const { child } = run;
  const chunks: AsyncIterator<Buffer> = child.stdout[Symbol.asyncIterator]();
  let chunk: Buffer = Buffer.alloc(0);
  // Between frames it must not keep the process alive: a program may never close its animation.
  const hold = (method: "ref" | "unref") => {
    child[method]();
    for (const pipe of [child.stdin, child.stdout, child.stderr]) if (!pipe.destroyed) (pipe as Socket)[method]();
  };
  return {
    run,
    next: from,
    /** Says whether a whole frame came. If not, ffmpeg has ended. */
    async read(target: Uint8Array): Promise<boolean> {
      hold("ref");
      for (let filled = 0; filled < target.length; ) {
        if (chunk.length === 0) {
          const next = await chunks.next().catch(() => undefined);
          if (!next || next.done) return false;
          chunk = next.value;
        }
        const count = chunk.copy(target, filled);
        [filled, chunk] = [filled + count, chunk.subarray(count)];
      }
      hold("unref");
      return true;
    },
    stop() {
      run.kill();
      child.stdout.destroy();
    },
  };
}

/** Frames come cropped and scaled for `area`. Each is valid until the next is asked for. */
export function streamDecoder(info: VideoInfo, source: Container, area: Area, signal?: AbortSignal): Decoder {
  const [size, filters] = filtersFor(info, source, area);
  const data = new Uint8Array(4 * size.width * size.height);
  let reader: ReturnType<typeof startReading> | undefined;
  return {
    async frame(index) {
      if (!reader || index < reader.next || index > reader.next + MOST_SKIPPED) {
        reader?.stop();
        reader = startReading(info, source, filters, index, signal);
      }
      for (; reader.next <= index; reader.next++) {
        if (await reader.read(data)) continue;
        const { run, next } = reader;
        const failed = await run.ended;
        throwIfAborted(signal);
        const complaint = run.messages().trim().split("\n")[0];
        if (!failed && !complaint && next > 0 && next + MOST_MISSING >= info.times.length - 1) continue;
        throw complaint && !failed
          ? cutShort(info.path, complaint)
          : await run.failure(`stopped decoding at frame ${next}`);
      }
      return { ...size, data };
    },
    close: () => reader?.stop(),
  };
}
