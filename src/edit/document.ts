// A document is one preset with its picture, its file and its undo history. It carries out the page's commands. Each is
// applied to the draft at once and in order, and the preview then catches up.

import { basename, resolve } from "node:path";
import { type EffectName, loadEffect } from "../effects/registry.js";
import { UsageError } from "../errors.js";
import { displayPath, portablePath, stemOf } from "../files/paths.js";
import { createWatcher } from "../files/watch.js";
import { builtinName } from "../pictures/builtin/index.js";
import type { LoadOptions } from "../preset/load.js";
import { mediumOverrides } from "../preset/overrides.js";
import { joinKey, splitKey } from "../preset/tree.js";
import { valueAtPath } from "../preset/written.js";
import { inlineJson } from "../text/json.js";
import { differences, freePath, overrideChanges, withConsequences } from "./changes.js";
import type { Draft } from "./draft.js";
import { createExporter, freeOutputs } from "./exporter.js";
import { changesForFalls, listAt } from "./falls.js";
import { createKinds } from "./kinds.js";
import { addedAt, arrowsAfter, horizonFor } from "./marks.js";
import type { Conflict } from "./merge.js";
import { draftFor } from "./photos.js";
import { Preview } from "./preview.js";
import type { Change, DocumentCommand, DocumentState } from "./protocol.js";
import { saveNote } from "./save-note.js";
import type { EditorTools } from "./shared.js";
import { valuesIn, withChange } from "./text-edit.js";

export interface DocumentOptions extends EditorTools {
  onSave?(file: string): void;
}

/** The marks of a mask, which mean nothing on another picture. The first is a polygon. */
const MASK_MARKS = [[], ["water"], ["land"], ["within"]].map((key) => ["params", "mask", ...key]);

const keyOf = ({ path }: Conflict) => path.reduce<string>(joinKey, "");

function inWords(conflict: Conflict): string {
  const [page, file] = [conflict.page, conflict.file].map((value) =>
    value === undefined ? "removed" : inlineJson(value),
  );
  return `${keyOf(conflict)} is ${page} here, and ${file} in the file.`;
}

