// The preset that a photo or a video opens as.

import { dirname } from "node:path";
import { InputError } from "../errors.js";
import { portablePath, stemOf } from "../files/paths.js";
import type { Choice } from "../photo/choose.js";
import { choiceFor, NoWaterError } from "../photo/index.js";
import { namesakeOver, photoOfTree, sidecarOf, usualOutputOf } from "../preset/sidecar.js";
import { presetText } from "../preset/starter.js";
import { childOf, type Node, toValue } from "../preset/tree.js";
import { freePath } from "./changes.js";
import { Draft } from "./draft.js";
import type { EditorTools } from "./shared.js";

/** It is undefined without the model. A photo that cannot be opened is left for the draft to report. */
export async function chosenFor(
  photo: string,
  folder: string,
  { signal, memo }: EditorTools,
  kind?: Choice["kind"],
): Promise<Choice["preset"] | undefined> {
  try {
    return (await choiceFor(photo, folder, { signal, kind }, memo)).preset;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const params = { image: portablePath(folder, photo), mask: { method: "model" } };
    return error instanceof NoWaterError ? { extends: "builtin:sea", coordinates: "picture", params } : undefined;
  }
}

/** A photo's saved preset, or else a new preset beside the picture or the video. */
export async function draftFor(file: string, kind: "image" | "video", tools: EditorTools): Promise<Draft> {
  const saved = sidecarOf(file) ?? namesakeOver(file);
  if (saved) return Object.assign(new Draft(saved), { photo: kind === "image" ? file : undefined });
  const folder = dirname(file);
  const path = freePath(folder, stemOf(file), ".json");
  const guessed = {
    extends: kind === "image" ? "builtin:sea" : "builtin:lake-photo",
    ...{ width: 800, height: "auto", coordinates: "picture", smooth: true },
    params: { [kind]: portablePath(folder, file), mask: { method: "auto" } },
    sidecar: kind === "image" || undefined,
  };
  const chosen = kind === "image" ? await chosenFor(file, folder, tools) : undefined;
  return new Draft(path, presetText(chosen ? { ...chosen, output: usualOutputOf(path) } : guessed, folder));
}

/** Whether a preset, which may have errors, is made for one photo. Another photo is then another document. */
export function belongsToPhoto(effect: string | undefined, tree: Node, path: string, hasKinds: boolean): boolean {
  const stated = (...keys: string[]) => keys.reduce<Node | undefined>(childOf, tree);
  const mode = stated("params", "mode");
  const movesOwnWater =
    effect === "sea" || effect === "flow" || (effect === "lake" && mode && toValue(mode) === "animate");
  const wasMadeHere = hasKinds && (stated("params", "mask", "method") ?? stated("sidecar")) !== undefined;
  return movesOwnWater || wasMadeHere || photoOfTree(path, tree) !== undefined;
}
