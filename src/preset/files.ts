// The files that a preset reads.

import { EFFECT_NAMES, loadEffect } from "../effects/registry.js";
import { isTemporary } from "../files/paths.js";
import { schemasAt, shapeOf } from "../schema/shape.js";
import { isBuiltinPreset } from "./paths.js";
import type { Preset } from "./preset.js";
import { passSchemas, presetSchema } from "./schema.js";
import { sidecarPathsOf } from "./sidecar.js";
import { splitKey } from "./tree.js";

/** The user's files that a preset reads: its own, those that it extends, and its pictures, fonts and the like. */
export function filesRead({ sources, inputs }: Preset): string[] {
  return [...sources.filter((path) => !isBuiltinPreset(path)), ...inputs.filter((path) => !isTemporary(path))];
}

/** Every file whose change would change the preset or its frames. */
export function filesToWatch(preset: Preset): string[] {
  const { sources, inputs, photo, panels = [preset] } = preset;
  const videos = panels.flatMap(({ video }) => video?.path ?? []);
  return [...sources, ...inputs, ...videos, ...(photo ? sidecarPathsOf(photo) : [])];
}

/** The kind of file that a key can name, with any effect. It loads them all. */
export async function fileKindAt(key: string): Promise<"file" | "picture" | "video" | undefined> {
  const passes = await passSchemas();
  const effects = await Promise.all(EFFECT_NAMES.map(loadEffect));
  const path = splitKey(key).slice(/^panels\b/i.test(key) ? 2 : 0);
  const schemas = effects.flatMap(({ params }) => schemasAt(presetSchema(params, passes), path));
  const kinds = schemas.map((schema) => shapeOf(schema).kind);
  return (["video", "picture", "file"] as const).find((kind) => kinds.includes(kind));
}
