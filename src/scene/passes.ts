import type { Pass, Scene } from "../effects/effect.js";
import { loadEffect, loadPostEffect } from "../effects/registry.js";
import { isStated, type Layer, type Preset } from "../preset/preset.js";
import { toRgba } from "../raster/bitmap.js";
import type { Stage } from "../water/stage.js";
import { createMotion } from "./motion.js";
import { foundParams, placed, warnOfSplashes } from "./positions.js";

/** A scene with a pass drawn over it. */
function withPass(scene: Scene, pass: Pass, { width, height }: Stage): Scene {
  const source = new Uint8Array(width * height * (scene.palette ? 1 : 4));
  return {
    ...scene,
    palette: pass.palette,
    *simulateToward(time) {
      if (scene.simulateToward) yield* scene.simulateToward(time);
      if (pass.simulateToward) yield* pass.simulateToward(time);
    },
    draw(time, target) {
      scene.draw(time, source);
      pass.apply(time, source, target);
    },
  };
}

/** A layer's parameters over time, in the effect's own units. `prefix` is what its keys start with. */
export async function motionOf(preset: Preset, stated: Layer<string>, prefix: string, stage: Stage) {
  const effect = stated === preset ? await loadEffect(preset.effect) : undefined;
  const layer = await placed(stated, stage, effect ?? {});
  warnOfSplashes(preset, layer, prefix, stage, effect ?? {});
  const params = { ...layer.params, ...(effect && (await foundParams(preset, effect, stage))) };
  return createMotion(params, layer.tracks, stage.loop, (name, message) => {
    const isOwn = (key: string) => key.startsWith(prefix || "params.") || (!prefix && key.startsWith("keyframes."));
    if (isStated(preset, (key) => isOwn(key) && key.endsWith(`.${name}`))) stage.warn(message);
  });
}

/** The preset's effect with all its passes. */
export async function sceneFor(preset: Preset, stage: Stage): Promise<Scene> {
  let scene = await (await loadEffect(preset.effect)).create(await motionOf(preset, preset, "", stage), stage);
  for (const [index, layer] of preset.post.entries()) {
    const effect = await loadPostEffect(layer.effect);
    const { palette } = scene;
    if (palette && effect.needsRgba)
      scene = withPass(scene, { apply: (_, indices, target) => toRgba(indices, palette, target) }, stage);
    scene = withPass(
      scene,
      await effect.create(await motionOf(preset, layer, `post[${index}].`, stage), stage, scene.palette),
      stage,
    );
  }
  return scene;
}
