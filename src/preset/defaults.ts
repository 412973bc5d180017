// The defaults that are no fixed value: an effect's `defaults`, and the example that comes with its default picture.

import type { Effect } from "../effects/effect.js";
import { loadEffect } from "../effects/registry.js";
import { pictureLoader } from "../pictures/load.js";
import { shapeOf } from "../schema/shape.js";
import { loopOf } from "./design.js";
import { layersOf } from "./layers.js";
import type { Preset } from "./preset.js";
import { framebufferSize } from "./size.js";
import { childOf, fromValue, merge, type Node } from "./tree.js";

/** A preset's values with all the defaults that can be known without looking into its picture. */
export async function withDefaults(preset: Preset): Promise<Record<string, unknown>> {
  const size = await framebufferSize(
    preset,
    await loadEffect(preset.effect),
    pictureLoader(() => {}),
  );
  const { width = size.width, height = size.height } = preset.design ?? {};
  const [main, ...post] = (await layersOf(preset, preset.post)).map(({ layer: { params }, effect }) => {
    const defaults = Object.entries(effect.defaults?.(params, { width, height, loop: loopOf(preset) }) ?? {});
    return {
      params: { ...Object.fromEntries(defaults.filter(([, value]) => typeof value !== "function")), ...params },
    };
  });
  const panels = preset.panels && (await Promise.all(preset.panels.map(withDefaults)));
  return { ...preset, ...main, post, panels, video: undefined };
}

export function exampleOf({ params, pictureKey }: Effect): Readonly<Record<string, unknown>> {
  return (pictureKey && shapeOf(shapeOf(params).entries[pictureKey]).example) || {};
}

/** Adds the effect's example, if the picture is its default one and the user states none of the example's keys. */
export function withExample(root: Node, effect: Effect): Node {
  const example = exampleOf(effect);
  const params = childOf(root, "params");
  const differs = (key: string) => {
    const node = childOf(params, key);
    const declared = shapeOf(effect.params).entries[key];
    return node && !(node.kind === "scalar" && declared && node.value === shapeOf(declared).fallback);
  };
  const isExplicit = (key: string) => {
    const node = childOf(params, key);
    return node && !node.origin.isBuiltIn;
  };
  const keys = Object.keys(example);
  if (keys.length === 0 || keys.some(isExplicit)) return root;
  if (differs(effect.pictureKey ?? "") || differs("video")) return root;
  const origin = { file: "the default", folder: root.origin.folder, isBuiltIn: true, coordinates: "picture" };
  // It takes the place of what a built-in preset says of those keys, which is meant for other pictures.
  const cleared = merge(root, fromValue({ params: Object.fromEntries(keys.map((key) => [key, false])) }, origin, []));
  return { ...merge(cleared, fromValue({ params: example }, origin, [])), origin: root.origin };
}
