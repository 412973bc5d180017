// Carries out the page's commands. Each is applied to the draft at once and in order, and the preview then catches up.

import { basename, join, resolve } from "node:path";
import { type EffectName, loadEffect } from "../effects/registry.js";
import { UsageError } from "../errors.js";
import { displayPath, portablePath, stemOf } from "../files/paths.js";
import type { Watcher } from "../files/watch.js";
import { builtinName } from "../pictures/builtin/index.js";
import { type LoadOptions, loadDraft } from "../preset/load.js";
import { mediumOverrides } from "../preset/overrides.js";
import { splitKey } from "../preset/tree.js";
import { overrideChanges, valueAtPath, withConsequences } from "./changes.js";
import type { Draft } from "./draft.js";
import { createExporter, freeOutputs } from "./exporter.js";
import { ModelOffer } from "./model.js";
import { movesOwnWater, photoChanges, startChanger } from "./photos.js";
import { Preview } from "./preview.js";
import type { Change, Command, Receipt, State } from "./protocol.js";
import { storePicture } from "./upload.js";

export interface EditorOptions {
  readonly ffmpeg?: string;
  readonly signal: AbortSignal;
  /** They become unsaved changes. */
  readonly overrides?: LoadOptions;
  onSave?(file: string): void;
  /** Is told when a photo opens as its saved preset. */
  onSidecar?(file: string): void;
}

export function createEditor(
  draft: Draft,
  watcher: Watcher,
  hasModel: boolean,
  options: EditorOptions,
  onState: (state: State) => void,
) {
  const { signal, ffmpeg } = options;
  let serial = 0;

  const load = (more: LoadOptions) =>
    loadDraft(join(draft.folder, basename(draft.path)), draft.text, { ffmpeg, ...more });

  const publish = () => {
    if (!preview.description) return;
    const { needsName, unsaved, canUndo, canRedo, conflicts, path } = draft;
    const name = needsName ? basename(path, ".json") : displayPath(path);
    const file = { name, needsName, unsaved, canUndo, canRedo, conflicts: [...conflicts] };
    const shell = { outputs: freeOutputs(stemOf(path)), isWindows: process.platform === "win32" };
    const work = { playback: player.playback, export: exporter.status(), model: model.state };
    onState({ ...preview.description, ...file, ...work, shell, serial: ++serial });
  };
  const preview = new Preview(draft, watcher, load, publish);
  const { player } = preview;
  const exporter = createExporter(load, ffmpeg, publish);
  const model = new ModelOffer(hasModel, publish);
  const changesForStart = startChanger(draft, signal);

  const edit = (action: () => void) => {
    action();
    preview.revision++;
    preview.refresh();
  };
  const apply = (changes: readonly Change[]) => edit(() => draft.change(changes));

  const change = async (changes: readonly Change[], gesture?: string, merges = false) => {
    if (!preview.description) await preview.idle();
    const { effect, values } = preview.lastValid ?? {};
    const context = { effect: effect && (await loadEffect(effect)), values, merges };
    edit(() => draft.change(withConsequences(draft.text, changes, context), gesture));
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

  /** A new photo that is still untouched starts again with the model. Any other mask that is guessed only changes its method. */
  const fetchModel = async () => {
    if (!(await model.download(signal))) return;
    const { preset, values } = preview.lastValid ?? {};
    const photo = preset && draft.isNew && !draft.canUndo && !preset.video && String(preset.params.image);
    const anew = photo ? await photoChanges(photo, draft, signal) : undefined;
    const method = ["params", "mask", "method"];
    if (anew && !draft.canUndo) apply(anew);
    else await change(valueAtPath(values, method) === "auto" ? [{ path: method, value: "model" }] : []);
  };

  const save = async (name: string | undefined) => {
    const { text } = draft;
    await load({ signal }).catch(() => Promise.reject(new UsageError("mend the errors first")));
    if (text !== draft.text) throw new UsageError("the preset changed while it was checked; save again");
    try {
      draft.save(name);
    } catch (error) {
      preview.refresh();
      throw error;
    }
    options.onSave?.(displayPath(draft.path));
  };

  const receipt = (): Receipt => {
    publish();
    return { serial, revision: preview.revision };
  };

  return {
    frame: player.frame.bind(player),
    exported: exporter.fileOf,
    idle: () => preview.idle(),
    filesChanged(): void {
      for (const cache of Object.values(player.pictures)) cache.clear();
      preview.refresh();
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
    async upload(name: string, bytes: Buffer): Promise<Receipt> {
      if (!preview.description?.takesPicture) throw new UsageError("this effect takes no single picture");
      const path = await storePicture(bytes, name, draft.folder);
      const { preset } = preview.lastValid ?? {};
      const anew = preset && movesOwnWater(preset) && (await photoChanges(path, draft, signal));
      if (anew) apply(anew);
      else await change(await changesFor("image", path));
      return receipt();
    },
    async run(command: Command): Promise<Receipt> {
      if ("changes" in command) await change(command.changes, command.gesture);
      else if ("history" in command) edit(() => draft.undoOrRedo(command.history));
      else if ("start" in command) apply(await changesForStart(command.start));
      else if ("download" in command) fetchModel().catch(() => preview.refresh());
      else if ("keep" in command) edit(() => draft.resolveConflicts(command.keep));
      else if ("save" in command) await save(command.name);
      else if ("shownWidth" in command) {
        const isNew = preview.shownWidth !== command.shownWidth;
        preview.shownWidth = command.shownWidth;
        if (isNew && player.playback?.smooth !== false) preview.refresh();
      } else if (command.export === "cancel") exporter.cancel();
      else exporter.start(command.export);
      return receipt();
    },
    close(): void {
      preview.close();
      exporter.close();
    },
  };
}
