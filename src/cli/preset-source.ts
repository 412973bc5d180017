import { addAbortSignal, type Readable } from "node:stream";
import { once } from "../cache.js";
import { UsageError } from "../errors.js";
import { checkPreset, LIMITS, type LoadOptions, loadPreset, type PhotoPreset, type Preset } from "../index.js";
import { fileKindAt } from "../preset/files.js";
import { COMMAND_LINE, FlagValue, parseSizes, splitAssignment } from "../preset/flag-values.js";
import { isPhoto } from "../preset/paths.js";
import { withMemo } from "../preset/preset.js";
import { checkTargets } from "../render/targets.js";
import { warnOnce } from "../scene/context.js";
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

/** A pipe that a flag names in the place of a file. */
interface NamedPipe {
  readonly name: string;
  readonly isVideo: boolean;
  /** Its `KEY=VALUE`, if the flag is `--set`. */
  readonly assignment?: string;
}

async function pipesIn({ image = "", video = "", set = [] }: PresetFlags): Promise<NamedPipe[]> {
  const pipes: NamedPipe[] = [
    { name: video, isVideo: true },
    { name: image, isVideo: false },
  ].filter(({ name }) => isPipe(name));
  for (const assignment of set) {
    const [key, name] = splitAssignment("--set", assignment);
    const kind = isPipe(name) && (await fileKindAt(key));
    if (kind) pipes.push({ name, isVideo: kind === "video", assignment });
  }
  return pipes;
}

/** The same flags, with a file in the place of each pipe. `reference` is the preset's. */
async function withPipesCopied(reference: string, flags: PresetFlags, signal: AbortSignal): Promise<PresetFlags> {
  const pipes = await pipesIn(flags);
  if (pipes.length === 0) return flags;
  if (isStandardInput(reference) && pipes.some(({ name }) => isStandardInput(name)))
    throw new UsageError(`the preset and --${flags.video ? "video" : "image"} cannot both come from standard input`);
  const { copyPipe } = await import("./pipe-copy.js");
  const copies = new Map<string, Promise<string>>();
  const copyOf = ({ name, isVideo }: NamedPipe) =>
    once(copies, name, () => copyPipe(name, isVideo ? LIMITS.pipedVideoBytes : LIMITS.pictureBytes, signal));
  const files = new Map(
    await Promise.all(pipes.map(async (pipe) => [pipe.assignment ?? pipe.name, await copyOf(pipe)] as const)),
  );
  const set = flags.set?.map((assignment) =>
    files.has(assignment) ? `${splitAssignment("--set", assignment)[0]}=${files.get(assignment)}` : assignment,
  );
  const fileFor = (name?: string) => name && (files.get(name) ?? name);
  return { ...flags, set, image: fileFor(flags.image), video: fileFor(flags.video) };
}

/** For the commands that must be able to read their input again. `names` are their other inputs. */
export async function refusePipes(names: readonly string[], flags: PresetFlags, reason: string): Promise<void> {
  const pipe = names.find(isPipe) ?? (await pipesIn(flags))[0]?.name;
  if (pipe)
    throw new UsageError(
      `${reason}, so it needs files, not ${isStandardInput(pipe) ? "standard input" : `the pipe ${pipe}`}`,
    );
}

/**
 * Returns a function that loads the preset with the flags, and any more overrides, applied. A pipe is read once. A photo
 * stands for its sidecar, or else for a preset that is chosen for it, and one line says which.
 */
export function presetSource(reference: string, flags: PresetFlags, context: Context, check?: OutputCheck) {
  const { signal, terminal } = context;
  const isPiped = isPipe(reference);
  let bytes: Buffer | undefined;
  let withFiles: PresetFlags | undefined;
  // A sweep and a watch load the preset again and again, over the same picture.
  const memo = new PictureMemo();
  const sayOnce = warnOnce((line) => terminal.info(printable(line)));
  const load = async (extra?: LoadOptions["overrides"]): Promise<Preset & Partial<PhotoPreset>> => {
    withFiles ??= await withPipesCopied(reference, flags, signal);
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
