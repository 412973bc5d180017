import { extname, resolve } from "node:path";
import { PresetError, UsageError } from "../../errors.js";
import { writeAtomically } from "../../files/output/file.js";
import { displayPath } from "../../files/paths.js";
import type { Choice } from "../../index.js";
import { FlagValue, splitAssignment } from "../../preset/flag-values.js";
import { warnOnce } from "../../scene/open.js";
import { contactSheet, framePanels, MOST_PANELS, type Panel } from "../../sheet/contact.js";
import { spriteSheet } from "../../sheet/sprites.js";
import { formatBytes, plural } from "../../text/numbers.js";
import { type Context, EXIT } from "../context.js";
import { type PresetFlags, presetSource, refuseAsOutput } from "../preset-source.js";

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

async function writeSprites(reference: string, path: string, flags: Flags, context: Context): Promise<number> {
  const { terminal, signal } = context;
  const stray = (["sweep", "frame", "count", "guides"] as const).find((flag) => flags[flag] !== undefined);
  if (stray)
    throw new UsageError(
      `--plain writes every frame, so it cannot be used with --${stray}; --frames sets their number`,
    );
  const preset = await presetSource(reference, flags, context, refuseAsOutput(path))();
  const { png, width, height, grid } = await spriteSheet(preset, flags, { signal, onWarning: terminal.warn });
  writeAtomically(path, png);
  const cells = `${plural(grid.frames, "frame")} of ${grid.frameWidth}x${grid.frameHeight} in ${plural(grid.columns, "column")}`;
  terminal.wrote(displayPath(path), `${formatBytes(png.length)}, ${width}x${height}, ${cells}`);
  terminal.result({ ok: true, path, bytes: png.length, width, height, ...grid, choice: preset.choice });
  return EXIT.done;
}

export async function run([reference]: string[], flags: Flags, context: Context): Promise<number> {
  const { terminal, signal } = context;
  const path = resolve(flags.output);
  if (extname(path).toLowerCase() !== ".png")
    throw new UsageError(`a sheet is a PNG, so ${flags.output} must end in .png`);
  if (flags.plain) return writeSprites(reference, path, flags, context);
  if (flags.gutter !== undefined) throw new UsageError("--gutter is for a sprite sheet, so it needs --plain");
  const load = presetSource(reference, flags, context, refuseAsOutput(path));
  const sweeps: { key: string; values: string[] }[] = [];
  for (const [key, list] of (flags.sweep ?? []).map((sweep) => splitAssignment("--sweep", sweep))) {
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
  if (total > MOST_PANELS) throw new UsageError(`the sweep has ${total} panels; the limit is ${MOST_PANELS}`);
  const combinations = sweeps.reduce<(readonly [string, string])[][]>(
    (all, { key, values }) => all.flatMap((others) => values.map((value) => [...others, [key, value] as const])),
    [[]],
  );

  const panels: Panel[] = [];
  let choice: Choice | undefined;
  for (const settings of combinations) {
    const preset = await load(Object.fromEntries(settings.map(([key, value]) => [key, new FlagValue(value)])));
    choice = preset.choice;
    const frame = flags.frame ?? preset.frames >> 1;
    const label =
      settings.map(([key, value]) => `${key.replace(/^params\./i, "")} = ${value}`).join("\n") || `frame ${frame}`;
    const { guides, count = guides ? undefined : DEFAULT_COUNT } = flags;
    const showsOne = sweeps.length > 0 || flags.frame !== undefined || count === undefined;
    for (const panel of showsOne ? [{ label, preset, frame }] : framePanels(preset, count))
      panels.push(guides ? { ...panel, guides, label: `${panel.label}\n${GUIDES_LEGEND}` } : panel);
  }

  const natural =
    sweeps.length > 1
      ? sweeps[sweeps.length - 1].values.length
      : panels.length <= 4
        ? 4
        : Math.ceil(Math.sqrt(panels.length));
  const columns = Math.min(panels.length, flags.columns ?? natural);
  const { width, height, png } = await contactSheet(panels, columns, { signal, onWarning: warnOnce(terminal.warn) });
  writeAtomically(path, png);
  const facts = `${formatBytes(png.length)}, ${width}x${height}, ${plural(panels.length, "panel")}`;
  terminal.wrote(displayPath(path), facts);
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
