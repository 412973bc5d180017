// Finds an ffmpeg: the one that the user names, or else the first packaged or installed one that can do the job.

import { spawnSync } from "node:child_process";
import { accessSync, chmodSync, constants } from "node:fs";
import { createRequire } from "node:module";
import { basename, delimiter, dirname, isAbsolute, join, resolve } from "node:path";
import { RenderError, UsageError } from "../errors.js";
import { statOf } from "../files/paths.js";

export interface Ffmpeg {
  readonly path: string;
  /** Which of the places in the search order it came from. */
  readonly source: string;
}

/** Homebrew's plain `ffmpeg` has neither WebP nor zscale. */
const INSTALLERS: Partial<Record<NodeJS.Platform, string>> = {
  win32: "winget install Gyan.FFmpeg",
  darwin: "brew install ffmpeg-full",
};

/** Advice that can help on this system. A reinstall cannot if the packaged ffmpeg is there already, or does not exist. */
export function howToGetFfmpeg(
  platform = process.platform,
  arch = process.arch,
  isPackaged = Boolean(fromPackage(INSTALLER)),
): string {
  const mayReinstall = !isPackaged && !(platform === "win32" && arch === "arm64");
  return (
    (mayReinstall ? "reinstall water-fx with its optional dependencies, which include one; or " : "") +
    `install a full build (${INSTALLERS[platform] ?? "apt install ffmpeg"}), and put it on PATH or name it with --ffmpeg or FFMPEG_BIN. ` +
    "GIF, PNG and APNG need none"
  );
}

const INSTALLER = "@ffmpeg-installer/ffmpeg";

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statOf(path)?.isFile() === true;
  } catch {
    return false;
  }
}

function onPath(name: string): string[] {
  const names = process.platform === "win32" ? [`${name}.exe`, name] : [name];
  // A relative entry would run whatever is called ffmpeg in the folder of someone's presets.
  const folders = (process.env.PATH ?? "").split(delimiter).filter((folder) => isAbsolute(folder));
  return folders.flatMap((folder) => names.map((file) => join(folder, file))).filter(isProgram);
}

const load = createRequire(import.meta.url);

/** `@ffmpeg-installer/ffmpeg` searches node_modules for its program, and Yarn has no such folder. So it is resolved here. */
function installerProgram(): string {
  const fromInstaller = createRequire(load.resolve("@ffmpeg-installer/ffmpeg/package.json"));
  const manifest = fromInstaller.resolve(`@ffmpeg-installer/${process.platform}-${process.arch}/package.json`);
  return join(dirname(manifest), process.platform === "win32" ? "ffmpeg.exe" : "ffmpeg");
}

/** A package may be missing, or give a path whose download failed, or have been installed with its scripts off. */
function fromPackage(name: string): string | undefined {
  try {
    const path = name === "ffmpeg-static" ? (load(name) as string) : installerProgram();
    if (!statOf(path)?.size) return undefined;
    if (!isProgram(path)) chmodSync(path, 0o755);
    return path;
  } catch {
    return undefined;
  }
}

/** One that the user names is never passed over. */
function named(given: string, source: string): Ffmpeg {
  const path = (basename(given) === given ? onPath(given)[0] : undefined) ?? resolve(given);
  if (isProgram(path)) return { path, source };
  throw new UsageError(
    `the ffmpeg named by ${source}, ${given}, ${statOf(path) ? "is not a program" : "does not exist"}`,
  );
}

/** The environment for ffmpeg, without the variables that colour its log or copy it to a file. */
export function ffmpegEnvironment(): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([name]) => !/^(AV_LOG_|FFREPORT$|NO_COLOR$)/i.test(name));
  return { ...Object.fromEntries(kept), AV_LOG_FORCE_NOCOLOR: "1" };
}

const answers = new Map<string, string>();

/** What an ffmpeg prints for a flag such as `-encoders`. Empty if it does not run. */
export function askFfmpeg({ path }: Pick<Ffmpeg, "path">, flag: string): string {
  const key = `${flag} ${path}`;
  const options = { encoding: "utf8", timeout: 20_000, windowsHide: true, env: ffmpegEnvironment() } as const;
  if (!answers.has(key)) answers.set(key, spawnSync(path, ["-hide_banner", flag], options).stdout ?? "");
  return answers.get(key) ?? "";
}

export function hasEncoder(ffmpeg: Pick<Ffmpeg, "path">, encoder: string): boolean {
  return askFfmpeg(ffmpeg, "-encoders").split(/\s+/).includes(encoder);
}

/** The one that the user names, alone; or else all that there are, best first. */
export function* ffmpegsToTry(flag: string | undefined): Generator<Ffmpeg> {
  if (flag !== undefined) return yield named(flag, "--ffmpeg");
  if (process.env.FFMPEG_BIN) return yield named(process.env.FFMPEG_BIN, "FFMPEG_BIN");
  for (const source of ["ffmpeg-static", "PATH", INSTALLER]) {
    const paths = source === "PATH" ? onPath("ffmpeg") : [fromPackage(source) ?? []].flat();
    yield* paths.map((path) => ({ path, source }));
  }
}

/** The one that the user names, or else the first that has `encoder`. */
export function findFfmpeg(flag: string | undefined, encoder?: string): Ffmpeg | undefined {
  const isNamed = flag !== undefined || Boolean(process.env.FFMPEG_BIN);
  for (const ffmpeg of ffmpegsToTry(flag)) if (isNamed || !encoder || hasEncoder(ffmpeg, encoder)) return ffmpeg;
  return undefined;
}

export function requireFfmpeg(flag: string | undefined, encoder: string): Ffmpeg {
  const found = findFfmpeg(flag, encoder);
  if (found) return found;
  const none = findFfmpeg(flag) ? `none that was found has the encoder ${encoder}` : "none was found";
  throw new RenderError(`MP4, WebM, WebP and MOV need ffmpeg, and ${none}: ${howToGetFfmpeg()}`);
}
