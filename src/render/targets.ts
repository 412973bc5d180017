import { devNull } from "node:os";
import { basename, dirname, extname, join, resolve, sep } from "node:path";
import { FORMAT_NAMES, type FormatName } from "../encode/formats.js";
import type { Warn } from "../errors.js";
import { UsageError } from "../errors.js";
import { type Destination, writing } from "../files/output/destination.js";
import { openFile } from "../files/output/file.js";
import { existingFrames, FRAME_NAMES, type Numbering } from "../files/output/numbering.js";
import { openSequence } from "../files/output/sequence.js";
import { createFile, stageIn } from "../files/output/staging.js";
import { canonicalPath, caseless, displayPath, statOf } from "../files/paths.js";
import { parsePattern } from "../files/sequence.js";
import type { Preset } from "../preset/preset.js";
import { joinOr } from "../schema/shape.js";
import { findName, suggestion } from "../text/names.js";
import { type RenderOptions, rangeOf } from "./options.js";
import { hasPhotosName, refuseUsersFiles } from "./own-files.js";

export const STANDARD_OUTPUT = "-";

/** Where one output goes. */
export interface Target {
  readonly format: FormatName;
  /** Absolute, or "-". For a sequence, its pattern. */
  readonly path: string;
  readonly numbering?: Numbering;
  /** Set if its name was taken from a picture: the flag with which the user can choose another place. */
  readonly autoNamed?: "-o" | "--out-dir";
}

/** These are meant as they are, however close to one of ours. */
const OTHER_FORMATS = /^(avif?|jpe?g|jxl|tiff?|bmp|hei[cf]|svg|pdf|ico|m4v|mkv|mp3|mpe?g|ogv|wmv|flv|m2?ts)$/i;

function formatHint(name: string): string {
  return OTHER_FORMATS.test(name)
    ? " (for other formats, pipe `-o - --format png` to ffmpeg)"
    : suggestion(name, FORMAT_NAMES);
}

export function formatNamed(name: string): FormatName {
  const format = findName(name.replace(/^\./, ""), FORMAT_NAMES);
  if (format) return format;
  throw new UsageError(`unknown format "${name}"${formatHint(name)}; expected ${joinOr(FORMAT_NAMES)}`);
}

function sequence(folder: string, prefix: string, digits: number, suffix: string): Target {
  const pattern = `${prefix}%${digits > 1 ? `0${digits}` : ""}d${suffix}`;
  return { format: "png", path: join(folder, pattern), numbering: { folder, prefix, digits, suffix } };
}

export function folderTarget(folder: string): Target {
  const { prefix, digits, suffix } = FRAME_NAMES;
  return sequence(resolve(folder), prefix, digits, suffix);
}

function pngTarget(path: string, frames: number): Target {
  const name = basename(path);
  const pattern = parsePattern(name);
  if (pattern) return sequence(dirname(path), pattern.prefix, pattern.digits, pattern.suffix);
  const stats = statOf(path);
  if (frames === 1 || (stats && !stats.isFile())) return { format: "png", path };
  return sequence(dirname(path), `${basename(name, extname(name))}-`, 4, extname(name) || ".png");
}

/** `format` is for an output whose name does not tell. */
export function targetFor(output: string, format: FormatName | undefined, frames: number): Target {
  const choices = joinOr(FORMAT_NAMES);
  if (output === "" || output.includes("\0")) throw new UsageError("an output's path is empty or not a valid name");
  const isNul = process.platform === "win32" && /^(\\\\\.\\)?nul:?$/i.test(output);
  if (output === STANDARD_OUTPUT || isNul) {
    if (format) return { format, path: isNul ? devNull : output };
    throw new UsageError(`writing to ${isNul ? output : "standard output"} needs --format: ${choices}`);
  }
  const path = resolve(output);
  const named = findName(extname(path).slice(1), FORMAT_NAMES);
  const isFolder = statOf(path)?.isDirectory();
  if (output.endsWith("/") || output.endsWith(sep) || (isFolder && !named)) return folderTarget(path);
  const chosen = named ?? format;
  if (!chosen) {
    const hint = formatHint(extname(path).slice(1));
    throw new UsageError(
      `cannot tell the format of ${output}${hint}: end it in ${choices}, end a folder in /, or give --format`,
    );
  }
  if (isFolder) throw new UsageError(`${output} is a folder; end it in / for a PNG sequence, or name a file`);
  return chosen === "png" ? pngTarget(path, frames) : { format: chosen, path };
}

