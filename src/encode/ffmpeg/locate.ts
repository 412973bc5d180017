import { accessSync, chmodSync, constants } from "node:fs";
import { createRequire } from "node:module";
import { basename, delimiter, isAbsolute, join, resolve } from "node:path";
import { RenderError, UsageError } from "../../errors.js";
import { statOf } from "../../text/files.js";

export interface Ffmpeg {
  readonly path: string;
  /** Which of the places in the search order it came from. */
  readonly source: string;
}

export const HOW_TO_GET_FFMPEG =
  "install it (apt install ffmpeg, brew install ffmpeg, winget install ffmpeg), reinstall water-fx with its " +
  "optional dependencies, or name one with --ffmpeg or FFMPEG_BIN. GIF, PNG and APNG need none";

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statOf(path)?.isFile() === true;
  } catch {
    return false;
  }
}

function onPath(name: string): string | undefined {
  const names = process.platform === "win32" ? [`${name}.exe`, name] : [name];
  // A relative entry would run whatever is called ffmpeg in the folder of someone's presets.
  const folders = (process.env.PATH ?? "").split(delimiter).filter((folder) => isAbsolute(folder));
  return folders.flatMap((folder) => names.map((file) => join(folder, file))).find(isProgram);
}

/** A package may be missing, or give a path whose download failed, or have been installed with its scripts off. */
function fromPackage(name: string): string | undefined {
  try {
    const exported = createRequire(import.meta.url)(name) as string | { path: string };
    const path = typeof exported === "string" ? exported : exported.path;
    if (!statOf(path)?.size) return undefined;
    if (!isProgram(path)) chmodSync(path, 0o755);
    return path;
  } catch {
    return undefined;
  }
}

/** One that the user names is never passed over. */
function named(given: string, source: string): Ffmpeg {
  const path = (basename(given) === given ? onPath(given) : undefined) ?? resolve(given);
  if (isProgram(path)) return { path, source };
  throw new UsageError(
    `the ffmpeg named by ${source}, ${given}, ${statOf(path) ? "is not a program" : "does not exist"}`,
  );
}

export function findFfmpeg(flag: string | undefined): Ffmpeg | undefined {
  if (flag !== undefined) return named(flag, "--ffmpeg");
  if (process.env.FFMPEG_BIN) return named(process.env.FFMPEG_BIN, "FFMPEG_BIN");
  for (const source of ["ffmpeg-static", "PATH", "@ffmpeg-installer/ffmpeg"]) {
    const path = source === "PATH" ? onPath("ffmpeg") : fromPackage(source);
    if (path) return { path, source };
  }
  return undefined;
}

export function requireFfmpeg(flag: string | undefined): Ffmpeg {
  const found = findFfmpeg(flag);
  if (found) return found;
  throw new RenderError(`MP4, WebM and WebP need ffmpeg, and none was found: ${HOW_TO_GET_FFMPEG}`);
}
