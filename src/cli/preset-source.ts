import { createReadStream } from "node:fs";
import { addAbortSignal, type Readable } from "node:stream";
import { UsageError } from "../errors.js";
import { statOf } from "../files/paths.js";
import { checkPreset, LIMITS, type LoadOptions, loadPreset, type Preset } from "../index.js";
import { parseJson } from "../preset/parse.js";
import { toValue } from "../preset/tree.js";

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
}

export const STANDARD_INPUT = "-";
const LABEL = "command line";

/** Lists, objects and quoted text are JSON. Anything else stays text, which a key reads as it would in quotes. */
export function parseFlagValue(text: string): unknown {
  return /^\s*[[{"]/.test(text) ? toValue(parseJson(text, { file: LABEL, folder: "" }, [])) : text;
}

export function splitAssignment(flag: string, assignment: string): [key: string, value: string] {
  const match = /^([^=]+)=(.*)$/s.exec(assignment);
  if (match) return [match[1].trim(), match[2]];
  throw new UsageError(`${flag} takes KEY=VALUE, such as params.speed=2; found "${assignment}"`);
}

/** `gif=2MB,mp4=500KB` names formats. */
function parseSizes(text: string): unknown {
  if (!/^\w+=/.test(text)) return parseFlagValue(text);
  return Object.fromEntries(text.split(",").map((part) => splitAssignment("--max-size", part)));
}

export function loadOptionsFor(flags: PresetFlags, extra?: LoadOptions["overrides"]): LoadOptions {
  const { frames, duration, fps, seed, seamless, design, smooth, lossy, quality, effort, image, video, ffmpeg } = flags;
  const [width, height] = flags.size ?? [];
  const scale = flags.scale && /^\d+[x,:]\d+$/.test(flags.scale) ? flags.scale.split(/[x,:]/) : flags.scale;
  const maxSize = flags.maxSize && parseSizes(flags.maxSize);
  const assignments = (flags.set ?? []).map((assignment) => splitAssignment("--set", assignment));
  const set = Object.fromEntries(assignments.map(([key, value]) => [key, parseFlagValue(value)]));
  const drawing = { frames, duration, fps, width, height, scale, seed, seamless, design, smooth };
  const overrides = { ...drawing, lossy, maxSize, quality, effort, ...set, ...extra };
  return { overrides, image, video, ffmpeg, overridesLabel: LABEL };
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

/** Returns a function that loads the preset with the flags, and any more overrides, applied. A stream is read once. */
export function presetSource(reference: string, flags: PresetFlags, signal: AbortSignal) {
  const isStdin = reference === STANDARD_INPUT;
  const piped = (["image", "video"] as const).find((flag) => flags[flag] === STANDARD_INPUT);
  if (piped && isStdin) throw new UsageError(`the preset and --${piped} cannot both come from standard input`);
  let bytes: Buffer | undefined;
  let copy: string | undefined;
  return async (extra?: LoadOptions["overrides"]): Promise<Preset> => {
    if (piped) copy ??= await (await import("./standard-input.js")).copyStandardInput(piped, signal);
    const options = { ...loadOptionsFor(piped ? { ...flags, [piped]: copy } : flags, extra), signal };
    if (!isStdin && !statOf(reference)?.isFIFO()) return loadPreset(reference, options);
    bytes ??= await readStream(isStdin ? process.stdin : createReadStream(reference), signal);
    return checkPreset(bytes, { ...options, label: isStdin ? "standard input" : reference });
  };
}
