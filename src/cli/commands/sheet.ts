import { extname, resolve } from "node:path";
import { FORMAT_NAMES } from "../../encode/formats.js";
import { PresetError, UsageError } from "../../errors.js";
import { writeAtomically } from "../../files/output/file.js";
import { displayPath } from "../../files/paths.js";
import type { Choice } from "../../index.js";
import { LIMITS } from "../../limits.js";
import { figureOf, inStep, type Timing } from "../../preset/figure.js";
import { FlagValue, splitAssignment } from "../../preset/flag-values.js";
import { CLIP_KEYS } from "../../preset/schema.js";
import { splitKey } from "../../preset/tree.js";
import { warnOnce } from "../../scene/context.js";
import { joinOr } from "../../schema/shape.js";
import { contactSheet, framePanels, MOST_PANELS, type Still } from "../../sheet/contact.js";
import { spriteSheet } from "../../sheet/sprites.js";
import { findName } from "../../text/names.js";
import { formatBytes, plural } from "../../text/numbers.js";
import { type Context, EXIT } from "../context.js";
import { type PresetFlags, presetSource, refuseAsOutput } from "../preset-source.js";
import { renderAndTell } from "./render.js";

interface Flags extends PresetFlags {
  readonly output: string;
  readonly sweep?: readonly string[];
  readonly frame?: number;
  readonly count?: number;
  readonly guides?: boolean;
  readonly plain?: boolean;
  readonly columns?: number;
  readonly gutter?: number;
}

type Load = ReturnType<typeof presetSource>;

const DEFAULT_COUNT = 12;
const GUIDES_LEGEND =
  "pink: mask, cyan: water, yellow: land, green: arrows, white: shore, orange: splashes and horizon";

/** Splits at the separators that are outside brackets and quotes, so that a value may be a list or a colour. */
function splitValues(text: string, separator: string): string[] {
  const values = [""];
  let depth = 0;
  for (const token of text.match(/"(?:[^"\\]|\\.)*"|./gs) ?? []) {
    depth += Number("[{(".includes(token)) - Number("]})".includes(token));
    if (token === separator && depth === 0) values.push("");
    else values[values.length - 1] += token;
  }
  return values.map((value) => value.trim());
}

async function writeSprites(load: Load, path: string, flags: Flags, context: Context): Promise<number> {
  const { terminal, signal } = context;
  const stray = (["sweep", "frame", "count", "guides"] as const).find((flag) => flags[flag] !== undefined);
  if (stray)
    throw new UsageError(
      `--plain writes every frame, so it cannot be used with --${stray}; --frames sets their number`,
    );
  const preset = await load();
  const { png, width, height, grid } = await spriteSheet(preset, flags, { signal, onWarning: terminal.warn });
  writeAtomically(path, png);
  const cells = `${plural(grid.frames, "frame")} of ${grid.frameWidth}x${grid.frameHeight} in ${plural(grid.columns, "column")}`;
  terminal.wrote(displayPath(path), `${formatBytes(png.length)}, ${width}x${height}, ${cells}`);
  terminal.result({ ok: true, path, bytes: png.length, width, height, ...grid, choice: preset.choice });
  return EXIT.done;
}

/** The overrides and the label of each panel, and the columns of a grid of two sweeps. With no sweep there is one panel. */
async function sweepOf({ sweep = [], columns }: Flags, load: Load, most: number) {
  const sweeps: { key: string; values: string[] }[] = [];
  for (const [key, list] of sweep.map((one) => splitAssignment("--sweep", one))) {
    // PowerShell turns the commas into spaces. But where its key takes the whole text, as a caption does, it is one value.
    const isRefused = () =>
      load({ [key]: new FlagValue(list) }).then(
        () => false,
        (error) => error instanceof PresetError,
      );
    const lostCommas = !list.includes(",") && list.trim().includes(" ") && (await isRefused());
    sweeps.push({ key, values: lostCommas ? splitValues(list.trim(), " ") : splitValues(list, ",") });
  }
  const total = sweeps.reduce((product, { values }) => product * values.length, 1);
  if (total > most) throw new UsageError(`the sweep has ${total} panels; the limit is ${most}`);
  const combinations = sweeps.reduce<(readonly [string, string])[][]>(
    (all, { key, values }) => all.flatMap((others) => values.map((value) => [...others, [key, value] as const])),
    [[]],
  );
  const steps = combinations.map((settings) => ({
    overrides: Object.fromEntries(settings.map(([key, value]) => [key, new FlagValue(value)])),
    label: settings.map(([key, value]) => `${key.replace(/^params\./i, "")} = ${value}`).join("\n"),
  }));
  return { steps, columns: columns ?? (sweeps.length > 1 ? sweeps.at(-1)?.values.length : undefined) };
}

