import type { Animated } from "../effects/effect.js";
import { loadEffect, loadPostEffect } from "../effects/registry.js";
import type { Layer, Preset } from "./preset.js";

export interface LoadedLayer {
  readonly layer: Layer<string>;
  readonly effect: Animated<unknown>;
  /** What its keys start with, such as `post[0].`. */
  readonly prefix: string;
}

/** The effect and then each pass, with its code. */
export async function layersOf(main: Layer<Preset["effect"]>, post: Preset["post"]): Promise<LoadedLayer[]> {
  const passes = post.map(async (layer, index) => ({
    layer,
    effect: await loadPostEffect(layer.effect),
    prefix: `post[${index}].`,
  }));
  return [{ layer: main, effect: await loadEffect(main.effect), prefix: "" }, ...(await Promise.all(passes))];
}
