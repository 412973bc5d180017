// The controls of a whole preset, and the values that they show.

import { type EffectName, loadEffect, loadPostEffect, POST_EFFECT_NAMES } from "../effects/registry.js";
import { defaultsOf } from "../preset/load.js";
import type { Preset } from "../preset/preset.js";
import { passSchema, presetSchema } from "../preset/schema.js";
import { isObject, written } from "../preset/written.js";
import type { Size } from "../raster/bitmap.js";
import { shapeOf } from "../schema/shape.js";
import { controlsFor, type FormContext } from "./controls.js";
import type { Control } from "./protocol.js";

/** The keys that change nothing in the frames, or that would make it another preset. */
const LEFT_OUT = "effect extends description $schema output plays lossy maxSize crf quality matte audio".split(" ");

async function schemaFor(effect: EffectName) {
  const passes = await Promise.all(
    POST_EFFECT_NAMES.map(async (name) => passSchema(name, (await loadPostEffect(name)).params)),
  );
  return presetSchema((await loadEffect(effect)).params, passes);
}

/** Every value of a preset, stated or not, as its file in `folder` would write it. */
export async function valuesOf(preset: Preset, size: Size, folder: string): Promise<unknown> {
  const { width, height, scale, design, frames } = preset;
  const values = {
    // With its size given, an "auto" picture is not decoded again.
    ...(await defaultsOf({ ...preset, width: size.width, height: size.height })),
    width,
    height,
    frames: design?.frames ?? frames,
    scale: scale[0] === scale[1] ? scale[0] : scale,
    keyframes: undefined,
  };
  return written(await schemaFor(preset.effect), values, folder);
}

/** The effect's parameters, and then the keys that every preset has. */
export async function formFor(effect: EffectName, values: unknown, context: FormContext): Promise<Control[]> {
  const { params, ...others } = shapeOf(await schemaFor(effect)).entries;
  const shown = Object.fromEntries(Object.entries(others).filter(([key]) => !LEFT_OUT.includes(key)));
  const [own] = controlsFor({ params }, values, [], context);
  const children = controlsFor(shown, isObject(values) ? values : {}, [], context);
  return [
    { ...own, label: effect, description: "" },
    { kind: "group", path: [], key: "", label: "size, time and colour", description: "", value: undefined, children },
  ];
}
