// A program written against what the library of 1.1.0 added. It must compile and print the same in every later release.

import { createHash } from "node:crypto";
import { PassThrough } from "node:stream";
import {
  type Animation,
  checkPreset,
  type Design,
  EFFECT_NAMES,
  frames,
  LIMITS,
  type LoadOptions,
  loadPreset,
  openAnimation,
  type Preset,
  type RenderOptions,
  type Rgb,
  render,
} from "water-fx";

const hash = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("hex").slice(0, 12);

const overrides = { width: 45, height: 33, fps: 50, frames: 6, matte: "navy", maxSize: "1MB", quality: 80 };
const logo: Preset = await loadPreset("ripple-logo", { overrides });
const design: Design | undefined = logo.design;
const matte: Rgb | undefined = logo.matte;
const maxSize: number | undefined = logo.maxSize;
console.log(logo.frames, design?.frames, design?.width, logo.smooth, logo.match, logo.audio, matte?.join(), maxSize);

const animation: Animation = await openAnimation(logo);
const target = new Uint8Array(4 * animation.width * animation.height);
console.log(animation.fullColour, animation.transparent, (await animation.drawRgba(7, target)) === target);
console.log(hash(target), hash(await animation.draw(7)), animation.palette.length);
animation.close();

const loading: LoadOptions = { video: "files/frames", signal: new AbortController().signal };
const clip = await checkPreset({ effect: "lake", smooth: true, width: "auto", height: "auto" }, loading);
const times: readonly number[] | undefined = clip.video?.times;
console.log(clip.frames, clip.fps, clip.video?.width, clip.video?.timing.fps, times?.length, clip.inputs.length);
for await (const { index, indices, rgba } of frames(clip)) console.log(index, hash(indices), hash(rgba()));

const frame: RenderOptions["frame"] = 2;
const stdout = new PassThrough().resume();
const { outputs } = await render({ ...logo, plays: 1 }, { output: "-", format: "gif", frame, stdout });
console.log(outputs[0].frames, outputs[0].width, outputs[0].seconds);
console.log(EFFECT_NAMES.slice(0, 6).join(), LIMITS.videoFrames, LIMITS.fontBytes);
