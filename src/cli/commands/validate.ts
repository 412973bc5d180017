import { throwIfAborted, toFailure } from "../../errors.js";
import { displayPath } from "../../files/paths.js";
import { openFrames } from "../../scene/open.js";
import { discover, type Entry } from "../../tasks/discover.js";
import { type Context, EXIT } from "../context.js";
import { exitStatusOf, outcomePrinter, tally } from "../outcomes.js";
import { isPipe, pipeLabel } from "../pipes.js";
import { presetSource } from "../preset-source.js";
import { printable } from "../terminal.js";

async function check(entry: Entry, signal: AbortSignal) {
  const warnings: string[] = [];
  try {
    // Opening reads every picture and palette, and writes nothing.
    const source = await openFrames(await presetSource(entry.path, {}, signal)(), {
      signal,
      onWarning: (message) => warnings.push(message),
    });
    source.close();
    return { entry, warnings };
  } catch (error) {
    throwIfAborted(signal);
    return { entry, warnings, failure: toFailure(error) };
  }
}

export async function run(references: string[], _: unknown, { terminal, signal }: Context): Promise<number> {
  const entries = await discover(references.filter((reference) => !isPipe(reference)));
  entries.push(...[...new Set(references.filter(isPipe))].map((path) => ({ name: pipeLabel(path), path })));
  const print = outcomePrinter(terminal, ({ entry }) => {
    terminal.info(`${terminal.colours.green("valid")} ${printable(displayPath(entry.path))}`);
  });
  const outcomes = [];
  for (const entry of entries) {
    const outcome = await check(entry, signal);
    print(outcome, outcomes.push(outcome), entries.length);
  }
  const { counts, line } = tally(
    outcomes.map(({ failure }) => (failure ? "invalid" : "valid")),
    ["valid", "invalid"],
  );
  terminal.info(line);
  const status = exitStatusOf(outcomes);
  const presets = outcomes.map(({ entry, failure, warnings }) => ({
    path: entry.path,
    valid: !failure,
    error: failure,
    warnings,
  }));
  terminal.result({ ok: status === EXIT.done, ...counts, presets });
  return status;
}
