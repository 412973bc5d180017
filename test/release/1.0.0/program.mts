// A program written against the library of 1.0.0. It must compile and print the same in every later release.

import { createHash } from "node:crypto";
import { PassThrough } from "node:stream";
import {
  AbortError,
  type Animation,
  type AnimationOptions,
  type CheckOptions,
  checkPreset,
  EFFECT_NAMES,
  type EffectName,
  type ErrorCode,
  FORMAT_NAMES,
  type FormatName,
  type Frame,
  frames,
  InputError,
  LIMITS,
  type LoadOptions,
  loadPreset,
  type Output,
  openAnimation,
  type Palette,
  type Preset,
  PresetError,
  type Problem,
  type Progress,
  RenderError,
  type RenderOptions,
  type RenderResult,
  type Rgb,
  render,
  UsageError,
  WaterFxError,
} from "water-fx";

const hash = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("hex").slice(0, 12);

const loading: LoadOptions = { overrides: { frames: 4, "params.speed": 5 }, image: "builtin:water", cwd: "." };
const preset: Preset = await loadPreset("fluid", loading);
const effect: EffectName = preset.effect;
const timing: number[] = [preset.frames, preset.fps, preset.plays, preset.warmup];
console.log(preset.name, effect, timing.join(), preset.width, preset.scale.join(), preset.dither, preset.seamless);

const options: AnimationOptions = { signal: new AbortController().signal, onWarning() {} };
const animation: Animation = await openAnimation(preset, options);
const palette: Palette = animation.palette;
const darkest: Rgb = palette[0];
const target = new Uint8Array(animation.width * animation.height);
console.log(animation.frames, darkest.join(), (await animation.draw(3, target)) === target, hash(target));

const checking: CheckOptions = { label: "mine" };
const all: Frame[] = [];
for await (const frame of frames(await checkPreset({ effect: "heartquake", frames: 2 }, checking))) all.push(frame);
for (const frame of all) {
  const { index, width, height, indices, rgba } = { ...frame };
  console.log(index, width, height, hash(indices), hash(rgba()));
}

let last: Progress | undefined;
const rendering: RenderOptions = {
  output: "-",
  format: "gif",
  jobs: 1,
  stdout: new PassThrough().resume(),
  onProgress(progress) {
    last = progress;
  },
};
const result: RenderResult = await render({ ...preset, frames: 3 }, rendering);
const output: Output = result.outputs[0];
const format: FormatName = output.format;
console.log(format, output.path, output.width, output.frames, output.seconds, last?.stage, last?.done);

for (const attempt of [
  () => checkPreset('{ "effect": "fluid", "fps": 0 }', checking),
  () => loadPreset("no-such-preset"),
  () => animation.draw(4),
  () => openAnimation(preset, { signal: AbortSignal.abort() }),
]) {
  const error: unknown = await attempt().catch((thrown: unknown) => thrown);
  if (!(error instanceof WaterFxError)) throw new Error("it did not fail");
  const code: ErrorCode = error.code;
  const problem: Problem | undefined = error instanceof PresetError ? error.problems[0] : undefined;
  const kinds = [PresetError, InputError, UsageError, RenderError, AbortError];
  console.log(code, kinds.find((kind) => error instanceof kind)?.name, problem?.file, problem?.key);
}
console.log(EFFECT_NAMES.slice(0, 5).join(), FORMAT_NAMES.slice(0, 6).join(), LIMITS.frames);
