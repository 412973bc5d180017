import { type BatchOptions, type BatchOutcome, batch } from "../../batch/index.js";
import { UsageError } from "../../errors.js";
import { displayPath } from "../../files/paths.js";
import { formatNamed } from "../../render/targets.js";
import { formatBytes } from "../../text/numbers.js";
import { type Context, EXIT } from "../context.js";
import { shownDownload } from "../download.js";
import { exitStatusOf, outcomePrinter, tally } from "../outcomes.js";
import { refusePipes } from "../pipes.js";
import { describeChoice, loadOptionsFor, type PresetFlags, pipesIn } from "../preset-source.js";
import { printable } from "../terminal.js";

type Flags = Omit<BatchOptions, "formats"> & Omit<PresetFlags, "image" | "video"> & { readonly format?: string };

export async function run(references: string[], flags: Flags, context: Context): Promise<number> {
  const { terminal, signal } = context;
  if (flags.check && (flags.force || flags.clean)) {
    throw new UsageError(`--check writes nothing, so it cannot be used with ${flags.force ? "--force" : "--clean"}`);
  }
  const formats = flags.format === undefined ? undefined : [...new Set(flags.format.split(",").map(formatNamed))];
  const onOutcome = outcomePrinter<BatchOutcome>(terminal, ({ result = [] }) => {
    for (const { path, status, reason, bytes = 0, overLimit, choice } of result) {
      if (overLimit) terminal.insist(overLimit);
      const name = printable(displayPath(path));
      if (status === "stale") terminal.error(`${name} is stale: ${reason}`);
      else if (status === "current") terminal.info(terminal.colours.dim(`skipped ${name}  current`));
      else terminal.wrote(name, `${formatBytes(bytes)}${choice ? `, ${describeChoice(choice)}` : ""}`);
    }
  });
  const overrides = { ...flags, image: undefined, video: undefined };
  refusePipes(
    [...(flags.image ?? []), ...(flags.video ?? []), ...pipesIn(overrides)],
    "a batch records what it has read",
  );
  const load = loadOptionsFor(overrides);
  const source = flags.image ? "picture" : flags.video ? "video" : "preset";
  const { outcomes, orphans, gallery } = await batch(references, {
    ...flags,
    formats,
    load,
    download: shownDownload(context),
    signal,
    onOutcome,
    onWarning: terminal.warn,
  });
  for (const { path, status } of orphans) {
    const name = displayPath(path);
    if (status === "removed") terminal.info(`removed ${printable(name)}  its ${source} is gone`);
    else if (status === "orphaned") terminal.warn(`the ${source} of ${name} is gone; --clean removes its media`);
    else terminal.warn(`the ${source} of ${name} is gone, but it has been changed or is in use, so --clean leaves it`);
  }
  if (gallery?.status === "stale") terminal.error(`${displayPath(gallery.path)} is stale`);
  if (gallery?.status === "written") terminal.wrote(displayPath(gallery.path));

  const statuses = outcomes.flatMap(({ result }) => result?.map(({ status }) => status) ?? ["failed"]);
  if (gallery?.status === "stale") statuses.push("stale");
  const { counts, line } = tally(statuses, [flags.check ? "stale" : "rendered", "current", "failed"]);
  terminal.info(line);
  const status = exitStatusOf(outcomes) || (statuses.includes("stale") ? EXIT.failed : EXIT.done);
  const presets = outcomes.map(({ entry, result = [], failure, warnings }) => {
    return { name: entry.name, path: entry.path, outputs: result, error: failure, warnings };
  });
  terminal.result({ ok: status === EXIT.done, ...counts, presets, orphans, gallery });
  return status;
}
