// A program written against what the library of 1.5.0 added. It must compile and print the same in every later release.

import { createHash } from "node:crypto";
import {
  findMask,
  frames,
  InputError,
  loadPreset,
  NoModelError,
  NoWaterError,
  openAnimation,
  type PresetFile,
  type PresetSource,
  presetForPhoto,
} from "water-fx";

process.env.WATER_FX_MODEL = "no-model";
process.env.HF_HUB_OFFLINE = "1";

const digest = (bytes: Uint8Array) => createHash("sha256").update(bytes).digest("hex").slice(0, 12);

const written: PresetFile<"fluid"> = { effect: "fluid", width: 32, height: 20, frames: 2, params: { intensity: 2 } };
for await (const frame of frames(written)) console.log(frame.index, digest(frame.indices), digest(frame.rgba()));

const sources: PresetSource[] = ["presets/sea-calm-classic.json", { extends: "builtin:ripple", width: 32, height: 20 }];
for (const source of sources) {
  const { width, height, draw } = await openAnimation(source);
  console.log(width, height, digest(await draw(3)));
}

console.log(digest((await findMask("presets/lake-model-mask.json")).bytes));
console.log((await loadPreset("shoot/lake.json")).photo?.endsWith("lake.png"));
await presetForPhoto("files/beach.png").catch((error) =>
  console.log(error instanceof NoModelError, error instanceof NoWaterError, error instanceof InputError),
);
