// The changes that stand for more than one value: another picture, another start, and the command line's overrides.

import { lstatSync } from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import type { Effect } from "../effects/effect.js";
import { UsageError } from "../errors.js";
import { portablePath, statOf } from "../files/paths.js";
import { builtinName } from "../pictures/builtin/index.js";
import { type LoadOptions, presetName } from "../preset/load.js";
import { splitKey } from "../preset/tree.js";
import { isObject } from "../preset/written.js";
import { shapeOf } from "../schema/shape.js";
import { Draft } from "./draft.js";
import type { Change, Description, Path } from "./protocol.js";

type ValueAt = (path: Path) => unknown;

/** What the water of a photo can do. The first is where a new preset starts. */
const STARTS: Readonly<Record<string, string>> = {
  "builtin:lake-photo": "Move its lake or sea",
  "builtin:flow": "Make it flow",
  "builtin:lake": "Add a reflection",
  "builtin:ripple-rain": "Let it rain",
  "builtin:underwater": "Put it under water",
};
/** The keys of `params` that all of those take. */
const KEPT_BY_A_START = ["image", "video", "start", "fit", "align", "background", "padding", "mask"];

/** `NAME.EXT` in a folder, or else the first of `NAME-2.EXT`, `NAME-3.EXT` and so on that is free. */
export function freePath(folder: string, name: string, extension: string): string {
  for (let count = 1; ; count++) {
    const path = join(folder, `${name}${count > 1 ? `-${count}` : ""}${extension}`);
    if (!lstatSync(path, { throwIfNoEntry: false })) return path;
  }
}

/** A new preset beside a picture or a video. */
export function draftFor(file: string, kind: "image" | "video"): Draft {
  const folder = dirname(file);
  const size = { width: 800, height: "auto", coordinates: "picture", smooth: true };
  const preset = { extends: Object.keys(STARTS)[0], ...size, params: { [kind]: portablePath(folder, file) } };
  return new Draft(freePath(folder, presetName(file), ".json"), `${JSON.stringify(preset, null, 2)}\n`);
}

export function startsOf(stated: ValueAt): Description["starts"] {
  const chosen = String(stated(["extends"]));
  if (!Object.hasOwn(STARTS, chosen)) return [];
  return Object.entries(STARTS).map(([preset, label]) => ({ preset, label, isChosen: preset === chosen }));
}

export function startChanges(preset: string, stated: ValueAt): Change[] {
  if (!Object.hasOwn(STARTS, preset)) throw new UsageError("there is no such start");
  const params = stated(["params"]);
  const dropped = Object.keys(isObject(params) ? params : {}).filter((key) => !KEPT_BY_A_START.includes(key));
  return [
    { path: ["extends"], value: preset },
    { path: ["keyframes"] },
    ...dropped.map((key) => ({ path: ["params", key] })),
  ];
}

/** `file` is absolute or built in. */
export function mediumChanges(
  kind: "image" | "video",
  file: string,
  effect: Effect,
  folder: string,
  valueAt: ValueAt,
): Change[] {
  const key = kind === "video" ? "video" : effect.pictureKey;
  if (!key || !(key in shapeOf(effect.params).entries))
    throw new UsageError(`this effect takes no ${kind === "video" ? "video" : "single picture"}`);
  const value = builtinName(file) === undefined ? portablePath(folder, file) : file;
  const replacesVideo = kind === "image" && valueAt(["params", "video"]);
  return [{ path: ["params", key], value }, ...(replacesVideo ? [{ path: ["params", "video"], value: false }] : [])];
}

/** Flags are text, but the file should hold numbers and booleans as such, and paths from its own folder. */
function asWritten(value: unknown, folder: string): unknown {
  if (Array.isArray(value)) return value.map((item) => asWritten(item, folder));
  if (isObject(value))
    return Object.fromEntries(
      Object.entries(value).flatMap(([key, item]) => (item === undefined ? [] : [[key, asWritten(item, folder)]])),
    );
  if (typeof value !== "string") return value;
  if (/^(true|false|-?(0|[1-9]\d*)(\.\d+)?)$/.test(value)) return JSON.parse(value);
  return extname(value) && statOf(resolve(value))?.isFile() ? portablePath(folder, resolve(value)) : value;
}

export function overrideChanges({ overrides = {} }: LoadOptions, folder: string): Change[] {
  return Object.entries(overrides).flatMap(([key, value]) => {
    const path = splitKey(key).map((step, depth, all) =>
      /^\d+$/.test(step) && all[depth - 1] !== "textures" ? Number(step) : step,
    );
    return value === undefined ? [] : [{ path, value: asWritten(value, folder) }];
  });
}

/** Adds what must go with some changes: a length takes the place of the other, and an effect's example is stated whole. */
export function withConsequences(
  changes: readonly Change[],
  effect: Effect | undefined,
  stated: ValueAt,
  valueAt: ValueAt,
): Change[] {
  const sets = (...start: string[]) =>
    changes.some(({ path, value }) => value !== undefined && start.every((step, depth) => path[depth] === step));
  const example = Object.keys(effect?.example ?? {});
  const leavesExample =
    example.some((key) => sets("params", key)) && example.every((key) => stated(["params", key]) === undefined);
  return [
    ...(sets("frames") ? [{ path: ["duration"] }] : sets("duration") ? [{ path: ["frames"] }] : []),
    ...(leavesExample
      ? example.map((key) => ({ path: ["params", key], value: valueAt(["params", key]) || undefined }))
      : []),
    ...changes,
  ];
}
