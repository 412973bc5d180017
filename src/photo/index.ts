// A photo stands for a preset. The model looks at it (patch-grid.ts), and an ordinary, short preset is written with
// every choice stated (choose.ts). The effects know nothing of this.

import { resolve } from "node:path";
import { InputError } from "../errors.js";
import { commandOn } from "../files/command-line.js";
import { displayPath, pathFrom, portablePath } from "../files/paths.js";
import { type DownloadOptions, downloadModel } from "../model/download.js";
import { NoModelError } from "../model/file.js";
import { checkPreset, type LoadOptions, loadPreset } from "../preset/load.js";
import { type Preset, withMemo } from "../preset/preset.js";
import { usualOutputOf } from "../preset/sidecar.js";
import { renderContextFor } from "../scene/context.js";
import { PictureMemo } from "../water/mask/memo.js";
import { certaintyOf, surveyOf } from "../water/mask/model/index.js";
import { shippedProbes } from "../water/mask/model/probes.js";
import { type Choice, choose } from "./choose.js";
import { patchGridOf } from "./patch-grid.js";
import { findPhoto, standInFor } from "./stand-in.js";

export interface PhotoOptions extends LoadOptions {
  /** Lets the model be downloaded if it is missing. Without this, no network address is opened. */
  readonly download?: boolean | Omit<DownloadOptions, "signal">;
  /** The most threads that run the model. By default, one a core. */
  readonly jobs?: number;
  /** Takes the water for this kind, whatever the model says. */
  readonly kind?: Choice["kind"];
}

export interface PhotoPreset extends Preset {
  readonly choice: Choice;
}

/** The model found no water in a photo. */
export class NoWaterError extends InputError {
  constructor(path: string) {
    super(
      displayPath(path),
      `no water was found in this photo. To mark it, run \`${commandOn("edit", path)}\`; to add some, run \`${commandOn("render lake --image", path)}\``,
    );
  }
}

/** What is chosen for a photo. Its preset has the photo's path from `folder`. */
export async function choiceFor(
  photo: string,
  folder: string,
  { download, jobs, signal, cwd, kind }: PhotoOptions = {},
  memo = new PictureMemo(),
): Promise<Choice> {
  const path = findPhoto(photo, cwd);
  // The photo is opened just as a render will open it, so that the network need not run again.
  const plain = await loadPreset("builtin:sea", { image: photo, cwd, signal, overridesLabel: photo });
  const picture = await (await (await renderContextFor(plain, { signal }, () => {}, {})).picture()).shrunk();
  const survey = await surveyOf(picture, { jobs, signal, memo }).catch(async (error: unknown) => {
    if (!(download && error instanceof NoModelError)) throw error;
    await downloadModel({ ...(download !== true && download), signal });
    return surveyOf(picture, { jobs, signal, memo });
  });
  if (certaintyOf(survey) === "none") throw new NoWaterError(path);
  const { preset, ...choice } = choose(patchGridOf(survey, shippedProbes(), picture), kind);
  const { params, post } = preset;
  const image = portablePath(folder, path);
  return {
    ...choice,
    preset: {
      extends: preset.extends,
      coordinates: "picture",
      params: { image, ...params },
      ...(post && { post }),
      output: usualOutputOf(path),
    },
  };
}

/** The checked preset that a photo stands for, with the overrides applied. It is named after the photo. */
export async function presetForPhoto(photo: string | URL, options: PhotoOptions = {}): Promise<PhotoPreset> {
  return photoPreset(pathFrom(photo), options, new PictureMemo());
}

/** The preset keeps `memo`, so that the network does not run again when it is rendered. */
export async function photoPreset(photo: string, options: PhotoOptions, memo: PictureMemo): Promise<PhotoPreset> {
  const standIn = await standInFor(photo, options);
  // A size that is too large for the photo's shape is refused here, before the model runs.
  await renderContextFor(standIn, options, () => {}, {});
  const choice = await choiceFor(photo, resolve(options.cwd ?? ""), options, memo);
  // The photo may lie on a share, which only an override can name.
  const image = options.image ?? (options.video ? undefined : standIn.photo);
  const preset = await checkPreset(choice.preset, { ...options, image, label: photo });
  return withMemo({ ...preset, name: standIn.name, photo: standIn.photo, choice }, memo);
}
