// The library. It never prints and never exits; what it throws on purpose is a WaterFxError.

export { EFFECT_NAMES, type EffectName } from "./effects/registry.js";
export { FORMAT_NAMES, type FormatName } from "./encode/formats.js";
export {
  AbortError,
  type ErrorCode,
  InputError,
  PresetError,
  type Problem,
  RenderError,
  UsageError,
  WaterFxError,
} from "./errors.js";
export { LIMITS } from "./limits.js";
export { type DownloadOptions, downloadModel } from "./model/download.js";
export { checkModel, type ModelFile, type ModelStatus, NoModelError } from "./model/file.js";
export type { Choice } from "./photo/choose.js";
export { NoWaterError, type PhotoOptions, type PhotoPreset, presetForPhoto } from "./photo/index.js";
export type { PresetFile } from "./preset/file-type.js";
export { type CheckOptions, checkPreset, type LoadOptions, loadPreset, type PresetSource } from "./preset/load.js";
export type { Design, Panel, Preset } from "./preset/preset.js";
export type { Palette, Rgb } from "./raster/colour.js";
export type { Output, Progress, RenderOptions, RenderResult } from "./render/options.js";
export { render } from "./render/render.js";
export { type Animation, openAnimation } from "./scene/animation.js";
export type { AnimationOptions } from "./scene/context.js";
export { type Frame, frames } from "./scene/frames.js";
export { findMask } from "./scene/mask.js";
