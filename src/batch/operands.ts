// Works out what the operands of a batch stand for, where photos are among them. A folder whose only presets are sidecars
// is a folder of photos. Any other folder of presets stands for those presets, whatever pictures lie in it.

import { dirname, join, resolve } from "node:path";
import type { Warn } from "../errors.js";
import { mediaKindOf } from "../files/media-kind.js";
import { displayPath, namesIn, statOf } from "../files/paths.js";
import { findFile } from "../preset/paths.js";
import { looksLikePreset, photoOf, sidecarOf } from "../preset/sidecar.js";
import { discover, type Entry } from "../tasks/discover.js";
import { isPhotoEntry } from "./photos.js";
import { photosAmong, photosIn, someOf, writtenTo } from "./pictures.js";

async function photosOrPresets(reference: string, json: string[], outDir: string, warn: Warn): Promise<string[]> {
  const sidecars = json.filter(photoOf);
  const others = json.filter((path) => !sidecars.includes(path));
  const preset = others.find(looksLikePreset);
  if (preset && sidecars.length === 0) return json;
  const photos = await photosIn(reference, sidecars, outDir, preset ? () => {} : warn);
  if (photos.length === 0) return others.length > 0 && sidecars.length > 0 && !preset ? sidecars : json;
  const saved = photos.map(sidecarOf);
  // A sidecar that none of these photos uses stays, to be reported, unless it lies in a subfolder with its own photo.
  const folders = new Set(photos.map(dirname));
  const isWithItsPhoto = (path: string) => !folders.has(dirname(path)) && statOf(photoOf(path) ?? "") !== undefined;
  const stray = sidecars.filter((path) => !saved.includes(path) && !isWithItsPhoto(path));
  if (!preset) return [...photos, ...stray];
  const leftOut = photos.filter((_, index) => !saved[index]);
  if (leftOut.length > 0)
    warn(
      `${reference} stands for its presets, because ${displayPath(preset)} is no photo's sidecar; so it leaves out ${someOf(leftOut)}`,
    );
  return json;
}

/** A shell turns `shoot/*` into all that the folder holds. Beside photos, what is neither photo nor preset is passed over. */
async function withoutClutter(references: readonly string[], outDir: string, warn: Warn): Promise<readonly string[]> {
  const paths = references.map((reference) => findFile(reference, resolve()));
  const isFile = (path: string | undefined): path is string => path !== undefined && statOf(path)?.isFile() === true;
  if (!paths.some((path) => isFile(path) && mediaKindOf(path) === "image")) return references;
  const files = paths.filter(isFile).filter((path) => !looksLikePreset(path));
  const written = writtenTo(outDir);
  const holdsMore = namesIn(outDir).some((name) => !name.startsWith(".") && !written.includes(join(outDir, name)));
  const taken = new Set([...files, ...written.filter((path) => path !== outDir || !holdsMore)]);
  const rest = references.filter((_, index) => !taken.has(paths[index] ?? ""));
  return [...(await photosAmong(files, outDir, warn)), ...rest];
}

/** The presets and photos that the operands stand for. A photo and its sidecar are one entry. */
export async function discoverPresetsAndPhotos(
  operands: readonly string[],
  outDir: string,
  warn: Warn,
): Promise<Entry[]> {
  const references = await withoutClutter(operands, outDir, warn);
  const found = await discover(references, (reference, json) => photosOrPresets(reference, json, outDir, warn));
  const entries = found.map((entry) => (isPhotoEntry(entry) ? { ...entry, sidecar: sidecarOf(entry.path) } : entry));
  const sidecars = new Set(entries.map(({ sidecar }) => sidecar));
  return entries.filter(({ path }) => !sidecars.has(path));
}