/** Whether a file can be opened in any letter case in this folder. That depends on the disk, so it is tried. */
function ignoresCase(folder: string): boolean {
  const trial = writing(folder, () => stageIn(folder));
  try {
    writing(folder, () => createFile(trial.path, ""));
    return statOf(join(folder, basename(trial.path).toUpperCase())) !== undefined;
  } finally {
    trial.remove();
  }
}

const isFileTarget = (path: string) => path !== STANDARD_OUTPUT && path !== devNull && statOf(path)?.isFile() !== false;

/** Refuses outputs that would overwrite an input, each other, or under a picture's name a file of the user's. */
export function checkTargets(targets: readonly Omit<Target, "format">[], inputs: readonly string[]): void {
  const taken: string[] = [];
  const protectedFiles = inputs.map((input) => statOf(input));
  for (const { path, numbering, autoNamed } of targets) {
    const isFile = isFileTarget(path);
    const name = isFile ? canonicalPath(path) : path;
    const twin = taken.find(
      (other) => other === name || (caseless(other) === caseless(name) && ignoresCase(dirname(name))),
    );
    if (twin)
      throw new UsageError(
        `${displayPath(path)} is given as an output twice${twin === name ? "" : ", since letter case is ignored there"}`,
      );
    taken.push(name);
    const files = numbering ? [...existingFrames(numbering).values()] : isFile ? [path] : [];
    for (const file of files) {
      const stats = statOf(file);
      const same = (input: string, index: number) =>
        protectedFiles[index]?.size === stats?.size && canonicalPath(input) === canonicalPath(file);
      if (stats && inputs.some(same)) {
        throw new UsageError(`${displayPath(file)} is an input of this render, so it cannot also be an output`);
      }
    }
    if (autoNamed) refuseUsersFiles(files, autoNamed);
  }
}

/** The outputs that the caller names, or else the preset's, or else `NAME.gif`. */
export function chooseTargets(preset: Preset, options: RenderOptions): Target[] {
  const { count } = rangeOf(preset, options);
  // A range of one frame is still part of a sequence.
  const frames = options.lastFrame === undefined ? count : Math.max(2, count);
  const format = options.format === undefined ? undefined : formatNamed(options.format);
  const given = [options.output ?? []].flat();
  const resolveAll = (outputs: readonly string[]) =>
    outputs.map((output): Target => {
      const isPhotosName = given.length === 0 && hasPhotosName(output, preset);
      return { ...targetFor(output, format, frames), ...(isPhotosName && { autoNamed: "-o" }) };
    });
  const explicit = resolveAll(given.length > 0 ? given : preset.output);
  if (explicit.some((target) => format === undefined || target.format === format)) return explicit;
  if (given.length > 0) throw new UsageError(`the format ${format} does not match the output ${given.join(", ")}`);
  return resolveAll([`${preset.name}.${format ?? "gif"}`]);
}

export async function openDestination(
  { path, numbering }: Target,
  options: RenderOptions,
  warn: Warn,
): Promise<Destination> {
  const { frame, lastFrame, clean = false } = options;
  // Some frames, written under their own numbers, make no other frame stale.
  if (numbering)
    return openSequence(
      numbering,
      frame ?? 0,
      (frame ?? lastFrame) !== undefined ? "ignore" : clean ? "remove" : "report",
      warn,
    );
  if (isFileTarget(path)) return openFile(path);
  const { openDevice, openStream } = await import("../files/output/stream.js");
  if (path !== STANDARD_OUTPUT) return openDevice(path, options.signal);
  return openStream(options.stdout ?? process.stdout, "standard output", options.signal);
}
