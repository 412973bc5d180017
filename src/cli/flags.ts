import { InvalidArgumentError, Option } from "commander";
import { LIMITS } from "../limits.js";
import { parseSize } from "../preset/size.js";
import type { Shard } from "../tasks/discover.js";

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${min} to ${max}.`);
  };
}

export function frameRange(text: string): [first: number, last?: number] {
  const match = /^(\d+)(?:-(\d+))?$/.exec(text);
  if (match) return [Number(match[1]), match[2] === undefined ? undefined : Number(match[2])];
  throw new InvalidArgumentError("Expected a whole number, or a range such as 100-199.");
}

export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function sizeArgument(text: string): [width: string, height: string] {
  const sides = parseSize(text);
  if (sides) return sides;
  throw new InvalidArgumentError("Expected a size such as 640x400, 640xauto or auto.");
}

function parseDesign(text: string): Record<string, string | undefined> {
  const match = /^(?:(\d+)[x\xd7](\d+))?(?:@(.+))?$/i.exec(text);
  if (match && text !== "") return { width: match[1], height: match[2], fps: match[3] };
  throw new InvalidArgumentError("Expected a size, a rate or both, such as 320x200, @25 or 320x200@25.");
}

function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("Expected I/N with I from 1 to N, such as 2/4.");
}

export const shardOption = () =>
  new Option("--shard <I/N>", "do only the Ith of N parts, counting from 1").argParser(parseShard);

export const jobsOption = (what: string) =>
  new Option("-j, --jobs <N>", `the most ${what} (default: one a core)`).argParser(wholeNumber(1, LIMITS.jobs));

export const ffmpegOption = () =>
  new Option("--ffmpeg <FILE>", "the ffmpeg that reads video, and writes MP4, WebM, WebP and MOV");

const oneMedium = () => [
  new Option("--image <FILE>", "the picture to use; - is standard input"),
  new Option("--video <FILE>", "a video, an animation, a folder of pictures, f-%03d.png or -, in its place"),
];

export const manyMedia = () => [
  new Option("--image <GLOB>", "render the preset once for each picture, named after it (repeatable)").argParser(
    repeatable,
  ),
  new Option("--video <GLOB>", "the same for each video (repeatable)").argParser(repeatable),
];

export const encodingOptions = () => [
  new Option("--lossy <N>", "let a GIF trade exactness for size: 20 is slight, 200 is heavy"),
  new Option("--max-size <SIZE>", "make a GIF, MP4, WebM or WebP fit: 2MB, or gif=2MB,mp4=500KB"),
  new Option("--quality <N>", "make a WebP lossy, from 1 to 100"),
  new Option("--effort <E>", "fast, normal or best: trade time for bytes in MP4, WebM and WebP"),
];

/** The flags that override a preset. Their values are checked as the preset's own are. */
export function presetOptions(media = oneMedium()): Option[] {
  return [
    new Option("--frames <N>", "number of frames"),
    new Option("--duration <SECONDS>", "the length, in place of --frames"),
    new Option("--fps <N>", "frames a second"),
    new Option("--size <WxH>", "framebuffer size: 640x400, 640xauto or auto").argParser(sizeArgument),
    new Option("--scale <N>", "enlarge by a whole number, or by two such as 5x6"),
    new Option("--design <WxH@FPS>", "the size, the rate or both that the preset is written for").argParser(
      parseDesign,
    ),
    new Option("--smooth", "draw between pixels and in full colour"),
    new Option("--no-smooth", "draw the classic palette frame, whatever the preset says"),
    ...media,
    new Option("--seed <N>", "seed everything random"),
    new Option("--seamless", "make the last frame flow into the first"),
    new Option("--no-seamless", "play from still water, whatever the preset says"),
    new Option("--set <KEY=VALUE>", "set any key, such as params.speed=2 (repeatable)").argParser(repeatable),
  ];
}
