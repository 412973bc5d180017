// Renders the draft to a temporary file, for the page to download.

import { mkdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadEffect } from "../effects/registry.js";
import { FORMAT_NAMES } from "../encode/formats.js";
import { reasonOf, UsageError } from "../errors.js";
import { type Staging, stageIn } from "../files/output/staging.js";
import { showAs } from "../files/paths.js";
import { stampOf } from "../files/watch.js";
import { type Pictures, pictureLoader } from "../pictures/load.js";
import { parseSizes } from "../preset/flag-values.js";
import { type LoadOptions, loadDraft } from "../preset/load.js";
import type { Preset } from "../preset/preset.js";
import { framebufferSize, parseSize } from "../preset/size.js";
import type { Size } from "../raster/bitmap.js";
import { renderTargets } from "../render/render.js";
import { chooseTargets } from "../render/targets.js";
import { formatBytes } from "../text/numbers.js";
import { inEditorsWords } from "./advice.js";
import { freePath } from "./changes.js";
import type { Draft } from "./draft.js";
import type { ExportRequest, ExportStatus } from "./protocol.js";
import type { EditorTools } from "./shared.js";

/** Progress is told in steps of this size. */
const PROGRESS_STEP = 0.02;

/** The design that keeps the scene as it is shown at any size, unless the preset is sure to keep its own. */
export async function designFor(preset: Preset, pictures: Pictures): Promise<Size | undefined> {
  const { design, coordinates, stated } = preset;
  if (design?.width !== undefined && (coordinates === "picture" || stated?.includes("design.width"))) return undefined;
  const size = await framebufferSize(preset, await loadEffect(preset.effect), pictures);
  return { width: design?.width ?? size.width, height: design?.height ?? size.height };
}

/** The same as the flags `--size` and `--max-size` give. */
function overridesFor({ format, size, maxSize }: ExportRequest): LoadOptions["overrides"] {
  if (format === "png" || !FORMAT_NAMES.some((name) => name === format))
    throw new UsageError("there is no such format");
  const sides = size === "" ? [] : parseSize(size);
  if (!sides) throw new UsageError("give a size such as 640x400 or 640xauto");
  return { width: sides[0], height: sides[1], maxSize: maxSize ? parseSizes(maxSize) : undefined };
}

/** For each format, a name in the working directory that no file has, so that the command shown replaces nothing. */
export function freeOutputs(name: string): Record<string, string> {
  return Object.fromEntries(FORMAT_NAMES.map((format) => [format, freePath(".", name, `.${format}`)]));
}

export function createExporter(draft: Draft, { ffmpeg, memo }: EditorTools, onChange: () => void) {
  let status: Omit<ExportStatus, "isCurrent"> | undefined;
  let madeFrom = { text: "", stamps: [] as [path: string, stamp: string][] };
  let work = new AbortController();
  let finished: { readonly folder: Staging; readonly path: string } | undefined;

  const isCurrent = () =>
    madeFrom.text === draft.text && madeFrom.stamps.every(([path, stamp]) => stampOf(path) === stamp);

  const run = async (request: ExportRequest, stem: string, id: number, signal: AbortSignal) => {
    const tell = (stage: ExportStatus["stage"], progress: number, messages: readonly string[] = []) => {
      if (status?.id !== id) return;
      status = { id, request, stage, progress, messages, wasOvertaken: stage === "done" && !isCurrent() };
      onChange();
    };
    let folder: Staging | undefined;
    try {
      const { placedPath, text } = draft;
      const load = (overrides: LoadOptions["overrides"]) =>
        loadDraft(placedPath, text, { overrides, overridesLabel: "export", ffmpeg, signal });
      const design = request.size
        ? await designFor(
            await load({}),
            pictureLoader(() => {}),
          )
        : undefined;
      const preset = await load({ ...overridesFor(request), design });
      madeFrom.stamps = [...preset.sources.slice(1), ...preset.inputs].map((path) => [path, stampOf(path)]);
      folder = stageIn(tmpdir());
      mkdirSync(folder.path, { mode: 0o700 });
      const name = freeOutputs(stem)[request.format];
      const path = join(folder.path, name);
      showAs(path, name);
      const { outputs, warnings } = await renderTargets(preset, chooseTargets(preset, { output: path }), {
        ...{ ffmpeg, signal, memo, wordsFor: inEditorsWords },
        onProgress({ stage, done, total }) {
          if (stage !== status?.stage || Math.abs(done / total - status.progress) >= PROGRESS_STEP)
            tell(stage, done / total);
        },
      });
      finished = { folder, path };
      tell("done", 1, [
        `${name}: ${formatBytes(outputs[0].bytes)}, ${outputs[0].width}x${outputs[0].height}`,
        ...warnings,
      ]);
    } catch (error) {
      folder?.remove();
      tell(signal.aborted ? "cancelled" : "failed", 0, [signal.aborted ? "Cancelled." : reasonOf(error)]);
    }
  };

  const close = () => {
    work.abort();
    finished?.folder.remove();
    finished = undefined;
  };

  return {
    status: (): ExportStatus | undefined => status && { ...status, isCurrent: isCurrent() },
    fileOf: (id: number) => (id === status?.id ? finished?.path : undefined),
    /** It takes the place of any export before it. `stem` names its file. */
    start(request: ExportRequest, stem: string): void {
      close();
      work = new AbortController();
      madeFrom = { text: draft.text, stamps: [] };
      status = { id: (status?.id ?? 0) + 1, request, stage: "rendering", progress: 0, messages: [] };
      void run(request, stem, status.id, work.signal);
    },
    cancel: () => work.abort(),
    close,
  };
}
