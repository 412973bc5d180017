// Keeps a draft, its controls and its frames in step, whichever side changes it. A command is applied at once and in
// order. What follows from it, which may be slow to draw, is published as it becomes ready.

import { basename, join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { EFFECT_NAMES, type EffectName, loadEffect } from "../effects/registry.js";
import { formatProblem, throwIfAborted, toFailure, UsageError } from "../errors.js";
import { displayPath, portablePath } from "../files/paths.js";
import type { Watcher } from "../files/watch.js";
import { builtinName } from "../pictures/builtin/index.js";
import { pictureLoader } from "../pictures/load.js";
import { type LoadOptions, loadDraft, presetName } from "../preset/load.js";
import { mediumOverrides } from "../preset/overrides.js";
import { filesToWatch, type Preset } from "../preset/preset.js";
import { framebufferSize } from "../preset/size.js";
import { splitKey } from "../preset/tree.js";
import { stageFor } from "../scene/open.js";
import { type SettledLayer, settle } from "../scene/settle.js";
import { findName } from "../text/names.js";
import { inEditorsWords } from "../water/advice.js";
import type { Stage } from "../water/stage.js";
import { overrideChanges, startChanges, startsOf, valueAt, withConsequences } from "./changes.js";
import type { Draft } from "./draft.js";
import { createExporter, freeOutputs } from "./exporter.js";
import { formFor, valuesOf } from "./form.js";
import { MaskThread } from "./mask-thread.js";
import { overlayOf } from "./overlay.js";
import { atWidth, Player, widthsFor } from "./player.js";
import type { Change, Command, Description, Overlay, Receipt, State } from "./protocol.js";
import { statedIn } from "./text-edit.js";
import { storePicture } from "./upload.js";

/** Work waits this long, so that a state can go out or another command come in. */
const YIELD_MS = 15;
/** Changes count as having stopped after this long without one. */
const DEBOUNCE_MS = 450;
/** The mask is shown at no more than this width. */
const MASK_WIDTH = 1280;

export interface EditorOptions {
  readonly ffmpeg?: string;
  readonly signal: AbortSignal;
  /** They become unsaved changes. */
  readonly overrides?: LoadOptions;
  onSave?(file: string): void;
}

/** What the page is told of the last draft that had no error. */
interface ValidDraft {
  readonly effect: EffectName;
  readonly preset: Preset;
  readonly layers: SettledLayer[];
  readonly values: unknown;
  readonly overlay: Overlay;
  readonly side: number;
}

/** Whether the last layers still serve to work out a preset's values, so that those need not wait for its mask. */
function differsOnlyInStrokes(preset: Preset, last: ValidDraft): boolean {
  const { defaults } = last.layers[0];
  const rest = ({ params: { mask, arrows, ...params }, post, width, height, design, coordinates }: Preset) =>
    JSON.stringify([params, post, width, height, design, coordinates]);
  return !("mask" in defaults || "arrows" in defaults) && rest(preset) === rest(last.preset);
}

export function createEditor(draft: Draft, watcher: Watcher, options: EditorOptions, onState: (state: State) => void) {
  const player = new Player();
  const masks = new MaskThread();
  let work = new AbortController();
  let refreshed = Promise.resolve();
  let lastValid: ValidDraft | undefined;
  let description: Description | undefined;
  let shownWidth: number | undefined;
  let serial = 0;
  let revision = 0;

  const check = (more: LoadOptions) =>
    loadDraft(join(draft.folder, basename(draft.path)), draft.text, { ffmpeg: options.ffmpeg, ...more });

  const publish = () => {
    if (!description) return;
    const { needsName, unsaved, canUndo, canRedo, conflicts, path } = draft;
    const name = needsName ? basename(path, ".json") : displayPath(path);
    const file = { name, needsName, unsaved, canUndo, canRedo, conflicts: [...conflicts] };
    const shell = { outputs: freeOutputs(presetName(path)), isWindows: process.platform === "win32" };
    onState({ ...description, ...file, shell, serial: ++serial, playback: player.playback, export: exporter.status() });
  };
  const exporter = createExporter(check, options.ffmpeg, publish);

  const describe = async (problems: State["problems"], warnings: readonly string[], signal: AbortSignal) => {
    const stated = statedIn(draft.text);
    const named = stated(["effect"]);
    const effect = findName(typeof named === "string" ? named : "", EFFECT_NAMES) ?? lastValid?.effect;
    if (effect !== lastValid?.effect) lastValid = undefined;
    const showsStated = (key: string) => key.endsWith("keyframes") || (problems.length > 0 && key !== "params");
    const { values, overlay, side = 320 } = lastValid ?? {};
    const controls = effect ? await formFor(effect, values, { stated, showsStated, side }) : [];
    const takesPicture = effect !== undefined && (await loadEffect(effect)).pictureKey !== undefined;
    if (signal.aborted) return;
    description = {
      revision,
      effect,
      controls,
      values,
      overlay,
      takesPicture,
      starts: startsOf(stated),
      problems,
      warnings,
    };
    publish();
  };

  /** Checks the draft, and publishes its values, its mask, a draft of its frames and the frames, each when ready. */
  const redraw = async (signal: AbortSignal) => {
    const warnings = new Set<string>();
    const warn = (message: string) => void warnings.add(inEditorsWords(message));
    await setTimeout(YIELD_MS, undefined, { signal });
    draft.reread(warn);
    const preset = await check({ signal });
    watcher.track(filesToWatch(preset));
    const effect = await loadEffect(preset.effect);
    const own = await framebufferSize(preset, effect, pictureLoader(warn, player.pictures));
    if (lastValid?.effect === preset.effect && differsOnlyInStrokes(preset, lastValid)) {
      const early = { ...lastValid, values: await valuesOf(preset, lastValid.layers, draft.folder) };
      throwIfAborted(signal);
      lastValid = early;
      await describe([], description?.warnings ?? [], signal);
    }
    const widths = widthsFor(preset, own, shownWidth);
    const forMask = atWidth(preset, own, Math.min(MASK_WIDTH, widths[widths.length - 1]));
    const stage: Stage = {
      ...(await stageFor(forMask, { signal }, warn, player.pictures)),
      searchWater: (search) => masks.search(search, signal),
    };
    const layers = await settle(forMask, stage);
    const [values, overlay] = [await valuesOf(preset, layers, draft.folder), await overlayOf(preset, layers[0], stage)];
    throwIfAborted(signal);
    lastValid = {
      effect: preset.effect,
      preset,
      layers,
      values,
      overlay,
      side: Math.max(stage.width, stage.height) / stage.design.zoom,
    };
    // The warnings of the last frames stand until there are new ones, so that the page does not jump.
    await describe([], description?.warnings ?? [], signal);
    for (const [index, width] of widths.entries()) {
      await setTimeout(index === 0 ? YIELD_MS : DEBOUNCE_MS, undefined, { signal });
      await player.open(atWidth(preset, own, width), own, index < widths.length - 1, signal, warn);
      await describe([], [...warnings], signal);
    }
  };

  /** A newer call cancels this one. */
  const refresh = () => {
    work.abort();
    work = new AbortController();
    const { signal } = work;
    refreshed = redraw(signal).catch(async (error: unknown) => {
      if (signal.aborted) return;
      watcher.trackBlamed(error);
      const failure = toFailure(error);
      await describe(
        failure.problems?.map((one) => (one.key ? one : { message: formatProblem(one) })) ?? [failure],
        [],
        signal,
      );
    });
  };

  const settled = async () => {
    for (let awaited: unknown; awaited !== refreshed; await awaited) awaited = refreshed;
  };

  const edit = (action: () => void) => {
    action();
    revision++;
    refresh();
  };

  const change = async (changes: readonly Change[], gesture?: string, merges = false) => {
    if (!description) await settled();
    const effect = lastValid && (await loadEffect(lastValid.effect));
    const context = { effect, values: lastValid?.values, merges };
    edit(() => draft.change(withConsequences(draft.text, changes, context), gesture));
  };

  const changesFor = async (kind: "image" | "video", file: string) => {
    const name = description?.effect as EffectName | undefined;
    if (!name) throw new UsageError("the preset names no effect");
    const value = builtinName(file) === undefined ? portablePath(draft.folder, resolve(file)) : file;
    const overrides = mediumOverrides(kind, value, name, await loadEffect(name));
    if (typeof overrides === "string") throw new UsageError(overrides);
    // The file need not say that it has no video.
    const hasVideo = valueAt(lastValid?.values, ["params", "video"]);
    return overrides.flatMap(([key, value]) => (value || hasVideo ? [{ path: splitKey(key), value }] : []));
  };

  const save = async (name: string | undefined) => {
    const { text } = draft;
    await check({ signal: options.signal }).catch(() => Promise.reject(new UsageError("mend the errors first")));
    if (text !== draft.text) throw new UsageError("the preset changed while it was checked; save again");
    try {
      draft.save(name);
    } catch (error) {
      refresh();
      throw error;
    }
    options.onSave?.(displayPath(draft.path));
  };

  const receipt = (): Receipt => {
    publish();
    return { serial, revision };
  };

  return {
    frame: player.frame.bind(player),
    exported: exporter.fileOf,
    settled,
    filesChanged(): void {
      for (const memo of Object.values(player.pictures)) memo.clear();
      refresh();
    },
    /** Lays the command line's overrides over the draft, once its values are known. */
    async override({ image, video, ...others }: LoadOptions): Promise<void> {
      const changes = overrideChanges(others, draft.folder);
      const file = image ?? video;
      if (changes.length === 0 && file === undefined) return;
      await settled();
      if (file !== undefined) changes.push(...(await changesFor(image ? "image" : "video", file)));
      await change(changes, undefined, true);
    },
    async upload(name: string, bytes: Buffer): Promise<Receipt> {
      if (!description?.takesPicture) throw new UsageError("this effect takes no single picture");
      await change(await changesFor("image", await storePicture(bytes, name, draft.folder)));
      return receipt();
    },
    async run(command: Command): Promise<Receipt> {
      if ("changes" in command) await change(command.changes, command.gesture);
      else if ("history" in command) edit(() => draft.undoOrRedo(command.history));
      else if ("start" in command) edit(() => draft.change(startChanges(command.start, statedIn(draft.text))));
      else if ("keep" in command) edit(() => draft.resolveConflicts(command.keep));
      else if ("save" in command) await save(command.name);
      else if ("shownWidth" in command) {
        const isNew = shownWidth !== command.shownWidth;
        shownWidth = command.shownWidth;
        if (isNew && player.playback?.smooth !== false) refresh();
      } else if (command.export === "cancel") exporter.cancel();
      else exporter.start(command.export);
      return receipt();
    },
    close(): void {
      work.abort();
      exporter.close();
      masks.close();
      player.close();
    },
  };
}
