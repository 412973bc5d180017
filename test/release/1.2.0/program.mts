// A program written against what the library of 1.2.0 added. It must compile and print the same in every later release.

import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import {
  checkPreset,
  EFFECT_NAMES,
  FORMAT_NAMES,
  LIMITS,
  loadPreset,
  openAnimation,
  type Preset,
  type RenderOptions,
  render,
} from "water-fx";

const hash = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("hex").slice(0, 12);

async function frameOf(preset: Preset, frame: number): Promise<string> {
  const animation = await openAnimation(preset);
  return hash(await animation.drawRgba(frame).finally(animation.close));
}

const overrides = { width: 60, duration: 0.4, effort: "fast", maxSize: { gif: "1MB", mp4: "50KB" } };
const logo: Preset = await loadPreset("logo", { overrides });
const coordinates: "design" | "picture" | undefined = logo.coordinates;
const effort: "fast" | "normal" | "best" | undefined = logo.effort;
const stated: readonly string[] | undefined = logo.stated;
console.log(logo.frames, coordinates, effort, logo.maxSize, logo.maxSizes?.mp4, stated?.includes("effort"));

const lake = await loadPreset("presets/lake-photo-strokes.json");
console.log(lake.params.horizon, lake.shares?.[0].path.join("."), lake.shares?.[0].axis, lake.shares?.length);
console.log(await frameOf(lake, 2), await frameOf({ ...lake, width: 45, height: 30 }, 2));
console.log(await frameOf({ ...lake, stated: undefined }, 2));

const river = await checkPreset({ effect: "flow", width: 48, height: 30, frames: 8 });
console.log(river.seamless, (river.params.arrows as unknown[]).length, await frameOf(river, 3));

const range: RenderOptions = { output: "part/", frame: 2, lastFrame: 4, jobs: 2 };
const { outputs } = await render(river, range);
console.log(outputs[0].frames, readdirSync("part").sort().join());
console.log(EFFECT_NAMES.slice(0, 7).join(), FORMAT_NAMES.slice(0, 7).join(), LIMITS.pipedVideoBytes);
