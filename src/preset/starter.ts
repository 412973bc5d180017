// The text of a new preset: a starter for an effect, or a copy of a built-in preset.

import { readFileSync } from "node:fs";
import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import { type EffectName, loadEffect } from "../effects/registry.js";
import { portablePath } from "../files/paths.js";
import { packagePath } from "../package.js";
import type { Size } from "../raster/bitmap.js";
import { formatJson } from "../text/json.js";
import { withDefaults } from "./defaults.js";
import { loadPreset } from "./load.js";
import { written } from "./written.js";

const WEB_WIDTH = 800;

/** The default splashes of a picture that just fills the design, as shares of it. */
function onPicture(splashes: unknown, { width, height }: Size): unknown {
  const share = (value: number | undefined, length: number) => value && Math.round((100 * value) / length) / 100;
  return (splashes as { x?: number; y?: number }[] | undefined)?.map((splash) => ({
    ...splash,
    x: share(splash.x, width),
    y: share(splash.y, height),
  }));
}

/** A relative path stays right in other clones of a project that has water-fx among its packages. */
function schemaReference(folder: string): string {
  const schema = packagePath("docs", "preset.schema.json");
  const path = portablePath(folder, schema);
  return isAbsolute(path) ? pathToFileURL(schema).href : path.startsWith("../") ? path : `./${path}`;
}

/** Keys that are undefined are left out. */
function textOf(preset: object): string {
  return `${formatJson(JSON.parse(JSON.stringify(preset)))}\n`;
}

/** The effect's built-in preset with those parameters spelt out. It is strict JSON; the schema supplies the help. */
export async function starterPreset(effect: EffectName, folder: string): Promise<string> {
  const preset = await loadPreset(`builtin:${effect}`);
  const { params: schema, starterKeys } = await loadEffect(effect);
  const all = written(schema, (await withDefaults(preset)).params, folder) as Record<string, unknown>;
  const params = Object.fromEntries(starterKeys.split(" ").map((key) => [key, all[key]]));
  const { width, height, fps, smooth } = preset;
  const head = { $schema: schemaReference(folder), effect, width, height, fps };
  // A preset that keeps its picture's own size has no design, and is enlarged by whole pixels.
  if (width === "auto") return textOf({ ...head, scale: "auto", seamless: true, coordinates: "picture", params });
  const design = { width: preset.design?.width ?? Number(width), height: preset.design?.height ?? Number(height), fps };
  const common = { ...head, design, smooth, seamless: true };
  const overPicture = {
    width: WEB_WIDTH,
    height: "auto",
    smooth: true,
    coordinates: "picture",
    params: { ...params, splashes: onPicture(params.splashes, design) },
  };
  // The effects that take a mask are for photos, so their starters follow the picture.
  return textOf({ ...common, ...("mask" in all ? overPicture : { params }) });
}

/** The text of a preset that will stand in `folder`. */
export function presetText(preset: object, folder: string): string {
  return textOf({ $schema: schemaReference(folder), ...preset });
}

/** The built-in preset at `path`, as it would stand in `folder`. */
export function copiedPreset(path: string, folder: string): string {
  return readFileSync(path, "utf8").replace('"../docs/preset.schema.json"', () =>
    JSON.stringify(schemaReference(folder)),
  );
}
