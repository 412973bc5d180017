import { dirname, resolve } from "node:path";
import { writeNew } from "../../encode/output/file.js";
import { displayPath } from "../../files/paths.js";
import { loadPreset } from "../../index.js";
import { effectOrPreset } from "../../preset/catalogue.js";
import { copiedPreset, starterPreset } from "../../preset/starter.js";
import { type Context, EXIT } from "../context.js";

export async function run([given, file]: string[], _: unknown, { terminal }: Context): Promise<number> {
  const start = effectOrPreset(given);
  const { effect, name } = "effect" in start ? { ...start, name: start.effect } : await loadPreset(start.presetPath);
  const path = resolve(file ?? `${name}.json`);
  const folder = dirname(path);
  writeNew(path, "effect" in start ? await starterPreset(effect, folder) : copiedPreset(start.presetPath, folder));
  terminal.wrote(displayPath(path));
  terminal.info(`Next: water-fx edit ${displayPath(path)} to tune it, and water-fx list ${effect} for the parameters.`);
  terminal.result({ ok: true, path, effect });
  return EXIT.done;
}
