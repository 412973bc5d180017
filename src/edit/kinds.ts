// Changes the kind of water in a photo's preset. The picture, the mask and the output's settings go along. What belongs
// to one kind, such as arrows, a shore or keyframes, is set aside with its comments until that kind is chosen again.

import { resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { UsageError } from "../errors.js";
import type { Choice } from "../photo/choose.js";
import { isObject, valueAtPath } from "../preset/written.js";
import { findName } from "../text/names.js";
import { differences } from "./changes.js";
import type { Draft } from "./draft.js";
import { changesForFalls, fallsOf, isAmong, listAt, strokesOf, withoutCovers } from "./falls.js";
import { chosenFor } from "./photos.js";
import type { Change, Description, Path } from "./protocol.js";
import type { EditorTools } from "./shared.js";
import { valuesIn, withChange } from "./text-edit.js";

/** The presets that a photo can start from. Those with no `kind` add water of their own. */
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
/** The size that the kinds for a photo's own water have. The others get it stated, so that they keep the photo's shape. */
const PHOTO_SIZE = { width: 800, height: "auto" };
const MASK = ["params", "mask"];

export function startsOf(explicit: (path: Path) => unknown): Description["starts"] {
  const chosen = String(explicit(["extends"]));
  if (!Object.hasOwn(STARTS, chosen) && chosen !== "builtin:flow") return [];
  return Object.entries(STARTS)
    .filter(([preset]) => preset !== "builtin:sea" || !explicit(["params", "video"]))
    .map(([preset, { label }]) => ({ preset, label, isChosen: preset === chosen }));
}

/** The values that belong to a preset's kind alone, but for its falls. */
function ofItsKind(preset: unknown): Change[] {
  const params = valueAtPath(preset, ["params"]);
  const keys = Object.keys(isObject(params) ? params : {}).filter((key) => !findName(key, SHARED_KEYS));
  return [["extends"], ["effect"], ["keyframes"], ...keys.map((key) => ["params", key])]
    .map((path) => ({ path, value: valueAtPath(preset, path) }))
    .filter(({ value }) => value !== undefined);
}

/** The values that go along to another kind. */
function sharedIn(text: string): unknown {
  const preset = valuesIn(text);
  const post = listAt(preset, ["post"]).filter((pass) => !isAmong(fallsOf(preset).passes)(pass));
  const removals = ofItsKind(preset).map(({ path }) => ({ path }));
  const changes = [
    ...removals,
    ...differences(preset, withoutCovers(preset)),
    { path: ["post"], value: post.length > 0 ? post : undefined },
  ];
  return valuesIn(changes.reduce(withChange, text));
}

/** `text` with the shared values of `shared`, and with all else from `kind`, which is a whole preset's values. */
function combined(text: string, shared: unknown, kind: unknown): string {
  const { passes } = fallsOf(kind);
  const post = passes.length > 0 ? [{ path: ["post"], value: [...passes, ...listAt(shared, ["post"])] }] : [];
  const plain = [...ofItsKind(kind), ...post].reduce(withChange, JSON.stringify(shared));
  const wanted = changesForFalls(kind, valuesIn(plain)).reduce(withChange, plain);
  return differences(valuesIn(text), valuesIn(wanted)).reduce(withChange, text);
}

/** A kind that has been left. */
interface SetAside {
  readonly text: string;
  readonly outsideEdits: number;
  /** Its keys that the user drew or wrote, and that the other kinds lack. */
  readonly work: readonly string[];
}

export function createKinds(draft: Draft, tools: EditorTools) {
  const setAside = new Map<string, SetAside>();
  /** The mask that was taken off a photo with no water. */
  let emptyMask: unknown;
  let addedSize: Change[] = [];

  /** What would be chosen for the photo as that kind, if the preset uses the model. */
  const chosen = async (start: string): Promise<unknown> => {
    const preset = valuesIn(draft.text);
    const [image, kind] = [valueAtPath(preset, ["params", "image"]), STARTS[start]?.kind];
    const usesModel = valueAtPath(valueAtPath(preset, MASK) ?? emptyMask, ["method"]) === "model";
    if (!kind || !usesModel || typeof image !== "string" || valueAtPath(preset, ["coordinates"]) !== "picture") return;
    const choice = await chosenFor(resolve(draft.folder, image), draft.folder, tools, kind);
    return choice?.extends === start ? choice : undefined;
  };

  /** The new text. `isDry` says that the mask has no water, so that it would hide the water which a kind adds. */
  const textAs = async (start: string, isDry: () => Promise<boolean>): Promise<string> => {
    if (!Object.hasOwn(STARTS, start)) throw new UsageError("there is no such start");
    const from = String(valueAtPath(valuesIn(draft.text), ["extends"]));
    if (from === start) return draft.text;
    const [usual, wanted] = [await chosen(from), setAside.has(start) ? undefined : await chosen(start)];
    const losesMask = !STARTS[start].kind && (await isDry());
    const { text, outsideEdits } = draft;
    const preset = valuesIn(text);
    const isOwnWork = ({ path, value }: Change) =>
      path[0] !== "extends" && !isDeepStrictEqual(value, valueAtPath(usual, path));
    const work = ofItsKind(preset)
      .filter(isOwnWork)
      .map(({ path }) => String(path.at(-1)));

    let changes: Change[] = [];
    if (losesMask) {
      emptyMask = valueAtPath(preset, MASK);
      if (strokesOf(preset, "land").length > 0) work.push("mask");
      // Without the model's mask, only this key tells that the file stands for its photo.
      changes = [{ path: MASK }, { path: ["sidecar"], value: true }];
    } else if (STARTS[start].kind && emptyMask && valueAtPath(preset, MASK) === undefined) {
      const sidecar = valueAtPath(emptyMask, ["method"]) === "model" ? undefined : true;
      changes = [
        { path: MASK, value: emptyMask },
        { path: ["sidecar"], value: sidecar },
      ];
    }
    if (STARTS[from]?.kind && !STARTS[start].kind) {
      addedSize = Object.entries(PHOTO_SIZE).flatMap(([key, value]) =>
        valueAtPath(preset, [key]) === undefined ? { path: [key], value } : [],
      );
      changes.push(...addedSize);
    } else if (STARTS[start].kind) {
      changes.push(
        ...addedSize.splice(0).flatMap(({ path, value }) => (valueAtPath(preset, path) === value ? { path } : [])),
      );
    }
    setAside.set(from, { text, outsideEdits, work });
    const shared = sharedIn(changes.reduce(withChange, text));
    const earlier = setAside.get(start);
    if (!earlier) return combined(text, shared, wanted ?? { extends: start });
    // After another program has changed the file, the earlier text would lack that program's comments.
    if (earlier.outsideEdits !== outsideEdits) return combined(text, shared, valuesIn(earlier.text));
    const isAsLeft = isDeepStrictEqual(shared, sharedIn(earlier.text));
    return isAsLeft ? earlier.text : combined(earlier.text, shared, valuesIn(earlier.text));
  };

  return {
    chosen,
    textAs,
    /** What the user drew or wrote that a save would now leave out, in words. */
    losses: (): string[] =>
      [...setAside]
        .filter(([start, { work }]) => work.length > 0 && start !== valueAtPath(valuesIn(draft.text), ["extends"]))
        .map(
          ([start, { work }]) =>
            `Save will leave out your ${work.join(", ")}. To keep that, go back to ${STARTS[start]?.label ?? "the first kind with Undo"}.`,
        ),
  };
}
