// Loads the preset of a photo that was named on the command line.

import { resolve } from "node:path";
import { commandOn } from "../files/command-line.js";
import { displayPath } from "../files/paths.js";
import { loadPreset, type PhotoOptions, type PhotoPreset, type Preset } from "../index.js";
import { type DownloadOptions, downloadIfMissing } from "../model/download.js";
import { describeChoice } from "../photo/choose.js";
import { photoPreset } from "../photo/index.js";
import { findPhoto, standInFor } from "../photo/stand-in.js";
import { namesakeOver, sidecarOf, usesModel, usualOutputOf } from "../preset/sidecar.js";
import type { PictureMemo } from "../water/mask/memo.js";
import { usingSidecar } from "./sidecar.js";

/** Checks a command's outputs against a preset. For a photo it is also called before the model is fetched or run. */
export type OutputCheck = (preset: Preset) => unknown;

export async function loadPhoto(
  reference: string,
  options: PhotoOptions & { readonly download: DownloadOptions; readonly memo: PictureMemo },
  say: (line: string) => void,
  check?: OutputCheck,
): Promise<Preset & Partial<PhotoPreset>> {
  const photo = findPhoto(reference);
  const sidecar = sidecarOf(photo);
  if (sidecar) {
    say(usingSidecar(reference, sidecar));
    const saved = await loadPreset(sidecar, options);
    // A photo's video goes to the working directory, whether or not it has a sidecar.
    const usual = usualOutputOf(photo);
    const isUsual = saved.output.every((path) => path === resolve(sidecar, "..", usual));
    const preset = { ...saved, output: isUsual ? [resolve(usual)] : saved.output };
    await check?.(preset);
    if (usesModel(preset)) await downloadIfMissing(options.download);
    return preset;
  }
  const namesake = namesakeOver(photo);
  if (namesake) say(`${reference}: ${displayPath(namesake)} is not its sidecar, so it is used only if you name it`);
  await check?.(await standInFor(reference, options));
  const preset = await photoPreset(reference, options, options.memo);
  say(`${reference}: ${describeChoice(preset.choice)}; change it with --set, or with \`${commandOn("edit", photo)}\``);
  return preset;
}
