import { basename, dirname, resolve } from "node:path";
import { mediaKindOf } from "../files/media-kind.js";
import { asOnDisk, namesIn, statOf } from "../files/paths.js";
import { packagePath } from "../package.js";
import { findName, suggestion } from "../text/names.js";

export function isUrl(path: string): boolean {
  return /^[a-z][a-z\d+.-]+:\/\//i.test(path);
}

/** Windows opens `\\host\share` over the network. `\\?\C:\` is only the long form of a local path. */
export function isShare(path: string): boolean {
  return /^[\\/]{2}(?!\?[\\/][a-z]:)[^\\/]/i.test(path);
}

export function withSlashes(path: string): string {
  return path.replaceAll("\\", "/");
}

/** The file that a path means, allowing for Windows separators and for accents stored either way. */
export function findFile(path: string, folder: string): string | undefined {
  const spellings = [path, withSlashes(path), withSlashes(path.trim())].flatMap((spelling) => [
    spelling,
    spelling.normalize("NFC"),
    spelling.normalize("NFD"),
  ]);
  const found = [...new Set(spellings)].map((spelling) => resolve(folder, spelling)).find((full) => statOf(full));
  return found && asOnDisk(found);
}

/** Suggests a neighbour of a file that is not there. */
export function similarFile(path: string, folder: string): string {
  const full = resolve(folder, withSlashes(path));
  return suggestion(basename(full), namesIn(dirname(full)).slice(0, 500));
}

export function builtinPresetNames(): string[] {
  const files = namesIn(packagePath("presets")).filter((file) => file.endsWith(".json"));
  return files.map((file) => basename(file, ".json")).sort();
}

export function isBuiltinPreset(path: string): boolean {
  return dirname(path) === packagePath("presets");
}

/** `builtin:NAME` for the path of a built-in preset, and undefined for any other. */
export function builtinPresetReference(path: string): string | undefined {
  return isBuiltinPreset(path) ? `builtin:${basename(path, ".json")}` : undefined;
}

export function findBuiltinPreset(name: string): string | undefined {
  const found = findName(name.replace(/^builtin:/i, ""), builtinPresetNames());
  return found && packagePath("presets", `${found}.json`);
}

/** The built-in presets of 1.0.0 win over `NAME.json`. Later ones must not, or they would take over people's own files. */
const FIRST_BUILTINS =
  /^(fluid(-dive|-lake|-slime|-teleport)?|heartquake(-heart|-swell|-title)?|ripple(-classic|-lake|-pool|-word)?|terrain(-orbit|-storm|-sunset|-wireframe)?|underwater(-checker|-lake|-quake)?)$/i;

/** A file of exactly that name; or else a built-in preset or the name with `.json` added. `self` cannot extend itself. */
export function findPreset(reference: string, folder: string, self?: string): string | undefined {
  const exact = findFile(reference, folder);
  if (exact && !statOf(exact)?.isDirectory()) return exact;
  const [builtin, usersFile] = [findBuiltinPreset(reference), findFile(`${reference}.json`, folder)];
  return (
    (FIRST_BUILTINS.test(reference.trim()) || usersFile === self ? (builtin ?? usersFile) : (usersFile ?? builtin)) ??
    exact
  );
}

export function missingPreset(reference: string, folder: string): string {
  const hint = suggestion(reference, builtinPresetNames()) || similarFile(reference, folder);
  return `no such file or built-in preset${hint}`;
}

/** Whether what stands in a preset's place names a photo. */
export function isPhoto(reference: string): boolean {
  return mediaKindOf(findPreset(reference, resolve()) ?? reference) === "image";
}
