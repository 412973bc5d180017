import { throwIfAborted, toFailure } from "../../errors.js";
import { displayPath } from "../../files/paths.js";
import { loadPreset } from "../../index.js";
import { filesRead } from "../../preset/files.js";
import { openFrames } from "../../scene/open.js";
import { discover, type Entry } from "../../tasks/discover.js";
import { type Context, EXIT } from "../context.js";
import { exitStatusOf, outcomePrinter, tally } from "../outcomes.js";
import { isPipe, pipeLabel } from "../pipes.js";
import { presetSource } from "../preset-source.js";
import { printable } from "../terminal.js";

async function check({ path }: Entry, context: Context) {
  const { signal } = context;
  const warnings: string[] = [];
  let inputs: string[] | undefined;
  try {
    const preset = await (isPipe(path) ? presetSource(path, {}, context)() : loadPreset(path, { signal }));
    inputs = filesRead(preset);
    // Opening reads every picture and palette, and writes nothing.
    (await openFrames(preset, { signal, onWarning: (message) => warnings.push(message) })).close();
    return { warnings, inputs };
  } catch (error) {
    throwIfAborted(signal);
    return { warnings, inputs, failure: toFailure(error) };
  }
}

export async function run(references: string[], _: unknown, context: Context): Promise<number> {
  const { terminal } = context;
  const entries = await discover(references.filter((reference) => !isPipe(reference)));
  entries.push(...[...new Set(references.filter(isPipe))].map((path) => ({ name: pipeLabel(path), path })));
  const print = outcomePrinter(terminal, ({ entry }) => {
    terminal.info(`${terminal.colours.green("valid")} ${printable(displayPath(entry.path))}`);
  });
  const outcomes = [];
  for (const entry of entries) {
    const outcome = { entry, ...(await check(entry, context)) };
    print(outcome, outcomes.push(outcome), entries.length);
  }
  const { counts, line } = tally(
    outcomes.map(({ failure }) => (failure ? "invalid" : "valid")),
    ["valid", "invalid"],
  );
  terminal.info(line);
  const status = exitStatusOf(outcomes);
  const presets = outcomes.map(({ entry, failure, warnings, inputs }) => ({
    path: entry.path,
    valid: !failure,
    inputs,
    error: failure,
    warnings,
  }));
  terminal.result({ ok: status === EXIT.done, ...counts, presets });
  return status;
}
