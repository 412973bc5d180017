import { displayPath } from "../../files/paths.js";
import { causesOf } from "../../snapshot/entry.js";
import { type SnapshotOptions, type SnapshotOutcome, snapshot } from "../../snapshot/index.js";
import type { OrphanSnapshot } from "../../snapshot/obsolete.js";
import { plural } from "../../text/numbers.js";
import { type Context, EXIT } from "../context.js";
import { type Finding, placeOf, tellGitHub } from "../github.js";
import { describeVerdict } from "../orphans.js";
import { exitStatusOf, outcomePrinter, tally } from "../outcomes.js";
import { printable, type Terminal } from "../terminal.js";

const PROTECTIONS = {
  outside: "it lies outside this project, so run --update there",
  newer: "a newer water-fx recorded it, so upgrade",
};

/** Says what became of the snapshots that the run has not compared. Returns those that fail it. */
function printOrphans(orphans: readonly OrphanSnapshot[], { strict, update }: SnapshotOptions, terminal: Terminal) {
  const gone: string[] = [];
  const failed: Finding[] = [];
  for (const orphan of orphans) {
    const { name, path, cause, isRemoved, protection } = orphan;
    const why = `${name}: ${describeVerdict(orphan, "preset")}`;
    const remedy = protection ? PROTECTIONS[protection] : "name its preset, or add --update to remove it";
    const fails = !isRemoved && (strict || (update && cause === "unknown"));
    if (fails) failed.push({ name, message: `it has a snapshot, but ${describeVerdict(orphan, "preset")}` });
    if (isRemoved)
      terminal.info(printable(`removed obsolete ${displayPath(path)}  ${describeVerdict(orphan, "preset")}`));
    else if (cause === "unknown") terminal[fails ? "error" : "warn"](`${why}, so no snapshot is removed`);
    else if (strict) terminal.error(`${why}, but it has a snapshot, ${displayPath(path)}; ${remedy}`);
    else if (cause === "moved") terminal.warn(`${why}, so its snapshot is kept`);
    else if (protection) terminal.warn(`${why}, but ${displayPath(path)} is kept: ${remedy}`);
    else gone.push(name);
  }
  if (gone.length > 0) terminal.warn(`obsolete, as the preset is gone: ${gone.join(", ")}; --update removes them`);
  return failed;
}

export async function run(
  references: string[],
  flags: SnapshotOptions,
  { terminal, signal }: Context,
): Promise<number> {
  const record = ["", "0", "false"].includes((process.env.CI ?? "").toLowerCase());
  const onOutcome = outcomePrinter<SnapshotOutcome>(terminal, ({ entry, result }) => {
    if (result?.message) terminal.error(`${entry.name}: ${result.message}`, causesOf(result));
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
    onWarning: terminal.warn,
  });
  const left = orphans.filter(({ isRemoved }) => !isRemoved);
  const removed = orphans.filter(({ isRemoved }) => isRemoved).map(({ name }) => name);
  const obsolete = left.filter(({ cause }) => flags.strict || cause === "gone").map(({ name }) => name);
  const failedOrphans = printOrphans(orphans, flags, terminal);
  if (report) terminal.error(`see ${displayPath(report)}; --update accepts the changes`);

  const statuses = outcomes.map(({ result }) => (result && !result.message ? result.status : "failed"));
  statuses.push(...failedOrphans.map(() => "failed" as const));
  const findings = outcomes.flatMap((outcome): Finding[] => {
    const { entry, result, failure } = outcome;
    const message = failure?.message ?? result?.message;
    const causes = result && causesOf(result);
    return message ? [{ name: entry.name, message, causes, ...placeOf(outcome, result?.changes) }] : [];
  });
  tellGitHub("water-fx snapshot failed", [...findings, ...failedOrphans], terminal);
  const { counts, line } = tally(statuses, ["passed", "failed"]);
  terminal.info(line);
  const status = exitStatusOf(outcomes) || (counts.failed > 0 ? EXIT.failed : EXIT.done);
  const snapshots = outcomes.map(({ entry, result, failure, warnings }) => {
    return {
      name: entry.name,
      path: entry.path,
      status: "error",
      ...result,
      changedFrames: undefined,
      error: failure,
      warnings,
    };
  });
  terminal.result({ ok: status === EXIT.done, ...counts, snapshots, obsolete, removed, report });
  return status;
}
