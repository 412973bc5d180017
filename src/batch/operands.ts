// Works out what the operands of a batch stand for, where photos are among them. A folder whose only presets are sidecars
// is a folder of photos. Any other folder of presets stands for those presets, whatever pictures lie in it.

import { dirname, join, resolve } from "node:path";
import { UsageError } from "../errors.js";
import { mediaKindOf } from "../files/media-kind.js";
import { displayPath, namesIn, statOf } from "../files/paths.js";
import { findFile, withSlashes } from "../preset/paths.js";
import { looksLikePreset, photoOf, sidecarOf } from "../preset/sidecar.js";
import { discover, type Entry } from "../tasks/discover.js";
import { isPhotoEntry } from "./photos.js";
import { photosAmong, photosIn } from "./pictures.js";
import { someOf, without } from "./sift.js";
import type { Surroundings } from "./surroundings.js";

/** One stray preset must not turn a shoot that has been rendered into a folder of presets, whose loops `--clean` removes. */
async function refuseStrayPreset(reference: string, preset: string, named: ReadonlySet<string>, around: Surroundings) {
  const recorded = around.recordedPhotos;
  if (recorded.size === 0 || around.recordedPresets.has(preset)) return;
  const photos = await photosIn(reference, [], { ...around, warn() {} });
  const lost = photos.filter((photo) => recorded.has(photo) && !named.has(photo));
  if (lost.length === 0) return;
  const glob = withSlashes(displayPath(join(dirname(preset), "*.json")));
  throw new UsageError(
    `${displayPath(preset)} is no photo's sidecar, so ${reference} would stand for its presets and leave out ${someOf(lost)}, whose loops are in ${displayPath(around.outDir)}; move that file out or start its name with _, or for the presets name "${glob}"`,
  );
}

/** `named` are the files among the operands. */
async function photosOrPresets(reference: string, json: string[], named: ReadonlySet<string>, around: Surroundings) {
  const sidecars = json.filter(photoOf);
  const others = without(json, sidecars);
  const preset = others.find(looksLikePreset);
  if (preset) await refuseStrayPreset(reference, preset, named, around);
  if (preset && sidecars.length === 0) return json;
  const photos = await photosIn(reference, sidecars, preset ? { ...around, warn() {} } : around);
  if (photos.length === 0) return others.length > 0 && sidecars.length > 0 && !preset ? sidecars : json;
  const saved = photos.map(sidecarOf);
  // A sidecar that none of these photos uses stays, to be reported, unless it lies in a subfolder with its own photo.
  const folders = new Set(photos.map(dirname));
  const isWithItsPhoto = (path: string) => !folders.has(dirname(path)) && statOf(photoOf(path) ?? "") !== undefined;
  if (!preset) return [...photos, ...without(sidecars, saved).filter((path) => !isWithItsPhoto(path))];
  const leftOut = photos.filter((_, index) => !saved[index]);
  if (leftOut.length > 0)
    around.warn(
      `${reference} stands for its presets, because ${displayPath(preset)} is no photo's sidecar; so it leaves out ${someOf(leftOut)}`,
    );
  return json;
}

/** A shell turns `shoot/*` into all that the folder holds. Beside photos, what is neither photo nor preset is passed over. */
async function withoutClutter(references: readonly string[], around: Surroundings): Promise<readonly string[]> {
  const { outDir } = around;
  const paths = references.map((reference) => findFile(reference, resolve()));
  const isFile = (path: string | undefined): path is string => path !== undefined && statOf(path)?.isFile() === true;
  if (!paths.some((path) => isFile(path) && mediaKindOf(path) === "image")) return references;
  const files = paths.filter(isFile).filter((path) => !looksLikePreset(path));
  const written = await around.written();
  const holdsMore = namesIn(outDir).some((name) => !name.startsWith(".") && !written.has(join(outDir, name)));
  const taken = new Set([...files, ...[...written].filter((path) => path !== outDir || !holdsMore)]);
  const rest = references.filter((_, index) => !taken.has(paths[index] ?? ""));
  return [...(await photosAmong(files, around)), ...rest];
}

/** The presets and photos that the operands stand for. A photo and its sidecar are one entry. */
export async function discoverPresetsAndPhotos(operands: readonly string[], around: Surroundings): Promise<Entry[]> {
  const references = await withoutClutter(operands, around);
  const named = new Set(references.map((reference) => resolve(reference)));
  const found = await discover(references, (reference, json) => photosOrPresets(reference, json, named, around));
  const entries = found.map((entry) => (isPhotoEntry(entry) ? { ...entry, sidecar: sidecarOf(entry.path) } : entry));
  const sidecars = new Set(entries.map(({ sidecar }) => sidecar));
  return entries.filter(({ path }) => !sidecars.has(path));
}
