// What the commands that work through many presets print alike.

import { displayPath } from "../files/paths.js";
import type { Outcome } from "../tasks/task.js";
import { EXIT, exitStatusFor, printFailure } from "./context.js";
import { progressBar } from "./progress.js";
import type { Terminal } from "./terminal.js";

/** Prints each outcome's warnings and failure as it comes, and leaves the rest to `printResult`. */
export function outcomePrinter<T extends Outcome<unknown>>(terminal: Terminal, printResult: (outcome: T) => void) {
  const bar = progressBar(terminal);
  return (outcome: T, done: number, total: number): void => {
    for (const warning of outcome.warnings) terminal.warn(`${outcome.entry.name}: ${warning}`);
    if (outcome.failure) printFailure(terminal, outcome.failure, displayPath(outcome.entry.path));
    else printResult(outcome);
    bar("Presets", done, total);
  };
}

/** The gravest status that any failure calls for. */
export function exitStatusOf(outcomes: readonly Outcome<unknown>[]): number {
  return outcomes.reduce<number>(
    (status, { failure }) => Math.max(status, failure ? exitStatusFor(failure.code) : 0),
    EXIT.done,
  );
}

/** Counts statuses. Those in `always` are named even at zero. */
export function tally(statuses: readonly string[], always: readonly string[]) {
  const names = [...new Set([...always, ...statuses])];
  const counts = Object.fromEntries(names.map((name) => [name, statuses.filter((status) => status === name).length]));
  return { counts, line: names.map((name) => `${counts[name]} ${name}`).join(", ") };
}
