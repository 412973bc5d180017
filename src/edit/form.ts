// The controls of a whole preset, and the values that they show.

import { type EffectName, loadEffect, loadPostEffect, POST_EFFECT_NAMES } from "../effects/registry.js";
import { defaultsOf } from "../preset/load.js";
import type { Preset } from "../preset/preset.js";
import { passSchema, presetSchema } from "../preset/schema.js";
import { isObject, written } from "../preset/written.js";
import type { Size } from "../raster/bitmap.js";
import { shapeOf } from "../schema/shape.js";
import type { Stage } from "../water/stage.js";
import { controlsFor, type FormContext } from "./controls.js";
import { inOwnCoordinates } from "./layout.js";
import type { Control } from "./protocol.js";

/** The keys that change nothing in the frames, or that would make it another preset. */
const LEFT_OUT =
  "effect extends description $schema output plays lossy maxSize crf quality effort matte audio coordinates".split(" ");

/** The few keys that people change, with their labels. */
const MAIN_KEYS: Record<EffectName, Readonly<Record<string, string>>> = {
  heartquake: { dampingShift: "Runniness", heightStep: "Flatness", relief: "Relief" },
  ripple: {
    dampingShift: "Runniness",
    refractionX: "Calm across",
    refractionY: "Calm down",
    "light.strength": "Light",
  },
  fluid: { image: "Texture", speed: "Speed", intensity: "Swirl", view: "View" },
  underwater: { amplitudeX: "Sway across", amplitudeY: "Sway down", periodFrames: "Slowness", tint: "Tint" },
  terrain: { waveAmp: "Wave height", waveSpeed: "Wave speed", "camera.orbit": "Orbit" },
  lake: { horizon: "Horizon", "wind.strength": "Wind", waveSize: "Wave size", speed: "Speed", "sun.glints": "Glints" },
  flow: { speed: "Speed", streaks: "Streaks", maskFeather: "Soft edge" },
};

async function schemaFor(effect: EffectName) {
  const passes = await Promise.all(
    POST_EFFECT_NAMES.map(async (name) => passSchema(name, (await loadPostEffect(name)).params)),
  );
  return presetSchema((await loadEffect(effect)).params, passes);
}

/** Every value of a preset, stated or not, as its file in `folder` would write it. */
export async function valuesOf(preset: Preset, size: Size, stage: Stage, folder: string): Promise<unknown> {
  const { width, height, scale, design, frames } = preset;
  // With its size given, an "auto" picture is not decoded again.
  const defaults = await defaultsOf({ ...preset, ...size });
  const values = {
    ...defaults,
    params: await inOwnCoordinates(defaults.params, preset, await loadEffect(preset.effect), stage),
    width,
    height,
    frames: design?.frames ?? frames,
    scale: scale[0] === scale[1] ? scale[0] : scale,
    keyframes: undefined,
  };
  return written(await schemaFor(preset.effect), values, folder);
}

/** The main controls, then the effect's others, and then the keys that every preset has. */
export async function formFor(effect: EffectName, values: unknown, context: FormContext): Promise<Control[]> {
  const { params, ...others } = shapeOf(await schemaFor(effect)).entries;
  const shown = Object.fromEntries(Object.entries(others).filter(([key]) => !LEFT_OUT.includes(key)));
  const labels = MAIN_KEYS[effect];
  const main: Control[] = [];
  const withoutMain = (control: Control): Control[] => {
    const keyLabel = control.key.replace(/^params\./, "");
    if (!Object.hasOwn(labels, keyLabel)) return [{ ...control, children: control.children?.flatMap(withoutMain) }];
    main[Object.keys(labels).indexOf(keyLabel)] = { ...control, label: labels[keyLabel], keyLabel };
    return [];
  };
  const [own] = controlsFor({ params }, values, [], context).flatMap(withoutMain);
  const section = (key: string, label: string, children: Control[]): Control => ({
    kind: "group",
    path: [],
    key,
    label,
    description: "",
    value: undefined,
    children,
  });
  return [
    { ...section("main", effect, main.filter(Boolean)), isOpen: true },
    { ...own, label: `More of ${effect}`, description: "" },
    section("", "Size, time and colour", controlsFor(shown, isObject(values) ? values : {}, [], context)),
  ];
}
