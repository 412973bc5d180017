import type { Pass, Scene } from "../effects/effect.js";
import { loadEffect, loadPostEffect } from "../effects/registry.js";
import type { Preset } from "../preset/preset.js";
import { toRgba } from "../raster/bitmap.js";
import type { RenderContext } from "../water/context.js";
import { resolveLayers } from "./resolve.js";

/** A scene with a pass drawn over it. */
function withPass(scene: Scene, pass: Pass, { width, height }: RenderContext): Scene {
  const source = new Uint8Array(width * height * (scene.palette ? 1 : 4));
  return {
    ...scene,
    palette: pass.palette,
    colours: undefined,
    drawsIndexed: scene.drawsIndexed && pass.palette !== undefined,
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

/** The preset's effect with all its passes. */
export async function sceneFor(preset: Preset, context: RenderContext): Promise<Scene> {
  const [main, ...passes] = await resolveLayers(preset, context);
  let scene = await (await loadEffect(preset.effect)).create(main.motion, context);
  for (const [index, layer] of preset.post.entries()) {
    const effect = await loadPostEffect(layer.effect);
    const { palette } = scene;
    if (palette && effect.needsRgba)
      scene = withPass(scene, { apply: (_, indices, target) => toRgba(indices, palette, target) }, context);
    scene = withPass(scene, await effect.create(passes[index].motion, context, scene.palette), context);
  }
  return scene;
}
