import { addAbortSignal, type Readable } from "node:stream";
import { UsageError } from "../errors.js";
import { checkPreset, LIMITS, type LoadOptions, loadPreset, type PhotoPreset, type Preset } from "../index.js";
import { COMMAND_LINE, FlagValue, parseSizes, splitAssignment } from "../preset/flag-values.js";
import { isPhoto } from "../preset/paths.js";
import { withMemo } from "../preset/preset.js";
import { checkTargets } from "../render/targets.js";
import { warnOnce } from "../scene/open.js";
import { PictureMemo } from "../water/mask/memo.js";
import type { Context } from "./context.js";
import { shownDownload } from "./download.js";
import type { OutputCheck } from "./photo-source.js";
import { isPipe, isStandardInput, openPipe, pipeLabel } from "./pipes.js";
import { printable } from "./terminal.js";

export interface PresetFlags {
  readonly frames?: string;
  readonly duration?: string;
  readonly fps?: string;
  readonly size?: readonly [string, string];
  readonly scale?: string;
  readonly design?: Readonly<Record<string, string | undefined>>;
  readonly smooth?: boolean;
  readonly quality?: string;
  readonly effort?: string;
  readonly video?: string;
  readonly ffmpeg?: string;
  readonly image?: string;
  readonly seed?: string;
  readonly seamless?: boolean;
  readonly set?: readonly string[];
  readonly lossy?: string;
  readonly maxSize?: string;
  readonly jobs?: number;
}

export function loadOptionsFor(flags: PresetFlags, extra?: LoadOptions["overrides"]): LoadOptions {
  const { frames, duration, fps, seed, seamless, design, smooth, lossy, quality, effort, image, video, ffmpeg } = flags;
  const [width, height] = flags.size ?? [];
  const scale = flags.scale && /^\d+[x,: ]\d+$/.test(flags.scale) ? flags.scale.split(/[x,: ]/) : flags.scale;
  const maxSize = flags.maxSize && parseSizes(flags.maxSize);
  const assignments = (flags.set ?? []).map((assignment) => splitAssignment("--set", assignment));
  const set = Object.fromEntries(assignments.map(([key, value]) => [key, new FlagValue(value)]));
  const drawing = { frames, duration, fps, width, height, scale, seed, seamless, design, smooth };
  const overrides = { ...drawing, lossy, maxSize, quality, effort, ...set, ...extra };
  return { overrides, image, video, ffmpeg, overridesLabel: COMMAND_LINE };
}

/** Stops one byte past the limit, which is enough for the check to refuse it. */
async function readStream(stream: Readable, signal: AbortSignal): Promise<Buffer> {
  const parts: Buffer[] = [];
  let length = 0;
  for await (const part of addAbortSignal(signal, stream)) {
    parts.push(part as Buffer);
    length += (part as Buffer).length;
    if (length > LIMITS.textBytes) break;
  }
  return Buffer.concat(parts);
}

/** The keys of `--set` that name a file to read. */
const INPUT_KEY = /(^|\.)(image|video|sky|mask|font|palette|heightmap|tiles|worldIni|textures\.\d+)$/i;

/** The pipes among the files that the flags name. */
export function pipesIn(flags: PresetFlags): string[] {
  const assignments = (flags.set ?? []).map((assignment) => splitAssignment("--set", assignment));
  const files = assignments.filter(([key]) => INPUT_KEY.test(key)).map(([, value]) => value);
  return [flags.image ?? "", flags.video ?? "", ...files].filter(isPipe);
}

/** The same flags, with a file in the place of each pipe. */
async function withPipesCopied(flags: PresetFlags, signal: AbortSignal): Promise<PresetFlags> {
  const copyOf = async (pipe: string) => {
    const isVideo = pipe === flags.video || flags.set?.some((assignment) => assignment.endsWith(`video=${pipe}`));
    const limit = isVideo ? LIMITS.pipedVideoBytes : LIMITS.pictureBytes;
    return [pipe, await (await import("./pipe-copy.js")).copyPipe(pipe, limit, signal)] as const;
  };
  const copies = new Map(await Promise.all([...new Set(pipesIn(flags))].map(copyOf)));
  const fileFor = (name: string) => copies.get(name) ?? name;
  const set = flags.set?.map((assignment) => {
    const [key, value] = splitAssignment("--set", assignment);
    return INPUT_KEY.test(key) ? `${key}=${fileFor(value)}` : assignment;
  });
  return { ...flags, set, image: flags.image && fileFor(flags.image), video: flags.video && fileFor(flags.video) };
}

/**
 * Returns a function that loads the preset with the flags, and any more overrides, applied. A pipe is read once. A photo
 * stands for its sidecar, or else for a preset that is chosen for it, and one line says which.
 */
export function presetSource(reference: string, flags: PresetFlags, context: Context, check?: OutputCheck) {
  const { signal, terminal } = context;
  const isPiped = isPipe(reference);
  if (isStandardInput(reference) && pipesIn(flags).some(isStandardInput))
    throw new UsageError(`the preset and --${flags.video ? "video" : "image"} cannot both come from standard input`);
  let bytes: Buffer | undefined;
  let withFiles: PresetFlags | undefined;
  // A sweep and a watch load the preset again and again, over the same picture.
  const memo = new PictureMemo();
  const sayOnce = warnOnce((line) => terminal.info(printable(line)));
  const load = async (extra?: LoadOptions["overrides"]): Promise<Preset & Partial<PhotoPreset>> => {
    withFiles ??= await withPipesCopied(flags, signal);
    const options = { ...loadOptionsFor(withFiles, extra), signal, jobs: flags.jobs };
    if (isPiped) {
      bytes ??= await readStream(await openPipe(reference), signal);
      return checkPreset(bytes, { ...options, label: pipeLabel(reference) });
    }
    if (!isPhoto(reference)) return loadPreset(reference, options);
    const download = shownDownload(context);
    return (await import("./photo-source.js")).loadPhoto(reference, { ...options, download, memo }, sayOnce, check);
  };
  return async (extra?: LoadOptions["overrides"]) => {
    const preset = withMemo(await load(extra), memo);
    await check?.(preset);
    return preset;
  };
}

/** Refuses a preset that reads the file which the command is to write. */
export function refuseAsOutput(path: string): OutputCheck {
  return ({ sources, inputs }) => checkTargets([{ path }], [...sources, ...inputs]);
}
