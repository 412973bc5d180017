// The files that a preset reads.

import { EFFECT_NAMES, loadEffect } from "../effects/registry.js";
import { schemasAt, shapeOf } from "../schema/shape.js";
import type { Preset } from "./preset.js";
import { passSchemas, presetSchema } from "./schema.js";
import { sidecarPathsOf } from "./sidecar.js";
import { splitKey } from "./tree.js";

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
