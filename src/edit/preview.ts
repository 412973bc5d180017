// Works out all that follows from a draft's text: its controls, its mask and its frames. Each is told of as it becomes
// ready, and a newer text cancels the work on an older one.

import { basename } from "node:path";
import { setTimeout } from "node:timers/promises";
import { type EffectName, loadEffect } from "../effects/registry.js";
import { formatProblem, throwIfAborted, toFailure } from "../errors.js";
import type { Watcher } from "../files/watch.js";
import { NoModelError } from "../model/file.js";
import { pictureLoader } from "../pictures/load.js";
import { effectNameIn } from "../preset/check-values.js";
import { filesToWatch } from "../preset/files.js";
import { unusedKeys } from "../preset/ignored.js";
import { checkPreset } from "../preset/load.js";
import type { Preset } from "../preset/preset.js";
import { peekAt } from "../preset/read.js";
import { pictureOf } from "../preset/sidecar.js";
import { framebufferSize } from "../preset/size.js";
import { childOf, toValue } from "../preset/tree.js";
import type { Plane } from "../raster/bitmap.js";
import { renderContextFor, type SceneOptions } from "../scene/context.js";
import { type ResolvedLayer, resolveLayers } from "../scene/resolve.js";
import { inEditorsWords } from "./advice.js";
import type { Draft } from "./draft.js";
import { designFor } from "./exporter.js";
import { withoutCovers } from "./falls.js";
import { formFor, valuesOf } from "./form.js";
import { startsOf } from "./kinds.js";
import { MaskThread } from "./mask-thread.js";
import { movingIn, overlayOf } from "./overlay.js";
import { belongsToPhoto } from "./photos.js";
import { atWidth, Player, widthsFor } from "./player.js";
import type { Description, Overlay } from "./protocol.js";
import type { EditorTools } from "./shared.js";
import { explicitIn } from "./text-edit.js";

/** Work waits this long, so that a state can go out or another command come in. */
const YIELD_MS = 15;
/** Changes count as having stopped after this long without one. */
const DEBOUNCE_MS = 450;
/** The mask is shown at no more than this width. */
const MASK_WIDTH = 1920;
const STILL_WIDTH = 800;

const FIGURE_NOTICE =
  "This is a figure. It plays and exports here, but its panels and settings cannot be edited. Change its file in a text editor, and the page follows.";

/** What the page is told of the last draft that had no error. */
export interface ValidDraft {
  readonly effect: EffectName;
  readonly preset: Preset;
  readonly layers: ResolvedLayer[];
  readonly derived: object | undefined;
  readonly values: unknown;
  readonly overlay: Overlay;
  readonly moving: Plane | undefined;
  readonly side: number;
}

/** Whether the last layers still serve to work out a preset's values, so that those need not wait for its mask. */
function differsOnlyInStrokes(preset: Preset, last: ValidDraft): boolean {
  const { defaults } = last.layers[0];
  const rest = ({ params: { mask, arrows, ...params }, post, width, height, design, coordinates }: Preset) =>
    JSON.stringify([params, post, width, height, design, coordinates]);
  return !("mask" in defaults || "arrows" in defaults) && rest(preset) === rest(last.preset);
}

export class Preview {
  readonly player = new Player();
  lastValid: ValidDraft | undefined;
  description: Description | undefined;
  /** The number of changes so far. */
  revision = 0;
  /** The width at which the page shows the frames. */
  shownWidth: number | undefined;
  #design: string | undefined;
  readonly #masks = new MaskThread();
  #work = { stop: new AbortController(), done: Promise.resolve() };
  readonly #draft: Draft;
  readonly #watcher: Watcher;
  readonly #tools: EditorTools;
  readonly #onChange: () => void;

  constructor(draft: Draft, watcher: Watcher, tools: EditorTools, onChange: () => void) {
    this.#draft = draft;
    this.#watcher = watcher;
    this.#tools = tools;
    this.#onChange = onChange;
  }

