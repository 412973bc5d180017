import { type EffectName, loadEffect } from "../effects/registry.js";
import { shapeOf } from "../schema/shape.js";

/** A preset that states each plain parameter at its default. It is strict JSON; the schema supplies the help. */
export async function starterPreset(name: EffectName, schemaPath: string): Promise<string> {
  const { entries } = shapeOf((await loadEffect(name)).params);
  const defaults = Object.entries(entries).map(([key, schema]) => [key, shapeOf(schema).fallback] as const);
  const params = Object.fromEntries(defaults.filter(([, value]) => value !== undefined && typeof value !== "object"));
  return `${JSON.stringify({ $schema: schemaPath, effect: name, fps: 25, seamless: true, params }, null, 2)}\n`;
}
