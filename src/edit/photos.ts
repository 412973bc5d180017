// Presets for photos in the editor: a new one, another photo for it, and another kind of water.

import { dirname, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { InputError, UsageError } from "../errors.js";
import { portablePath, stemOf } from "../files/paths.js";
import type { Choice } from "../photo/choose.js";
import { choiceFor, NoWaterError } from "../photo/index.js";
import type { Preset } from "../preset/preset.js";
import { presetText } from "../preset/starter.js";
import { isObject } from "../preset/written.js";
import { freePath, valueAtPath } from "./changes.js";
import { Draft } from "./draft.js";
import type { Change, Description, Path } from "./protocol.js";
import { explicitIn } from "./text-edit.js";

/** The presets that a photo can start from, named for the water that they suit. */
const STARTS: Readonly<Record<string, { readonly label: string; readonly kind?: Choice["kind"] }>> = {
  "builtin:sea": { label: "Sea with waves", kind: "waves" },
  "builtin:lake-photo": { label: "Still lake", kind: "still" },
  "builtin:river": { label: "River or fall", kind: "running" },
  "builtin:lake": { label: "Add a reflection" },
  "builtin:ripple-rain": { label: "Add rain" },
  "builtin:underwater": { label: "Under water" },
};
/** The keys of `params` that all of those take. */
const SHARED_KEYS = ["image", "video", "start", "fit", "align", "background", "padding", "mask"];

/** It is undefined without the model. A photo that cannot be opened is left for the draft to report. */
async function chosenFor(
  photo: string,
  folder: string,
  signal: AbortSignal,
  kind?: Choice["kind"],
): Promise<Choice["preset"] | undefined> {
  try {
    return (await choiceFor(photo, folder, { signal, kind })).preset;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const params = { image: portablePath(folder, photo), mask: { method: "model" } };
    return error instanceof NoWaterError ? { extends: "builtin:sea", coordinates: "picture", params } : undefined;
  }
}

/** A new preset beside a picture or a video. */
export async function draftFor(file: string, kind: "image" | "video", signal: AbortSignal): Promise<Draft> {
  const folder = dirname(file);
  const guessed = {
    extends: kind === "image" ? "builtin:sea" : "builtin:lake-photo",
    ...{ width: 800, height: "auto", coordinates: "picture", smooth: true },
    params: { [kind]: portablePath(folder, file), mask: { method: "auto" } },
  };
  const chosen = kind === "image" ? await chosenFor(file, folder, signal) : undefined;
  return new Draft(freePath(folder, stemOf(file), ".json"), presetText(chosen ?? guessed, folder));
}

/** Whether it moves the water that a photo has, and does not add water of its own. */
export function movesOwnWater({ effect, params }: Preset): boolean {
  return effect === "sea" || effect === "flow" || (effect === "lake" && params.mode === "animate");
}

/** What makes a draft the preset that `init` would write for a photo, if there is the model. Its size and its timing stay. */
export async function photoChanges(
  photo: string,
  { folder }: Draft,
  signal: AbortSignal,
): Promise<Change[] | undefined> {
  const preset = await chosenFor(photo, folder, signal);
  const keys = ["effect", "description", "keyframes", "extends", "coordinates", "params", "post"];
  return preset && keys.map((key) => ({ path: [key], value: valueAtPath(preset, [key]) }));
}

export function startsOf(explicit: (path: Path) => unknown): Description["starts"] {
  const chosen = String(explicit(["extends"]));
  if (!Object.hasOwn(STARTS, chosen) && chosen !== "builtin:flow") return [];
  return Object.entries(STARTS)
    .filter(([preset]) => preset !== "builtin:sea" || !explicit(["params", "video"]))
    .map(([preset, { label }]) => ({ preset, label, isChosen: preset === chosen }));
}

/**
 * Returns what changes a draft to another start. The mask and its strokes stay. All else, such as arrows or a shore, is
 * saved until that start is chosen again, or else is chosen for the photo.
 */
export function startChanger(draft: Draft, signal: AbortSignal) {
  const savedParams = new Map<string, object>();
  return async (start: string): Promise<Change[]> => {
    if (!Object.hasOwn(STARTS, start)) throw new UsageError("there is no such start");
    const explicit = explicitIn(draft.text);
    const [from, image, params] = [String(explicit(["extends"])), explicit(["params", "image"]), explicit(["params"])];
    if (from === start) return [];
    const ownOf = (all: unknown) =>
      Object.fromEntries(Object.entries(isObject(all) ? all : {}).filter(([key]) => !SHARED_KEYS.includes(key)));
    savedParams.set(`${from} ${image}`, ownOf(params));

    const usesModel =
      explicit(["params", "mask", "method"]) === "model" &&
      explicit(["coordinates"]) === "picture" &&
      typeof image === "string";
    const chosen = async (preset: string) =>
      usesModel && STARTS[preset]?.kind
        ? chosenFor(resolve(draft.folder, image), draft.folder, signal, STARTS[preset].kind)
        : undefined;
    const [before, after] = [await chosen(from), await chosen(start)];
    // A fall's pass, and the stroke that goes with it, were chosen and not drawn. So they follow the choice.
    const swapped = (path: Path): Change[] => {
      const [own, old, next] = [explicit(path), valueAtPath(before, path), valueAtPath(after, path)].map((list) =>
        Array.isArray(list) ? list : [],
      );
      const list = [
        ...next,
        ...own.filter((item) => ![...old, ...next].some((other) => isDeepStrictEqual(item, other))),
      ];
      return isDeepStrictEqual(list, own) ? [] : [{ path, value: list.length > 0 ? list : undefined }];
    };
    const wanted = savedParams.get(`${start} ${image}`) ?? (after?.extends === start ? ownOf(after.params) : {});
    return [
      { path: ["extends"], value: start },
      { path: ["keyframes"] },
      ...Object.keys(ownOf(params)).map((key) => ({ path: ["params", key] })),
      ...Object.entries(wanted).map(([key, value]) => ({ path: ["params", key], value })),
      ...[["post"], ["params", "mask", "land"]].flatMap(swapped),
    ];
  };
}
