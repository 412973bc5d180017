// The review page shows every recorded output of a folder with its notes, and what failed in this run. It is made from
// the manifest, so an output that was skipped as current, or that this run did not name, keeps its place and its notes.

import { join, resolve } from "node:path";
import type { FormatName } from "../../encode/formats.js";
import { commandOn } from "../../files/command-line.js";
import { writeAtomically } from "../../files/output/file.js";
import { frameName } from "../../files/output/numbering.js";
import { statOf } from "../../files/paths.js";
import { sha256 } from "../../hash.js";
import { NoWaterError } from "../../photo/index.js";
import { builtinPresetReference } from "../../preset/paths.js";
import { readOwnPage } from "../../render/own-files.js";
import type { Entry } from "../../tasks/discover.js";
import type { Outcome } from "../../tasks/task.js";
import { type Listed, listRecords, NO_WATER } from "../manifest.js";
import { existingOutputs, outputName, type Planned, REVIEW_FILE } from "../media.js";
import { type Card, reviewBody } from "./page.js";

const NOTICE = "Written by water-fx batch --review. Edits will be lost.";

/** A card shows the first of these that it has. Browsers do not play ProRes. */
const PLAYABLE: readonly FormatName[] = ["mp4", "webm", "webp", "gif", "apng", "png"];

const linkTo = (output: string) => output.replace(/\/$/, `/${frameName(0)}`);

function shownOf(outputs: Card["outputs"]): Card["shown"] {
  return PLAYABLE.map((format) => outputs.find((output) => output.format === format)).find(Boolean);
}

function editCommand(source: string, over?: { readonly flag: string; readonly preset: string }): string {
  return over ? commandOn("edit", over.preset, over.flag, source) : commandOn("edit", source);
}

function recordedCard(folder: string, name: string, records: readonly Listed[]): Card | undefined {
  const { source = `builtin:${name}`, record } = records.find((listed) => listed.record?.notes) ?? records[0];
  const { notes } = record ?? {};
  const over = notes?.over && {
    flag: notes.over.flag,
    preset: notes.over.preset.startsWith("builtin:") ? notes.over.preset : resolve(folder, notes.over.preset),
  };
  const edit = editCommand(source, over);
  const made = records.filter((listed) => listed.record?.output !== NO_WATER);
  if (made.length === 0) return { name, edit, outputs: [], warnings: [], failure: new NoWaterError(source).message };
  const outputs = made.flatMap(({ format }) =>
    existingOutputs(folder, name, format).map(({ output, files }) => {
      const bytes = files.reduce((sum, file) => sum + (statOf(file)?.size ?? 0), 0);
      return { format, link: linkTo(output), bytes };
    }),
  );
  const warnings = [...new Set(made.flatMap((listed) => listed.record?.notes?.warnings ?? []))];
  return outputs.length > 0 ? { name, edit, outputs, shown: shownOf(outputs), notes, warnings } : undefined;
}

function entryCard({ name, path, over }: Entry): Card {
  const named = (preset: string) => builtinPresetReference(preset) ?? preset;
  const edit = editCommand(named(path), over && { flag: `--${over.kind}`, preset: named(over.preset) });
  return { name, edit, outputs: [], warnings: [] };
}

/** The loop of another shard. Its files are there once the shards' folders are merged. */
function plannedCard({ entry, preset, formats }: Planned): Card {
  const outputs = formats.map((format) => ({ format, link: linkTo(outputName(preset, format)) }));
  return { ...entryCard(entry), outputs, shown: shownOf(outputs), isOfOtherShard: true };
}

/** The page that is there now, if any. */
export function readReview(folder: string): string | undefined {
  return readOwnPage(join(folder, REVIEW_FILE), (page) => page.includes(NOTICE), "--review");
}

/** Returns the page's path. */
export function writeReview(
  folder: string,
  outcomes: readonly Outcome<unknown>[],
  planned: readonly Planned[],
): string {
  const byName = new Map<string, Listed[]>();
  for (const listed of listRecords(folder))
    if (listed.record) byName.set(listed.name, [...(byName.get(listed.name) ?? []), listed]);
  const cards = new Map([...byName].map(([name, records]) => [name, recordedCard(folder, name, records)]));
  for (const other of planned) if (!cards.get(other.entry.name)) cards.set(other.entry.name, plannedCard(other));
  // What an earlier run made of a failed one is not shown, since it would be taken for the result.
  for (const { entry, failure, warnings } of outcomes)
    if (failure) cards.set(entry.name, { ...entryCard(entry), warnings, failure: failure.message });

  // The comment holds the page's hash, so a page that was only reformatted is not written again.
  const body = reviewBody([...cards.values()].filter((card) => card !== undefined));
  const comment = `<!-- ${NOTICE} ${sha256(Buffer.from(body)).slice(0, 16)} -->`;
  const path = join(folder, REVIEW_FILE);
  if (!readReview(folder)?.includes(comment)) writeAtomically(path, `<!doctype html>\n${comment}\n${body}`);
  return path;
}
