// Choosing a photo's preset takes the model, and perhaps its download. A stand-in needs neither, so a command can first
// check its flags and its outputs, and a batch can tell whether a photo is current.

import { resolve } from "node:path";
import { InputError } from "../errors.js";
import { statOf, stemOf } from "../files/paths.js";
import { fileKindAt } from "../preset/files.js";
import { type LoadOptions, loadPreset } from "../preset/load.js";
import { type Overrides, overrideNode } from "../preset/overrides.js";
import { findFile } from "../preset/paths.js";
import type { Preset } from "../preset/preset.js";
import { usualOutputOf } from "../preset/sidecar.js";
import { joinKey, type Node } from "../preset/tree.js";

/** The presets that the model may choose. The first has the most frames, so it is the stand-in. */
const CHOICES = ["builtin:sea", "builtin:lake-photo", "builtin:river"];

/** Keys whose meaning depends on which effect is chosen. */
const OF_THE_EFFECT = /^(params|post|keyframes|effect)\b/i;
/** Keys that reach into an item of a list, which only the choice may supply. */
const INTO_A_LIST = /[.[]\d/;

export function findPhoto(photo: string, cwd = ""): string {
  const path = findFile(photo, resolve(cwd));
  if (!path) throw new InputError(photo, "no such file");
  return path;
}

/** The overrides that wait for the choice, as settings, and the files that they name. */
async function pendingOverrides(overrides: Overrides, folder: string) {
  const files: string[] = [];
  const settingOf = async (node: Node, key: string): Promise<unknown> => {
    if (node.kind === "list") return Promise.all(node.items.map((item, index) => settingOf(item, joinKey(key, index))));
    if (node.kind === "object")
      return objectOf(
        [...node.entries.values()].map((entry) => [entry.key, entry.node]),
        key,
      );
    const file = typeof node.value === "string" && findFile(node.verbatim ?? node.value, folder);
    if (!file || !statOf(file)?.isFile() || !(await fileKindAt(key))) return node.value;
    files.push(file);
    return file;
  };
  const objectOf = async (entries: readonly (readonly [string, Node])[], parent: string) =>
    Object.fromEntries(
      await Promise.all(entries.map(async ([key, node]) => [key, await settingOf(node, joinKey(parent, key))])),
    );
  const origin = { file: "overrides", folder };
  const pending = overrides.filter(([key, value]) => value !== undefined && OF_THE_EFFECT.test(key));
  const nodes = pending.map(([key, value]) => [key, overrideNode(value, origin, [])] as const);
  return { settings: await objectOf(nodes, ""), files };
}

/** A preset over the photo, with the overrides that hold whatever is chosen. It refuses those that no choice would take. */
export async function standInFor(photo: string, options: LoadOptions): Promise<Preset> {
  const path = findPhoto(photo, options.cwd);
  const overrides = Object.entries(options.overrides ?? {});
  const load = (name: string, leftOut: RegExp) => {
    const kept = Object.fromEntries(overrides.filter(([key]) => !leftOut.test(key)));
    return loadPreset(name, { ...options, image: path, video: undefined, overrides: kept });
  };
  const preset = await load(CHOICES[0], OF_THE_EFFECT);
  if (overrides.some(([key]) => OF_THE_EFFECT.test(key)))
    await Promise.any(CHOICES.map((name) => load(name, INTO_A_LIST))).catch(({ errors }) => Promise.reject(errors[0]));
  const output = preset.output.length > 0 ? preset.output : [resolve(options.cwd ?? "", usualOutputOf(path))];
  const pending = await pendingOverrides(overrides, resolve(options.cwd ?? ""));
  const { extends: _, ...settings } = preset.written?.settings ?? {};
  return {
    ...{ ...preset, name: stemOf(path), description: undefined, photo: path, output },
    inputs: [...preset.inputs, ...pending.files],
    written: { places: preset.written?.places ?? {}, settings: { ...settings, ...pending.settings } },
  };
}
