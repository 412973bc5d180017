// Examines a video with ffmpeg, since the packaged one has no ffprobe. One run lists every packet without decoding it.
// Beside that, another decodes the first frames, which gives their upright size and checks the packets' times.

import { InputError, RenderError, throwIfAborted, WaterFxError } from "../errors.js";
import { askFfmpeg, type Ffmpeg, ffmpegsToTry, howToGetFfmpeg } from "../ffmpeg/locate.js";
import type { FfmpegProcess } from "../ffmpeg/run.js";
import { displayPath } from "../files/paths.js";
import { checkPixels } from "../pictures/formats.js";
import { formatNumber } from "../text/numbers.js";
import { isSeekable, noteRelease, SAME_TIME } from "./clock.js";
import { colourOf } from "./colour.js";
import { cutShort, statesItsLength } from "./containers.js";
import { decodeTimes, FRAME_FACTS, frameTimes } from "./frame-times.js";
import type { VideoInfo, VideoStream } from "./info.js";
import { mirrorFilter } from "./mirror.js";
import { type Listing, listPackets } from "./packets.js";

export interface ProbeOptions {
  readonly ffmpeg?: string;
  readonly signal?: AbortSignal;
}

/** What a demuxer says of a file that ends too soon. A decoder's remarks on one packet do not count. */
const EARLY_END =
  /^\[(?:mov|matroska|avi|flv|asf|ogg|in#).*\[(?:error|fatal|warning)\] (.*(?:partial file|ended prematurely|[Tt]runcat|Read error|EBML).*)$/m;
/** The log also quotes the file's name and its tags, but never at the start of a line. */
const VIDEO_STREAM = /^\[info\] +Stream #0:(\d+)\S*: Video: (?!.*attached pic)(.*)/gm;
const SOUND_STREAM = /^\[info\] +Stream #0:\d+\S*: Audio:/m;
const LATE_TRACK =
  /\[warning\] (Could not find codec parameters for stream \d+ \((Audio|Video)|New (audio|video) stream)/;
const ALPHA_FORMATS = /, (yuva|rgba|bgra|argb|abgr|gbrap|ya8|ya16|pal8)/;
const ALPHA_DECODERS: Readonly<Record<string, string>> = { vp8: "libvpx", vp9: "libvpx-vp9" };

/** Another ffmpeg may do better. */
class NoDecoder extends InputError {}

/** The error for a run that gave no frame. */
async function whyNoFrame(run: FfmpegProcess, path: string): Promise<WaterFxError> {
  const log = run.messages();
  const file = displayPath(path);
  if (/matches no streams/.test(log)) return new InputError(file, "there is no video in this file");
  const complaint = /\[(?:error|fatal)\] (.*)/.exec(log)?.[1];
  if (/Decoder .*not found|no decoder found/i.test(log))
    return new NoDecoder(file, `this ffmpeg cannot decode it (${complaint}); name a newer one with --ffmpeg`);
  if ((await run.ended) && !complaint) return run.failure("");
  return cutShort(path, complaint ?? "no frame of it can be decoded");
}

/** Throws if the file is clearly shorter than it says. Returns a warning if it only may be. */
async function checkLength({ run, ends }: Listing, path: string, demuxer: string): Promise<string | undefined> {
  const log = run.messages();
  const failed = await run.ended;
  if (failed && !(failed.startsWith("failed") && /\[(error|fatal)\]/.test(log))) throw await run.failure("");
  const [hours, minutes, seconds] = /\] {3}Duration: (\d+):(\d+):([\d.]+)/.exec(log)?.slice(1).map(Number) ?? [];
  const stated = 3600 * hours + 60 * minutes + seconds;
  const end = Math.max(...ends);
  const complaint = EARLY_END.exec(log)?.[1];
  const isShort = complaint ? end < stated - 0.1 : /avi|flv/.test(demuxer) && end < 0.9 * stated - 0.1;
  if (isShort && statesItsLength(path, demuxer))
    throw cutShort(path, complaint ?? `it ends after ${formatNumber(end)} s of ${formatNumber(stated)}`);
  return complaint && `${displayPath(path)} has no proper end (${complaint}); all its whole frames are used`;
}

async function examine(path: string, track: VideoStream, signal?: AbortSignal) {
  const [listing, first] = await Promise.all([
    listPackets(path, track, signal),
    decodeTimes(path, track, false, signal),
  ]);
  const log = listing.run.messages();
  noteRelease(track.ffmpeg, log);
  const streams = log.split(/\] Stream mapping:|\] Output #0/)[0].matchAll(VIDEO_STREAM);
  return { track, listing, first, log, videos: [...streams].map(([, index, about]) => ({ map: `0:${index}`, about })) };
}

/** A track that starts late needs a second look, further ahead. Sound that is still unknown then is left out. */
async function examineAllTracks(path: string, track: Omit<VideoStream, "hasSound">, signal?: AbortSignal) {
  const usual = await examine(path, { ...track, hasSound: true }, signal);
  if (isSeekable(track.demuxer) || !LATE_TRACK.test(usual.log)) return usual;
  const farther = await examine(path, { ...usual.track, startsLate: true }, signal);
  return farther.listing.packets.length > 0 ? farther : examine(path, { ...farther.track, hasSound: false }, signal);
}

/** An animated AVIF may start with a still, and has its alpha in a grey track after the colours. */
function mainVideo({ log, videos }: Awaited<ReturnType<typeof examine>>) {
  if (!/major_brand\s*: avis/.test(log)) return { ...videos[0], losesAlpha: false };
  const main = videos.findLast(({ about }) => !about.includes(", gray")) ?? videos[0];
  return { ...main, losesAlpha: main !== videos.at(-1) };
}

async function probeWith(ffmpeg: Ffmpeg, path: string, demuxer: string, signal?: AbortSignal) {
  const file = displayPath(path);
  const mirror = demuxer === "mov" ? mirrorFilter(path) : undefined;
  let examined = await examineAllTracks(path, { ffmpeg: ffmpeg.path, demuxer, mirror, track: "0:V:0" }, signal);
  const { map, about = "", losesAlpha } = mainVideo(examined);
  if (map !== examined.videos[0]?.map) examined = await examine(path, { ...examined.track, track: map }, signal);
  const { track, listing, first: firstFrames, log } = examined;
  const [, wide, high, across, down, scan] = FRAME_FACTS.exec(firstFrames.run.messages()) ?? [];
  if (!scan) throw await whyNoFrame(firstFrames.run, path);
  const endWarning = await checkLength(listing, path, demuxer);
  const coded = { width: Number(across), height: Number(down) };
  checkPixels(coded, file);
  const decoder = /alpha_mode\s*: 1/i.test(log) ? ALPHA_DECODERS[about.slice(0, 3)] : undefined;
  if (decoder && !askFfmpeg(ffmpeg, "-decoders").split(/\s+/).includes(decoder))
    throw new NoDecoder(file, `this ffmpeg lacks ${decoder}, which its alpha needs; name another with --ffmpeg`);

  const { starts, hasRoughTimes } = await frameTimes(path, track, listing.packets, firstFrames, signal);
  const first = starts[0];
  const last = starts[starts.length - 1];
  const lastLength = listing.packets.findLast(
    ({ decoded, shown = decoded }) => Math.abs(shown - last) < SAME_TIME,
  )?.length;
  const end = last + (lastLength || (last - first) / (starts.length - 1) || 0.04);
  const { isHdr, ...colour } = colourOf(about, firstFrames.run.messages(), () =>
    /zscale/.test(askFfmpeg(ffmpeg, "-filters")),
  );
  const isPale = isHdr && !colour.toneMap;
  const warnings = [
    endWarning,
    !track.hasSound && `the sound track of ${file} is empty or starts too late to be found, so it is left out`,
    isPale &&
      `${file} is HDR, and this ffmpeg cannot tone-map it, so it will look pale; name one that has the zscale filter with --ffmpeg`,
    losesAlpha && `the transparency of ${file} is lost; give it as WebP, APNG or a folder of pictures to keep it`,
  ];
  const info: VideoInfo = {
    path,
    width: Math.max(1, Math.round(coded.width * (Number(wide) / Number(high) || 1))),
    height: coded.height,
    times: [...starts, end].map((time) => time - first),
    warnings: warnings.filter((warning) => typeof warning === "string"),
    source: {
      kind: "container",
      ...track,
      ...colour,
      coded,
      decoder,
      hasRoughTimes,
      hasSound: track.hasSound && SOUND_STREAM.test(log),
      // A DVD may start with a progressive title.
      mayBeInterlaced: scan !== "P" || /(top|bottom)( coded)? first|^mpeg2video/.test(about),
      mayHaveAlpha: decoder !== undefined || ALPHA_FORMATS.test(about),
      firstTime: first,
      extraSound: Math.max(0, listing.ends[1] - end),
    },
  };
  return { info, isPale };
}

/** Takes the first ffmpeg that can read the file in its true colours, or else at all. If none can, it tells what is wrong with the file, if anything is. */
export async function probe(path: string, demuxer: string, options: ProbeOptions): Promise<VideoInfo> {
  const faults: unknown[] = [];
  let pale: VideoInfo | undefined;
  for (const ffmpeg of ffmpegsToTry(options.ffmpeg)) {
    try {
      const { info, isPale } = await probeWith(ffmpeg, path, demuxer, options.signal);
      if (!isPale) return info;
      pale ??= info;
    } catch (error) {
      throwIfAborted(options.signal);
      if (!(error instanceof WaterFxError)) throw error;
      faults.push(error);
    }
  }
  if (pale) return pale;
  const inFile = faults.filter((fault) => fault instanceof InputError);
  const none = new RenderError(`reading ${displayPath(path)} needs ffmpeg, and none was found: ${howToGetFfmpeg()}`);
  throw inFile.find((fault) => !(fault instanceof NoDecoder)) ?? inFile[0] ?? faults[0] ?? none;
}