  refresh(): void {
    this.#work.stop.abort();
    const stop = new AbortController();
    const done = this.#redraw(stop.signal).catch(async (error: unknown) => {
      if (stop.signal.aborted) return;
      this.#watcher.trackBlamed(error);
      const failure = toFailure(error);
      const problems =
        error instanceof NoModelError
          ? [{ message: "This preset needs the model. Press Download the model." }]
          : failure.problems?.map((one) => (one.key ? one : { message: formatProblem(one) }));
      if (!this.player.playback) await this.#showPicture(stop.signal).catch(() => {});
      await this.#describe(stop.signal, [], problems ?? [failure]);
    });
    this.#work = { stop, done };
  }

  showAt(width: number): void {
    const isNew = this.shownWidth !== width;
    this.shownWidth = width;
    if (isNew && this.player.playback?.smooth !== false) this.refresh();
  }

  /** Resolves when no work is left. */
  async idle(): Promise<void> {
    for (let awaited: unknown; awaited !== this.#work.done; await awaited) awaited = this.#work.done;
  }

  close(): void {
    this.#work.stop.abort();
    this.#masks.close();
    this.player.close();
  }

  /** The warnings of the last frames stand until there are new ones, so that the page does not flicker. */
  async #describe(
    signal: AbortSignal,
    warnings = this.description?.warnings ?? [],
    problems: Description["problems"] = [],
  ): Promise<void> {
    const explicit = explicitIn(this.#draft.text);
    // A preset with errors has no checked values, but its tree still has its effect and what it inherits.
    const tree = peekAt(this.#draft.placedPath, this.#draft.text);
    const effect = childOf(tree, "panels") ? undefined : ((tree && effectNameIn(tree)) ?? this.lastValid?.effect);
    if (effect !== this.lastValid?.effect) this.lastValid = undefined;
    const loaded = effect && (await loadEffect(effect));
    const showsExplicit = (key: string) => key.endsWith("keyframes") || (problems.length > 0 && key !== "params");
    const { preset, overlay, side = 320 } = this.lastValid ?? {};
    const values = withoutCovers(this.lastValid?.values ?? (tree && toValue(tree)));
    const unused = new Map(loaded && preset ? unusedKeys(preset.params, loaded) : []);
    const controls = effect ? await formFor(effect, values, { explicit, showsExplicit, unused, side }) : [];
    if (signal.aborted) return;
    const [takesPicture, starts, { revision }] = [loaded?.pictureKey !== undefined, startsOf(explicit), this];
    const isOfPhoto = tree !== undefined && belongsToPhoto(effect, tree, this.#draft.placedPath, starts.length > 0);
    const missing = problems.find(({ key }) => key === `params.${loaded?.pictureKey}`)?.missingFile;
    const picture = { takesPicture, isOfPhoto, missingPicture: missing && basename(missing) };
    this.description = {
      revision,
      effect,
      controls,
      values,
      overlay,
      design: this.#design,
      ...picture,
      starts,
      problems,
      warnings,
    };
    this.#onChange();
  }

  /** Until a preset with errors has frames of its own, its picture is shown as it is. */
  async #showPicture(signal: AbortSignal): Promise<void> {
    const tree = peekAt(this.#draft.placedPath, this.#draft.text);
    const image = (tree && pictureOf(tree)) ?? this.#draft.photo;
    if (!image) return;
    const still = { effect: "underwater", width: STILL_WIDTH, height: "auto", frames: 1, smooth: true };
    await this.player.open(
      await checkPreset({ ...still, params: { amplitudeX: 0, amplitudeY: 0 } }, { image }),
      signal,
      {},
    );
  }

  async #redraw(signal: AbortSignal): Promise<void> {
    const [{ player }, { folder }, { ffmpeg, memo }] = [this, this.#draft, this.#tools];
    const warnings = new Set<string>();
    const warn = (message: string) => void warnings.add(message);
    await setTimeout(YIELD_MS, undefined, { signal });
    this.#draft.reread(warn);
    const preset = await this.#draft.load({ signal, ffmpeg });
    this.#watcher.track(filesToWatch(preset));
    const pictures = pictureLoader(warn, player.pictures);
    const design = await designFor(preset, pictures);
    this.#design = design && `${design.width}x${design.height}`;
    if (preset.panels) {
      this.lastValid = undefined;
      await player.open(preset, signal, { signal, memo, onWarning: warn, wordsFor: inEditorsWords });
      return this.#describe(signal, [FIGURE_NOTICE, ...warnings]);
    }
    const fullSize = await framebufferSize(preset, await loadEffect(preset.effect), pictures);
    const last = this.lastValid;
    if (last?.effect === preset.effect && differsOnlyInStrokes(preset, last)) {
      const values = await valuesOf(preset, last.layers, folder, last.derived);
      throwIfAborted(signal);
      this.lastValid = { ...last, values };
      await this.#describe(signal);
    }

    const widths = widthsFor(preset, fullSize, this.shownWidth);
    const forMask = atWidth(preset, fullSize, Math.min(MASK_WIDTH, widths[widths.length - 1]));
    const scene: SceneOptions = {
      ...{ signal, memo, onWarning: warn, wordsFor: inEditorsWords },
      searchWater: (search) => this.#masks.search(search, memo, signal),
    };
    const context = await renderContextFor(forMask, scene, warn, player.pictures);
    const layers = await resolveLayers(forMask, context);
    const derived = await (await loadEffect(preset.effect)).derived?.(layers[0].motion.params, context);
    const values = await valuesOf(preset, layers, folder, derived);
    const moving = await movingIn(layers, context);
    const overlay = await overlayOf(preset, layers[0], moving, context);
    throwIfAborted(signal);
    const side = Math.max(context.width, context.height) / context.design.zoom;
    this.lastValid = { effect: preset.effect, preset, layers, derived, values, overlay, moving, side };
    await this.#describe(signal);

    for (const [index, width] of widths.entries()) {
      await setTimeout(index === 0 ? YIELD_MS : DEBOUNCE_MS, undefined, { signal });
      await player.open(atWidth(preset, fullSize, width), signal, scene, {
        fullSize,
        isLowRes: index < widths.length - 1,
      });
      await this.#describe(signal, [...warnings]);
    }
  }
}
