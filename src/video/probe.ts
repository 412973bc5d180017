// Examines a video with ffmpeg, since the packaged one has no ffprobe. One run lists every packet without decoding it,
// and decodes the first frame to learn its upright size. frame-times.ts then finds when each frame is shown.

import { InputError, RenderError, throwIfAborted, WaterFxError } from "../errors.js";
import { askFfmpeg, type Ffmpeg, ffmpegsToTry, HOW_TO_GET_FFMPEG } from "../ffmpeg/locate.js";
import { type FfmpegProcess, startFfmpeg } from "../ffmpeg/run.js";
import { displayPath } from "../files/paths.js";
import { checkPixels } from "../pictures/formats.js";
import { formatNumber } from "../text/numbers.js";
import { SAME_TIME } from "./clock.js";
import { colourOf } from "./colour.js";
import { cutShort, inputFlags } from "./containers.js";
import { frameTimes, type Packets, readPackets } from "./frame-times.js";
import type { VideoInfo } from "./info.js";
import { mirrorFilter } from "./mirror.js";

export interface ProbeOptions {
  readonly ffmpeg?: string;
  readonly signal?: AbortSignal;
}

/** What a demuxer says of a file that ends too soon. A decoder's remarks on one packet do not count. */
const EARLY_END =
  /^\[(?:mov|matroska|avi|flv|asf|ogg|in#).*\[(?:error|fatal|warning)\] (.*(?:partial file|ended prematurely|[Tt]runcat|Read error|EBML).*)$/m;
const ALPHA_FORMATS = /, (yuva|rgba|bgra|argb|abgr|gbrap|ya8|ya16|pal8)/;
const ALPHA_DECODERS: Readonly<Record<string, string>> = { vp8: "libvpx", vp9: "libvpx-vp9" };

/** Another ffmpeg may do better. */
class NoDecoder extends InputError {}

/** Throws if ffmpeg's messages show that the file holds no video that it can decode. */
async function checkOutcome(run: FfmpegProcess, path: string): Promise<void> {
  const failed = await run.ended;
  const log = run.messages();
  if (/matches no streams/.test(log)) throw new InputError(displayPath(path), "there is no video in this file");
  const complaint = /\[(?:error|fatal)\] (.*)/.exec(log)?.[1];
  if (/Decoder .*not found|no decoder found/i.test(log)) {
    throw new NoDecoder(
      displayPath(path),
      `this ffmpeg cannot decode it (${complaint}); name a newer one with --ffmpeg`,
    );
  }
  if (failed && !(complaint && failed.startsWith("failed"))) throw await run.failure("");
  if (failed && !log.includes(" sar:")) throw cutShort(path, complaint ?? "");
}

/** Throws if the file is clearly shorter than it says. Returns a warning if it only may be. */
function checkLength(log: string, path: string, { ends }: Packets): string | undefined {
  const [hours, minutes, seconds] = /Duration: (\d+):(\d+):([\d.]+)/.exec(log)?.slice(1).map(Number) ?? [];
  const stated = 3600 * hours + 60 * minutes + seconds;
  const end = Math.max(...ends);
  const complaint = EARLY_END.exec(log)?.[1];
  const isShort = complaint ? end < stated - 0.1 : /Input #0, (avi|flv)/.test(log) && end < 0.9 * stated - 0.1;
  if (isShort) throw cutShort(path, complaint ?? `it ends after ${formatNumber(end)} s of ${formatNumber(stated)}`);
  return complaint && `${displayPath(path)} has no proper end (${complaint}); all its whole frames are used`;
}

async function list(
  path: string,
  demuxer: string,
  ffmpeg: Ffmpeg,
  track: string,
  mirror?: string,
  signal?: AbortSignal,
) {
  const args = [
    ...["-nostdin", "-nostats", "-loglevel", "repeat+level+info", ...(mirror ? ["-noautorotate"] : [])],
    ...[...inputFlags(path, demuxer), "-map", track, "-map", "0:a:0?", "-c", "copy", "-f", "framecrc", "pipe:1"],
    ...["-map", track, "-frames:v", "1", "-vf", `${mirror ?? "null"},showinfo`, "-f", "null", "-"],
  ];
  const run = startFfmpeg(ffmpeg.path, args, signal);
  const packets = await readPackets(run, path).catch((error: unknown) => {
    run.kill();
    throw error;
  });
  throwIfAborted(signal);
  await checkOutcome(run, path);
  const log = run.messages();
  const streams = log.split(/Stream mapping:|Output #0/)[0].matchAll(/Stream #0:(\d+).*Video: (?!.*attached pic)(.*)/g);
  return { packets, log, track, videos: [...streams].map(([, index, about]) => ({ track: `0:${index}`, about })) };
}

/** An animated AVIF may start with a still, and has its alpha in a grey track after the colours. */
function mainVideo({ log, videos }: Awaited<ReturnType<typeof list>>) {
  if (!/major_brand\s*: avis/.test(log)) return { ...videos[0], losesAlpha: false };
  const main = videos.findLast(({ about }) => !about.includes(", gray")) ?? videos[0];
  return { ...main, losesAlpha: main !== videos.at(-1) };
}

async function probeWith(ffmpeg: Ffmpeg, path: string, demuxer: string, signal?: AbortSignal): Promise<VideoInfo> {
  const file = displayPath(path);
  const mirror = demuxer === "mov" ? mirrorFilter(path) : undefined;
  let listing = await list(path, demuxer, ffmpeg, "0:V:0", mirror, signal);
  const { track, about = "", losesAlpha } = mainVideo(listing);
  if (track !== listing.videos[0]?.track) listing = await list(path, demuxer, ffmpeg, track, mirror, signal);
  const { log, packets } = listing;
  const endWarning = checkLength(log, path, packets);

  const [, wide, high, across, down, scan] = / sar:(\d+)\/(\d+) s:(\d+)x(\d+) i:(\w)/.exec(log) ?? [];
  if (!scan) throw cutShort(path, "no frame of it can be decoded");
  const coded = { width: Number(across), height: Number(down) };
  checkPixels(coded, file);
  const decoder = /alpha_mode\s*: 1/i.test(log) ? ALPHA_DECODERS[about.slice(0, 3)] : undefined;
  if (decoder && !askFfmpeg(ffmpeg, "-decoders").split(/\s+/).includes(decoder))
    throw new NoDecoder(file, `this ffmpeg lacks ${decoder}, which its alpha needs; name another with --ffmpeg`);

  const hasSound = /Stream #0:\d+.*Audio:/.test(log);
  const opened = { ffmpeg: ffmpeg.path, demuxer, track: listing.track, coded, hasSound };
  const starts = await frameTimes(path, opened, packets, signal);
  const first = starts[0];
  const last = starts[starts.length - 1];
  const lastLength = packets.frames.findLast(({ start }) => Math.abs(start - last) < SAME_TIME)?.length;
  const end = last + (lastLength || (last - first) / (starts.length - 1) || 0.04);
  const { isHdr, ...colour } = colourOf(about, () => /zscale/.test(askFfmpeg(ffmpeg, "-filters")));
  const warnings = [
    endWarning,
    isHdr && !colour.toneMap && `${file} is HDR, and this ffmpeg cannot tone-map it, so it will look pale`,
    losesAlpha && `the transparency of ${file} is lost; give it as WebP, APNG or a folder of pictures to keep it`,
  ];
  return {
    path,
    width: Math.max(1, Math.round(coded.width * (Number(wide) / Number(high) || 1))),
    height: coded.height,
    times: [...starts, end].map((time) => time - first),
    warnings: warnings.filter((warning) => typeof warning === "string"),
    source: {
      kind: "container",
      ...opened,
      ...colour,
      decoder,
      mirror,
      // A DVD may start with a progressive title.
      mayBeInterlaced: scan !== "P" || /(top|bottom)( coded)? first|^mpeg2video/.test(about),
      mayHaveAlpha: decoder !== undefined || ALPHA_FORMATS.test(about),
      firstTime: first,
      extraSound: Math.max(0, packets.ends[1] - end),
    },
  };
}

/** Takes the first ffmpeg that can read the file. If none can, it tells what is wrong with the file, if anything is. */
export async function probe(path: string, demuxer: string, options: ProbeOptions): Promise<VideoInfo> {
  const faults: unknown[] = [];
  for (const ffmpeg of ffmpegsToTry(options.ffmpeg)) {
    try {
      return await probeWith(ffmpeg, path, demuxer, options.signal);
    } catch (error) {
      throwIfAborted(options.signal);
      if (!(error instanceof WaterFxError)) throw error;
      faults.push(error);
    }
  }
  const inFile = faults.filter((fault) => fault instanceof InputError);
  const none = new RenderError(`reading ${displayPath(path)} needs ffmpeg, and none was found: ${HOW_TO_GET_FFMPEG}`);
  throw inFile.find((fault) => !(fault instanceof NoDecoder)) ?? inFile[0] ?? faults[0] ?? none;
}
