import { displayPath } from "../../files/paths.js";
import { type SnapshotOptions, type SnapshotOutcome, snapshot } from "../../snapshot/index.js";
import { plural } from "../../text/numbers.js";
import { type Context, EXIT } from "../context.js";
import { describeVerdict } from "../orphans.js";
import { exitStatusOf, outcomePrinter, tally } from "../outcomes.js";
import { printable } from "../terminal.js";

export async function run(
  references: string[],
  flags: SnapshotOptions,
  { terminal, signal }: Context,
): Promise<number> {
  const record = ["", "0", "false"].includes((process.env.CI ?? "").toLowerCase());
  const onOutcome = outcomePrinter<SnapshotOutcome>(terminal, ({ entry, result }) => {
    if (result?.message) terminal.error(`${entry.name}: ${result.message}`);
    else if (result)
      terminal.info(
        `${terminal.colours.green(result.status)} ${printable(entry.name)}  ${plural(result.frames, "frame")}`,
      );
  });
  const onOtherStore = (store: string) => terminal.info(printable(`using the snapshots in ${displayPath(store)}`));
  const { outcomes, orphans, report } = await snapshot(references, {
    ...flags,
    record,
    signal,
    onOutcome,
    onOtherStore,
  });
  const left = orphans.filter(({ isRemoved }) => !isRemoved);
  const removed = orphans.filter(({ isRemoved }) => isRemoved).map(({ name }) => name);
  const obsolete = left.filter(({ cause }) => flags.strict || cause === "gone").map(({ name }) => name);
  for (const orphan of left) {
    const why = `${orphan.name}: ${describeVerdict(orphan, "preset")}`;
    if (flags.strict) terminal.error(`${why}, but it has a snapshot; name its preset, or add --update to remove it`);
    else if (orphan.cause === "moved") terminal.warn(`${why}, so its snapshot is kept`);
  }
  if (obsolete.length > 0 && !flags.strict)
    terminal.warn(`obsolete, as the preset is gone: ${obsolete.join(", ")}; --update removes them`);
  if (removed.length > 0) terminal.info(`removed obsolete ${printable(removed.join(", "))}`);
  if (report) terminal.error(`see ${displayPath(report)}; --update accepts the changes`);

  const statuses = outcomes.map(({ result }) => (result && !result.message ? result.status : "failed"));
  if (flags.strict) statuses.push(...left.map(() => "failed" as const));
  const { counts, line } = tally(statuses, ["passed", "failed"]);
  terminal.info(line);
  const status = exitStatusOf(outcomes) || (counts.failed > 0 ? EXIT.failed : EXIT.done);
  const snapshots = outcomes.map(({ entry, result, failure, warnings }) => {
    return {
      name: entry.name,
      path: entry.path,
      status: "error",
      ...result,
      comparisons: undefined,
      error: failure,
      warnings,
    };
  });
  terminal.result({ ok: status === EXIT.done, ...counts, snapshots, obsolete, removed, report });
  return status;
}
