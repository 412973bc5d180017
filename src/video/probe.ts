// Examines a video with ffmpeg, since the packaged one has no ffprobe. One run lists every packet without decoding it,
// and decodes the first frame to learn its upright size.

import { createInterface } from "node:readline";
import { InputError, RenderError, throwIfAborted } from "../errors.js";
import { askFfmpeg, findFfmpeg, HOW_TO_GET_FFMPEG } from "../ffmpeg/locate.js";
import { type FfmpegProcess, startFfmpeg } from "../ffmpeg/run.js";
import { displayPath } from "../files/paths.js";
import { LIMITS } from "../limits.js";
import { checkPixels } from "../pictures/formats.js";
import { formatNumber } from "../text/numbers.js";
import { cutShort, inputFlags } from "./containers.js";
import type { VideoInfo } from "./info.js";

export interface ProbeOptions {
  readonly ffmpeg?: string;
  readonly signal?: AbortSignal;
}

const DAMAGE =
  /^.*\[(error|fatal|warning)\] (.*(partial file|ended prematurely|[Tt]runcat|moov atom|Read error|EBML).*)$/m;
const DISCARDED = 4;
const MATRICES: Readonly<Record<string, string>> = {
  bt709: "bt709",
  bt470bg: "bt601",
  smpte170m: "bt601",
  smpte240m: "smpte240m",
  bt2020nc: "bt2020",
  bt2020c: "bt2020",
};

/** When each frame of video starts and how long it lasts, in order; and when the last packet of any kind ends. */
async function readPackets({ child }: FfmpegProcess, file: string) {
  const ticks: number[] = [];
  const frames: [start: number, length: number][] = [];
  let end = 0;
  for await (const line of createInterface({ input: child.stdout })) {
    const base = /^#tb (\d): (\d+)\/(\d+)/.exec(line);
    if (base) ticks[Number(base[1])] = Number(base[2]) / Number(base[3]);
    if (!/^\d,/.test(line)) continue;
    const [stream, decoded, shown, length] = line.split(",", 4).map(Number);
    // A packet with no time of its own has the lowest 64-bit number.
    const start = (shown < -1e18 ? decoded : shown) * ticks[stream];
    end = Math.max(end, start + length * ticks[stream]);
    if (stream !== 0 || Number(/F=(\w+)/.exec(line)?.[1]) & DISCARDED) continue;
    if (frames.push([start, length * ticks[0]]) > LIMITS.videoFrames) {
      throw new InputError(file, `the video is too long: the limit is ${formatNumber(LIMITS.videoFrames)} frames`);
    }
  }
  return { frames: frames.sort(([a], [b]) => a - b), end };
}

/** Throws if ffmpeg's messages show that the file is cut short, or holds no video that it can decode. */
async function checkOutcome(run: FfmpegProcess, path: string, end: number): Promise<void> {
  const failed = await run.ended;
  const log = run.messages();
  const damage = DAMAGE.exec(log)?.[2];
  if (damage) throw cutShort(path, damage);
  if (/matches no streams/.test(log)) throw new InputError(displayPath(path), "there is no video in this file");
  const complaint = /\[(?:error|fatal)\] (.*)/.exec(log)?.[1];
  if (/Decoder .*not found|no decoder found/i.test(log)) {
    throw new InputError(
      displayPath(path),
      `this ffmpeg cannot decode it (${complaint}); name a newer one with --ffmpeg`,
    );
  }
  if (failed && !(complaint && failed.startsWith("failed"))) throw await run.failure("");
  if (failed) throw cutShort(path, complaint ?? "");
  const [hours, minutes, seconds] = /Duration: (\d+):(\d+):([\d.]+)/.exec(log)?.slice(1).map(Number) ?? [];
  const stated = 3600 * hours + 60 * minutes + seconds;
  if (/Input #0, (avi|flv)/.test(log) && end < 0.9 * stated - 0.1)
    throw cutShort(path, `it ends after ${formatNumber(end)} s of ${formatNumber(stated)}`);
}

export async function probe(path: string, demuxer: string, options: ProbeOptions): Promise<VideoInfo> {
  const file = displayPath(path);
  const ffmpeg = findFfmpeg(options.ffmpeg);
  if (!ffmpeg) throw new RenderError(`reading ${file} needs ffmpeg, and none was found: ${HOW_TO_GET_FFMPEG}`);
  const args = [
    ...["-nostdin", "-nostats", "-loglevel", "repeat+level+info", ...inputFlags(path, demuxer)],
    ..."-map 0:V:0 -map 0:a:0? -c copy -f framecrc pipe:1 -map 0:V:0 -frames:v 1 -vf showinfo -f null -".split(" "),
  ];
  const run = startFfmpeg(ffmpeg.path, args, options.signal);
  const { frames, end } = await readPackets(run, file).catch((error: unknown) => {
    run.kill();
    throw error;
  });
  throwIfAborted(options.signal);
  await checkOutcome(run, path, end);

  const log = run.messages();
  const shape = /showinfo.* sar:(\d+)\/(\d+) s:(\d+)x(\d+)/.exec(log)?.slice(1).map(Number);
  if (!shape || frames.length === 0) throw cutShort(path, "no frame of it can be decoded");
  const [wide, high, width, height] = shape;
  const aspect = wide > 0 && high > 0 ? wide / high : 1;
  checkPixels({ width, height }, file);
  const stream = /Stream #0:\d+.*Video: (?!.*attached pic)(.*)/.exec(log)?.[1] ?? "";
  const isHdr = /smpte2084|arib-std-b67/.test(stream);
  const toneMapped = isHdr && /zscale/.test(askFfmpeg(ffmpeg, "-filters"));
  const tagged = /\((?:tv, |pc, )?(bt\w+|smpte\w+)[/,)]/.exec(stream)?.[1] ?? "";
  const [firstTime] = frames[0];
  const [lastTime, lastLength] = frames[frames.length - 1];
  const meanLength = (lastTime - firstTime) / (frames.length - 1) || 0.04;
  return {
    path,
    width: Math.max(1, Math.round(width * aspect)),
    height,
    times: [...frames.map(([start]) => start - firstTime), lastTime - firstTime + (lastLength || meanLength)],
    warnings: isHdr && !toneMapped ? [`${file} is HDR, and this ffmpeg cannot tone-map it, so it will look pale`] : [],
    source: {
      kind: "container",
      ffmpeg: ffmpeg.path,
      demuxer,
      decoder: /alpha_mode\s*: 1/i.test(log) ? { vp8: "libvpx", vp9: "libvpx-vp9" }[stream.slice(0, 3)] : undefined,
      coded: { width, height },
      // Players take an untagged video for BT.709 if it is HD, and for BT.601 if not.
      matrix: MATRICES[tagged] ?? (Math.min(width, height) > 576 ? "bt709" : "bt601"),
      fullRange: /\(pc|yuvj/.test(stream),
      toneMapped,
      firstTime,
      hasSound: /Stream #0:\d+.*Audio:/.test(log),
    },
  };
}
