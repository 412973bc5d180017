// A program written against what the library of 1.4.0 added. It must compile and print the same in every later release.

import { createHash } from "node:crypto";
import {
  type Choice,
  checkModel,
  type DownloadOptions,
  downloadModel,
  findMask,
  InputError,
  loadPreset,
  type ModelStatus,
  type PhotoOptions,
  presetForPhoto,
  RenderError,
} from "water-fx";

process.env.WATER_FX_MODEL = "no-model";
process.env.HF_HUB_OFFLINE = "1";

const { status, name, bytes }: ModelStatus = await checkModel();
console.log(status, name, bytes);

const download: DownloadOptions = {
  onStart: ({ url }) => console.log(url),
  onProgress: ({ done, total }) => done / total,
};
await downloadModel(download).catch((error) => console.log(error instanceof RenderError, error.code));

const kind: Choice["kind"] = "waves";
const options: PhotoOptions = { kind, jobs: 1, download: false, overrides: { width: 48 } };
await presetForPhoto("files/beach.png", options).then(
  ({ choice }) => console.log(choice.summary, choice.preset.extends),
  (error) => console.log(error instanceof InputError, error.code, error.name),
);

for (const file of ["presets/sea-within.json", "presets/sea-exact.json", "presets/lake-model-mask.json"]) {
  const mask = await findMask(await loadPreset(file), { jobs: 1 });
  console.log(mask.width, mask.height, createHash("sha256").update(mask.bytes).digest("hex").slice(0, 12));
}
