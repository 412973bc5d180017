import { displayPath } from "../../files/paths.js";
import { type SnapshotOptions, type SnapshotOutcome, snapshot } from "../../snapshot/index.js";
import { plural } from "../../text/numbers.js";
import { type Context, EXIT } from "../context.js";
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
  const { outcomes, obsolete, removed, report } = await snapshot(references, { ...flags, record, signal, onOutcome });
  if (obsolete.length > 0)
    terminal.warn(`obsolete, as the preset is gone: ${obsolete.join(", ")}; --update removes them`);
  if (removed.length > 0) terminal.info(`removed obsolete ${printable(removed.join(", "))}`);
  if (report) terminal.error(`see ${displayPath(report)}; --update accepts the changes`);

  const statuses = outcomes.map(({ result }) => (result && !result.message ? result.status : "failed"));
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
