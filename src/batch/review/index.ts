// The review page shows every recorded output of a folder with its notes, and what failed in this run. It is made from
// the manifest, so an output that was skipped as current, or that this run did not name, keeps its place and its notes.

import { join, resolve } from "node:path";
import type { FormatName } from "../../encode/formats.js";
import { writeAtomically } from "../../encode/output/file.js";
import { frameName } from "../../encode/output/numbering.js";
import { commandOn } from "../../files/command-line.js";
import { statOf } from "../../files/paths.js";
import { NoWaterError } from "../../photo/index.js";
import { builtinPresetReference } from "../../preset/paths.js";
import { readOwnPage } from "../../render/own-files.js";
import type { Outcome } from "../../tasks/task.js";
import { type Listed, listRecords, NO_WATER } from "../manifest.js";
import { existingOutputs, REVIEW_FILE } from "../media.js";
import { type Card, NOTICE, reviewPage } from "./page.js";

/** A card shows the first of these that it has. Browsers do not play ProRes. */
const PLAYABLE: readonly FormatName[] = ["mp4", "webm", "webp", "gif", "apng", "png"];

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
      return { format, link: output.replace(/\/$/, `/${frameName(0)}`), bytes };
    }),
  );
  const shown = PLAYABLE.map((format) => outputs.find((output) => output.format === format)).find(Boolean);
  const warnings = [...new Set(made.flatMap((listed) => listed.record?.notes?.warnings ?? []))];
  return outputs.length > 0 ? { name, edit, outputs, shown, notes, warnings } : undefined;
}

export function checkReviewPath(path: string): void {
  readOwnPage(path, NOTICE, "--review");
}

/** Returns the page's path. */
export function writeReview(folder: string, outcomes: readonly Outcome<unknown>[]): string {
  const byName = new Map<string, Listed[]>();
  for (const listed of listRecords(folder))
    if (listed.record) byName.set(listed.name, [...(byName.get(listed.name) ?? []), listed]);
  const cards = new Map([...byName].map(([name, records]) => [name, recordedCard(folder, name, records)]));
  for (const { entry, failure, warnings } of outcomes) {
    if (!failure) continue;
    const { name, path, over } = entry;
    const named = (preset: string) => builtinPresetReference(preset) ?? preset;
    const edit = editCommand(named(path), over && { flag: `--${over.kind}`, preset: named(over.preset) });
    // What an earlier run made of it is not shown, since it would be taken for the result.
    cards.set(name, { name, edit, outputs: [], warnings, failure: failure.message });
  }
  const path = join(folder, REVIEW_FILE);
  writeAtomically(path, reviewPage([...cards.values()].filter((card) => card !== undefined)));
  return path;
}
