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
export function filesToWatch({ sources, inputs, video, photo }: Preset): string[] {
  return [...sources, ...inputs, ...(video ? [video.path] : []), ...(photo ? sidecarPathsOf(photo) : [])];
}

/** The kind of file that a key can name, with any effect. It loads them all. */
export async function fileKindAt(key: string): Promise<"file" | "picture" | "video" | undefined> {
  const passes = await passSchemas();
  const effects = await Promise.all(EFFECT_NAMES.map(loadEffect));
  const schemas = effects.flatMap(({ params }) => schemasAt(presetSchema(params, passes), splitKey(key)));
  const kinds = schemas.map((schema) => shapeOf(schema).kind);
  return (["video", "picture", "file"] as const).find((kind) => kinds.includes(kind));
}
