import { displayPath } from "../../files/paths.js";
import type { Watcher } from "../../files/watch.js";
import { type Output, type Preset, type RenderOptions, render, UsageError } from "../../index.js";
import { filesRead, filesToWatch } from "../../preset/files.js";
import { planTargets } from "../../render/render.js";
import { chooseTargets, STANDARD_OUTPUT } from "../../render/targets.js";
import { formatBytes, formatNumber, plural } from "../../text/numbers.js";
import { type Context, EXIT } from "../context.js";
import { type PresetFlags, presetSource, refusePipes } from "../preset-source.js";
import { progressBar } from "../progress.js";

interface Flags extends PresetFlags {
  readonly output?: string[];
  readonly format?: string;
  readonly frame?: readonly [first: number, last?: number];
  readonly clean?: boolean;
  readonly watch?: boolean;
}

function factsOf({ bytes, width, height, frames, seconds }: Output): string {
  return `${formatBytes(bytes)}, ${width}x${height}, ${plural(frames, "frame")}, ${formatNumber(seconds)} s`;
}

function checkStandardOutput(preset: Preset, flags: Flags, json: boolean): void {
  if (!(flags.output ?? preset.output).includes(STANDARD_OUTPUT)) return;
  if (json || flags.watch) throw new UsageError(`${json ? "--json" : "--watch"} cannot be used with an output of "-"`);
  if (process.stdout.isTTY) throw new UsageError("standard output is a terminal; redirect it to a file or a pipe");
}

/** Renders with a progress bar, and says what it has written. */
export async function renderAndTell(preset: Preset, options: RenderOptions, { terminal, signal }: Context) {
  const bar = progressBar(terminal);
  const result = await render(preset, {
    ...options,
    signal,
    onWarning: terminal.warn,
    onProgress: ({ stage, done, total }) => bar(stage === "sizing" ? "Finding a size" : "Rendering", done, total),
  });
  for (const written of result.outputs) {
    if (written.overLimit) terminal.insist(written.overLimit);
    terminal.wrote(written.path === STANDARD_OUTPUT ? "standard output" : displayPath(written.path), factsOf(written));
  }
  return result;
}

export async function run([reference]: string[], flags: Flags, context: Context): Promise<number> {
  const { terminal, signal } = context;
  const { output, format, jobs, clean, ffmpeg } = flags;
  const [frame, lastFrame] = flags.frame ?? [];
  const options = { output, format, frame, lastFrame, jobs, clean, ffmpeg, signal };
  let track: Watcher["track"] | undefined;
  const load = presetSource(reference, flags, context, (preset) => {
    track?.(filesToWatch(preset));
    checkStandardOutput(preset, flags, terminal.json);
    return planTargets(preset, chooseTargets(preset, options), options);
  });

  const renderOnce = async (trackFiles?: Watcher["track"]) => {
    track = trackFiles;
    const preset = await load();
    const result = await renderAndTell(preset, options, context);
    terminal.result({ ok: true, ...result, inputs: filesRead(preset), choice: preset.choice });
  };

  if (flags.watch) {
    await refusePipes([reference], flags, "--watch reads its input again");
    return (await import("../watch.js")).watch(reference, renderOnce, context);
  }
  await renderOnce();
  return EXIT.done;
}