export function openDocument(draft: Draft, options: DocumentOptions, onChange: () => void) {
  const { ffmpeg, onSave } = options;
  const closing = new AbortController();
  const { signal } = closing;
  const watcher = createWatcher(draft.path);
  const preview = new Preview(draft, watcher, options, onChange);
  const exporter = createExporter(draft, options, onChange);
  const kinds = createKinds(draft, options);
  /** What the last edit did that the user may not expect. */
  let notice: string | undefined;

  /** What has been typed for Save As. */
  let newName = "";
  const plannedPath = () => {
    if (newName) return draft.pathFor(newName);
    return draft.needsName || draft.isNameTaken
      ? freePath(draft.folder, `my-${stemOf(draft.path)}`, ".json")
      : draft.path;
  };
  const outputStem = () => stemOf(draft.unsaved ? plannedPath() : draft.path);

  const follow = async () => {
    for (;;) {
      preview.refresh();
      await watcher.changed(signal);
      notice = undefined;
      for (const cache of Object.values(preview.player.pictures)) cache.clear();
    }
  };
  follow().catch(() => {});

  const edit = (action: () => void, says?: string) => {
    action();
    notice = says;
    preview.revision++;
    preview.refresh();
  };
  const rewrite = (text: string) =>
    edit(() => draft.change(differences(valuesIn(draft.text), valuesIn(text)), undefined, text));

  const undoOrRedo = (way: "undo" | "redo") => {
    const kept = draft.undoOrRedo(way).map(keyOf);
    edit(() => {}, kept.length > 0 ? `Your own edit of ${kept.join(", ")} in the file has been kept.` : undefined);
  };

  const change = async (wanted: readonly Change[], gesture?: string, merges = false, says?: string) => {
    const { effect, values } = preview.lastValid ?? {};
    const context = { effect: effect && (await loadEffect(effect)), values, merges };
    const isArrow = !merges && gesture === undefined && wanted.some(({ path }) => path.join() === "params,arrows");
    const chosen = isArrow ? await kinds.chosen("builtin:river") : undefined;

    const changes = withConsequences(draft.text, wanted, context);
    const [before, after] = [draft.text, changes.reduce(withChange, draft.text)].map(valuesIn);
    const valid = merges ? undefined : preview.lastValid;
    const [arrow, ...more] = isArrow ? addedAt(["params", "arrows"], before, after) : [];
    const arrows = valid && arrow && more.length === 0 ? arrowsAfter(arrow, after, chosen, valid) : [];
    const horizon = valid ? horizonFor(addedAt(["params", "mask", "water"], before, after), valid) : [];
    const message =
      arrows.length > 0
        ? "Your arrow has replaced the others on that water. Undo takes that back."
        : horizon.length > 0
          ? "The horizon has been raised above that water. Undo takes that back."
          : says;
    edit(() => draft.change([...changes, ...changesForFalls(before, after), ...arrows, ...horizon], gesture), message);
  };

  const changesFor = async (kind: "image" | "video", file: string) => {
    const name = preview.description?.effect as EffectName | undefined;
    if (!name) throw new UsageError("the preset names no effect");
    const value = builtinName(file) === undefined ? portablePath(draft.folder, resolve(file)) : file;
    const overrides = mediumOverrides(kind, value, name, await loadEffect(name));
    if (typeof overrides === "string") throw new UsageError(overrides);
    // The file need not say that it has no video.
    const hasVideo = valueAtPath(preview.lastValid?.values, ["params", "video"]);
    return overrides.flatMap(([key, value]) => (value || hasVideo ? [{ path: splitKey(key), value }] : []));
  };

  const save = async (name: string | undefined) => {
    const { text } = draft;
    await draft.load({ ffmpeg, signal }).catch(() => Promise.reject(new UsageError("mend the errors first")));
    if (text !== draft.text) throw new UsageError("the preset changed while it was checked; save again");
    try {
      draft.save(name);
      newName = "";
    } finally {
      watcher.track([draft.path]);
      preview.refresh();
    }
    onSave?.(displayPath(draft.path));
  };

  const isDry = async () => {
    await preview.idle();
    return preview.lastValid?.moving?.bytes.some(Boolean) === false;
  };

  return {
    draft,
    preview,
    exporter,
    state(): DocumentState | undefined {
      const { needsName, isNameTaken, unsaved, hasWork, canUndo, canRedo, conflicts, path } = draft;
      const name = needsName ? basename(path, ".json") : displayPath(path);
      const file = {
        ...{ name, needsName, isNameTaken, unsaved, hasWork, canUndo, canRedo },
        plannedName: displayPath(plannedPath()),
        conflicts: conflicts.map(keyOf),
        conflictText: conflicts.map(inWords).join(" "),
      };
      const shell = { outputs: freeOutputs(outputStem()), isWindows: process.platform === "win32" };
      const losses = [...(unsaved ? kinds.losses() : []), saveNote(draft, newName) ?? []].flat();
      const work = { playback: preview.player.playback, export: exporter.status() };
      return preview.description && { ...preview.description, ...file, ...work, shell, notice, losses };
    },
    /** Lays the command line's overrides over the draft, once its values are known. */
    async override({ image, video, ...others }: LoadOptions): Promise<void> {
      const changes = overrideChanges(others, draft.folder);
      const file = image ?? video;
      if (changes.length === 0 && file === undefined) return;
      await preview.idle();
      if (file !== undefined) changes.push(...(await changesFor(image ? "image" : "video", file)));
      await change(changes, undefined, true);
    },
    /** The marks of the mask stay only if this is the same picture, found again. */
    async usePicture(path: string, isSame: boolean): Promise<void> {
      const marks = MASK_MARKS.filter((marks) => !isSame && listAt(valuesIn(draft.text), marks).length > 0);
      const says =
        marks.length > 0 ? "What you drew on the last picture has been removed. Undo takes that back." : undefined;
      await change([...(await changesFor("image", path)), ...marks.map((path) => ({ path }))], undefined, false, says);
    },
    /** A new photo that is still untouched starts again with the model. Any other mask that is guessed only changes its method. */
    async useModel(): Promise<void> {
      const { preset, values } = preview.lastValid ?? {};
      const isUntouched = () => draft.isNew && !draft.canUndo;
      const anew =
        preset && !preset.video && isUntouched()
          ? await draftFor(String(preset.params.image), "image", options)
          : undefined;
      const method = ["params", "mask", "method"];
      if (anew?.isNew && isUntouched()) rewrite(anew.text);
      else await change(valueAtPath(values, method) === "auto" ? [{ path: method, value: "model" }] : []);
    },
    async run(command: DocumentCommand): Promise<void> {
      if (!preview.description) await preview.idle();
      if ("changes" in command) await change(command.changes, command.gesture);
      else if ("history" in command) undoOrRedo(command.history);
      else if ("newName" in command) newName = command.newName;
      else if ("start" in command) rewrite(await kinds.textAs(command.start, isDry));
      else if ("keep" in command) edit(() => draft.resolveConflicts(command.keep));
      else if ("save" in command) await save(command.name);
      else if (command.export === "cancel") exporter.cancel();
      else exporter.start(command.export, outputStem());
    },
    close(): void {
      closing.abort();
      preview.close();
      exporter.close();
    },
  };
}
