// The text of a new preset: a starter for an effect, or a copy of a built-in preset.

import { readFileSync } from "node:fs";
import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import { type EffectName, loadEffect } from "../effects/registry.js";
import { portablePath } from "../files/paths.js";
import { packagePath } from "../package.js";
import { defaultsOf, loadPreset } from "../preset/load.js";
import { written } from "../preset/written.js";
import { formatJson } from "../text/json.js";

/** The parameters that people change. */
const STARTER_KEYS: Record<EffectName, string> = {
  heartquake: "water sky relief dampingShift splashes",
  ripple: "image fit edges dampingShift refractionX refractionY light splashes",
  fluid: "image mode view textureScale speed intensity closeness",
  underwater: "image fit mode edges amplitudeX amplitudeY periodX periodY periodFrames tint",
  terrain: "island waveAmp waveSpeed waveFreq camera sun sky fog",
  lake: "image mode horizon flood wind waveSize speed colour reflectivity sun splashes",
};

/** A relative path stays right in other clones of a project that has water-fx among its packages. */
function schemaReference(folder: string): string {
  const schema = packagePath("docs", "preset.schema.json");
  const path = portablePath(folder, schema);
  return isAbsolute(path) ? pathToFileURL(schema).href : path.startsWith("../") ? path : `./${path}`;
}

/** The effect's built-in preset with those parameters spelt out. It is strict JSON; the schema supplies the help. */
export async function starterPreset(effect: EffectName, folder: string): Promise<string> {
  const preset = await loadPreset(`builtin:${effect}`);
  const all = written((await loadEffect(effect)).params, (await defaultsOf(preset)).params, folder) as Record<
    string,
    unknown
  >;
  const params = Object.fromEntries(STARTER_KEYS[effect].split(" ").map((key) => [key, all[key]]));
  const { width, height, fps, smooth } = preset;
  const starter = {
    $schema: schemaReference(folder),
    effect,
    width,
    height,
    fps,
    design: { width, height, fps },
    smooth,
    seamless: true,
    params,
  };
  return `${formatJson(starter)}\n`;
}

/** The built-in preset at `path`, as it would stand in `folder`. */
export function copiedPreset(path: string, folder: string): string {
  return readFileSync(path, "utf8").replace('"../docs/preset.schema.json"', () =>
    JSON.stringify(schemaReference(folder)),
  );
}
