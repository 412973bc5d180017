import type { Orphan } from "../../batch/clean.js";
import { type BatchOptions, type BatchOutcome, type BatchResult, batch } from "../../batch/index.js";
import { WAS_CHANGED } from "../../batch/plan.js";
import { UsageError } from "../../errors.js";
import { isGameArt, mediaKindOf } from "../../files/media-kind.js";
import { displayPath } from "../../files/paths.js";
import { describeChoice } from "../../photo/choose.js";
import { LIST_SEPARATOR } from "../../preset/flag-values.js";
import { formatNamed } from "../../render/targets.js";
import { type Change, changeLines } from "../../tasks/changes.js";
import { formatBytes, plural } from "../../text/numbers.js";
import { type Context, EXIT } from "../context.js";
import { shownDownload } from "../download.js";
import { type Finding, placeOf, tellGitHub } from "../github.js";
import { describeVerdict } from "../orphans.js";
import { exitStatusOf, outcomePrinter, tally } from "../outcomes.js";
import { loadOptionsFor, type PresetFlags, refusePipes } from "../preset-source.js";
import { usingSidecar } from "../sidecar.js";
import { printable, type Terminal } from "../terminal.js";

type Flags = Omit<BatchOptions, "formats"> & Omit<PresetFlags, "image" | "video"> & { readonly format?: string };

/** What a recorded output was made from. */
function nounFor(source: string | undefined): string {
  if (source === undefined || /\.jsonc?$/i.test(source)) return "preset";
  return { image: "picture", video: "video", other: "source" }[
    mediaKindOf(source) ?? (isGameArt(source) ? "image" : "other")
  ];
}

const OPTIMISER_ADVICE = "; if an image optimiser or ImgBot did that, leave this folder out of it";

/** A strict run fails on all that is still recorded, and `--clean` on what it could not judge. */
function fails({ isRecorded, cause }: Orphan, { strict, clean }: Flags): boolean {
  return isRecorded && (strict === true || (clean === true && cause === "unknown"));
}

function printOrphan(orphan: Orphan, flags: Flags, terminal: Terminal): void {
  const { status, cause } = orphan;
  const source = nounFor(orphan.source);
  const [name, why] = [displayPath(orphan.path), describeVerdict(orphan, source)];
  if (status === "removed") terminal.info(printable(`removed ${name}  ${why}`));
  else if (cause === "unknown") terminal[fails(orphan, flags) ? "error" : "warn"](`${name} is kept, since ${why}`);
  else if (fails(orphan, flags)) terminal.error(`${name} is recorded, but ${why}; --clean --strict removes it`);
  else if (flags.strict)
    terminal.warn(`${name} has been changed or is in use, so it is kept, and is no longer recorded`);
  else if (cause === "moved") terminal.warn(`${name} is kept, since ${why}`);
  else if (status === "orphaned") terminal.warn(`the ${source} of ${name} is gone; --clean removes its media`);
  else terminal.warn(`the ${source} of ${name} is gone, but it has been changed or is in use, so --clean leaves it`);
}

/** In a few words, why an output was rendered again. */
function whyAgain(reason: string | undefined, [first, ...more]: readonly Change[] = []): string[] {
  if (first) return [`since ${first.message}${more.length > 0 ? `, and ${plural(more.length, "more change")}` : ""}`];
  if (reason === "not in the manifest") return [`since it was ${reason}`];
  return reason === "missing" || reason === "forced" ? [] : [`since ${reason}`];
}

function findingsOf({ outcomes, orphans, gallery }: BatchResult, flags: Flags): Finding[] {
  const ofPresets = outcomes.flatMap((outcome): Finding[] => {
    const { entry, result = [], failure } = outcome;
    if (failure) return [{ name: entry.name, message: failure.message, ...placeOf(outcome) }];
    return result.flatMap(({ path, reason, changes }) => {
      const place = placeOf(outcome, changes);
      return reason
        ? { name: displayPath(path), message: `stale: ${reason}`, causes: changeLines(changes), ...place }
        : [];
    });
  });
  const obsolete = orphans
    .filter((orphan) => fails(orphan, flags))
    .map((orphan) => ({ name: displayPath(orphan.path), message: describeVerdict(orphan, nounFor(orphan.source)) }));
  const page = gallery?.status === "stale" ? [{ name: displayPath(gallery.path), message: "stale" }] : [];
  return [...ofPresets, ...obsolete, ...page];
}

export async function run(references: string[], flags: Flags, context: Context): Promise<number> {
  const { terminal, signal } = context;
  const writer = (["force", "clean", "review"] as const).find((flag) => flags[flag]);
  if (flags.check && writer) throw new UsageError(`--check writes nothing, so it cannot be used with --${writer}`);
  const formats =
    flags.format === undefined ? undefined : [...new Set(flags.format.trim().split(LIST_SEPARATOR).map(formatNamed))];
  const onOutcome = outcomePrinter<BatchOutcome>(terminal, ({ entry, result = [] }) => {
    if (entry.sidecar) terminal.info(printable(usingSidecar(displayPath(entry.path), entry.sidecar)));
    for (const { path, status, reason, changes, bytes = 0, overLimit, choice } of result) {
      if (overLimit) terminal.insist(overLimit);
      const name = printable(displayPath(path));
      if (status === "stale")
        terminal.error(
          `${name} is stale: ${reason}${reason === WAS_CHANGED ? OPTIMISER_ADVICE : ""}`,
          changeLines(changes),
        );
      else if (status === "current") terminal.info(terminal.colours.dim(`skipped ${name}  current`));
      else
        terminal.wrote(
          name,
          printable(
            [formatBytes(bytes), ...(choice ? [describeChoice(choice)] : []), ...whyAgain(reason, changes)].join(", "),
          ),
        );
    }
  });
  const overrides = { ...flags, image: undefined, video: undefined };
  await refusePipes([...(flags.image ?? []), ...(flags.video ?? [])], overrides, "a batch records what it has read");
  const load = loadOptionsFor(overrides);
  const { outcomes, orphans, gallery, review } = await batch(references, {
    ...flags,
    formats,
    load,
    download: shownDownload(context),
    signal,
    onOutcome,
    onWarning: terminal.warn,
  });
  for (const orphan of orphans) printOrphan(orphan, flags, terminal);
  if (gallery?.status === "stale") terminal.error(`${displayPath(gallery.path)} is stale`);
  if (gallery?.status === "written") terminal.wrote(displayPath(gallery.path));
  if (review) terminal.wrote(displayPath(review));

  if (flags.check)
    tellGitHub("water-fx batch --check failed", findingsOf({ outcomes, orphans, gallery }, flags), terminal);

  const statuses = outcomes.flatMap(({ result }) => result?.map(({ status }) => status) ?? ["failed"]);
  if (gallery?.status === "stale") statuses.push("stale");
  statuses.push(...orphans.filter((orphan) => fails(orphan, flags)).map(() => "obsolete"));
  const { counts, line } = tally(statuses, [flags.check ? "stale" : "rendered", "current", "failed"]);
  terminal.info(line);
  const status = exitStatusOf(outcomes) || (counts.stale || counts.obsolete ? EXIT.failed : EXIT.done);
  const presets = outcomes.map(({ entry, result = [], failure, warnings, inputs }) => {
    const { name, path, sidecar } = entry;
    return { name, path, sidecar, inputs, outputs: result, error: failure, warnings };
  });
  terminal.result({ ok: status === EXIT.done, ...counts, presets, orphans, gallery, review });
  return status;
}
