// Keeps a draft, its controls and its frames in step, whichever side changes it.

import { basename, join } from "node:path";
import { EFFECT_NAMES, type EffectName } from "../effects/registry.js";
import { formatProblem, toFailure, UsageError } from "../errors.js";
import { displayPath } from "../files/paths.js";
import type { Watcher } from "../files/watch.js";
import { loadDraft } from "../preset/load.js";
import { filesToWatch } from "../preset/preset.js";
import { findName } from "../text/names.js";
import type { Draft } from "./draft.js";
import { formFor, valuesOf } from "./form.js";
import { Player } from "./player.js";
import type { Command, Path, State } from "./protocol.js";
import { statedIn } from "./text-edit.js";

export interface EditorOptions {
  readonly ffmpeg?: string;
  readonly signal: AbortSignal;
  onSave?(file: string): void;
}

export function createEditor(draft: Draft, watcher: Watcher, options: EditorOptions, publish: (state: State) => void) {
  const player = new Player();
  let work = new AbortController();
  let lastValid: { effect: EffectName; values: unknown; side: number } | undefined;

  const check = (signal?: AbortSignal) =>
    loadDraft(join(draft.folder, basename(draft.path)), draft.text, { ffmpeg: options.ffmpeg, signal });

  /** Checks the draft and opens its frames. A newer call cancels this one. */
  const refresh = async () => {
    work.abort();
    work = new AbortController();
    const { signal } = work;
    const warnings: string[] = [];
    let problems: State["problems"] = [];
    try {
      draft.reread((message) => warnings.push(message));
      const preset = await check(signal);
      watcher.track(filesToWatch(preset));
      const playback = await player.open(preset, signal, (message) => warnings.push(message));
      const side = Math.max(playback.width, playback.height) / playback.design.down;
      const values = await valuesOf(preset, playback, draft.folder);
      if (!signal.aborted) lastValid = { effect: preset.effect, values, side };
    } catch (error) {
      watcher.trackBlamed(error);
      const failure = toFailure(error);
      problems = failure.problems?.map((one) => (one.key ? one : { message: formatProblem(one) })) ?? [failure];
    }
    const stated = statedIn(draft.text);
    const named = stated(["effect"]);
    const effect = findName(typeof named === "string" ? named : "", EFFECT_NAMES) ?? lastValid?.effect;
    if (effect !== lastValid?.effect) lastValid = undefined;
    const showsStated = (key: string) => key.endsWith("keyframes") || (problems.length > 0 && key !== "params");
    const controls = effect
      ? await formFor(effect, lastValid?.values, { stated, showsStated, side: lastValid?.side ?? 320 })
      : [];
    if (signal.aborted) return;
    const { needsName, unsaved, conflicts } = draft;
    publish({
      ...{ needsName, unsaved, effect, controls, problems, warnings },
      name: needsName ? basename(draft.path, ".json") : displayPath(draft.path),
      conflicts: [...conflicts],
      values: lastValid?.values,
      playback: player.playback,
    });
  };

  const valueAt = (path: Path) =>
    path.reduce((value, step) => (value as Record<string, unknown>)?.[step], lastValid?.values);

  const save = async (name: string | undefined) => {
    const { text } = draft;
    await check(options.signal).catch(() => Promise.reject(new UsageError("mend the errors first")));
    if (text !== draft.text) throw new UsageError("the preset changed while it was checked; save again");
    draft.save(name);
    options.onSave?.(displayPath(draft.path));
  };

  return {
    frame: player.frame.bind(player),
    async filesChanged(): Promise<void> {
      for (const memo of Object.values(player.pictures)) memo.clear();
      await refresh();
    },
    async run(command: Command): Promise<void> {
      try {
        if ("changes" in command) for (const change of command.changes) draft.change(change, valueAt);
        else if ("keep" in command) draft.resolveConflicts(command.keep);
        else await save(command.name);
      } finally {
        await refresh();
      }
    },
    close(): void {
      work.abort();
      player.close();
    },
  };
}
