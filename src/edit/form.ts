// The controls of a whole preset, and the values that they show.

import { type EffectName, loadEffect } from "../effects/registry.js";
import type { Preset } from "../preset/preset.js";
import { FIGURE_KEYS, passSchemas, presetSchema } from "../preset/schema.js";
import { isObject, written } from "../preset/written.js";
import type { ResolvedLayer } from "../scene/resolve.js";
import { shapeOf } from "../schema/shape.js";
import { controlsFor, type FormContext } from "./controls.js";
import { inOwnCoordinates } from "./overlay.js";
import type { Control } from "./protocol.js";

/** The keys that change nothing in the frames, or that would make it another preset. */
const LEFT_OUT =
  "effect extends sidecar description $schema output plays lossy maxSize crf quality effort matte audio coordinates".split(
    " ",
  );

async function schemaFor(effect: EffectName) {
  return presetSchema((await loadEffect(effect)).params, await passSchemas());
}

/** Every value of a preset, explicit or not, as its file in `folder` would write it. */
export async function valuesOf(
  preset: Preset,
  [main, ...passes]: ResolvedLayer[],
  folder: string,
  derived?: object,
): Promise<unknown> {
  const { width, height, scale, design, frames } = preset;
  const values = {
    ...preset,
    params: { ...(await inOwnCoordinates(preset, main)), ...derived },
    post: preset.post.map(({ effect, params }, index) => ({
      effect,
      params: { ...params, ...passes[index].defaults },
    })),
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
  const shown = Object.fromEntries(
    Object.entries(others).filter(([key]) => !LEFT_OUT.includes(key) && !(key in FIGURE_KEYS)),
  );
  const labels = (await loadEffect(effect)).mainControls;
  const main: Control[] = [];
  const withoutMain = (control: Control): Control[] => {
    const name = control.key.replace(/^params\./, "");
    if (!Object.hasOwn(labels, name)) return [{ ...control, children: control.children?.flatMap(withoutMain) }];
    main[Object.keys(labels).indexOf(name)] = { ...control, label: labels[name] };
    return [];
  };
  const [effectControl] = controlsFor({ params }, values, [], context).flatMap(withoutMain);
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
    { ...section("main", "Main settings", main.filter(Boolean)), isOpen: true },
    { ...effectControl, label: `More of ${effect}`, description: "" },
    section("", "Size, time and colour", controlsFor(shown, isObject(values) ? values : {}, [], context)),
  ];
}