async function writeStills(load: Load, path: string, flags: Flags, { terminal, signal }: Context): Promise<number> {
  const sweep = await sweepOf(flags, load, MOST_PANELS);
  const panels: Still[] = [];
  let choice: Choice | undefined;
  for (const step of sweep.steps) {
    const preset = await load(step.overrides);
    choice = preset.choice;
    const frame = flags.frame ?? preset.frames >> 1;
    const label = step.label || `frame ${frame}`;
    const { guides, count = guides ? undefined : DEFAULT_COUNT } = flags;
    const showsOne = step.label !== "" || flags.frame !== undefined || count === undefined;
    for (const panel of showsOne ? [{ label, preset, frame }] : framePanels(preset, count))
      panels.push(guides ? { ...panel, guides, label: `${panel.label}\n${GUIDES_LEGEND}` } : panel);
  }

  const natural = panels.length <= 4 ? 4 : Math.ceil(Math.sqrt(panels.length));
  const columns = Math.min(panels.length, sweep.columns ?? natural);
  const { width, height, png } = await contactSheet(panels, columns, { signal, onWarning: warnOnce(terminal.warn) });
  writeAtomically(path, png);
  terminal.wrote(
    displayPath(path),
    `${formatBytes(png.length)}, ${width}x${height}, ${plural(panels.length, "panel")}`,
  );
  terminal.result({
    ok: true,
    path,
    bytes: png.length,
    width,
    height,
    panels: panels.map(({ label }) => label),
    choice,
  });
  return EXIT.done;
}

async function writeFigure(load: Load, path: string, flags: Flags, context: Context): Promise<number> {
  const stray = (["frame", "count", "guides"] as const).find((flag) => flags[flag] !== undefined);
  if (stray) throw new UsageError(`--${stray} is for a sheet of stills, so the output must end in .png`);
  const { steps, columns } = await sweepOf(flags, load, LIMITS.panels);
  const ofClip = Object.keys(steps[0].overrides).find((key) => findName(splitKey(key)[0], CLIP_KEYS));
  if (ofClip) throw new UsageError(`${ofClip} belongs to the whole clip, so it can be swept only in a PNG`);
  const check = async ({ overrides, label }: (typeof steps)[number], timing: Timing) => {
    const preset = await load({ ...overrides, ...(timing.duration && { frames: undefined }), ...timing });
    if (preset.panels) throw new UsageError("panels cannot be nested, so a figure can be swept only in a PNG");
    return { ...preset, label };
  };
  const asStated = [];
  for (const step of steps) asStated.push(await check(step, {}));
  const figure = { ...figureOf(await inStep(steps, asStated, check)), ...(columns && { columns }) };
  const [{ bytes, width, height, frames }] = (
    await renderAndTell(figure, { output: path, jobs: flags.jobs, ffmpeg: flags.ffmpeg }, context)
  ).outputs;
  context.terminal.result({
    ok: true,
    path,
    bytes,
    width,
    height,
    frames,
    panels: steps.map(({ label }) => label),
    choice: asStated[0].choice,
  });
  return EXIT.done;
}

export async function run([reference]: string[], flags: Flags, context: Context): Promise<number> {
  const path = resolve(flags.output);
  const format = findName(extname(path).slice(1), FORMAT_NAMES);
  if (format !== "png" && (!format || !flags.sweep || flags.plain)) {
    const others = joinOr(FORMAT_NAMES.filter((name) => name !== "png"));
    throw new UsageError(`a sheet is a PNG, so ${flags.output} must end in .png; a --sweep may also be ${others}`);
  }
  const load = presetSource(reference, flags, context, refuseAsOutput(path));
  if (flags.gutter !== undefined && !flags.plain)
    throw new UsageError("--gutter is for a sprite sheet, so it needs --plain");
  return (flags.plain ? writeSprites : format === "png" ? writeStills : writeFigure)(load, path, flags, context);
}
