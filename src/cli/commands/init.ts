import { dirname, resolve } from "node:path";
import { commandOn } from "../../files/command-line.js";
import { writeNew } from "../../files/output/file.js";
import { displayPath, portablePath, statOf, stemOf } from "../../files/paths.js";
import { loadPreset, UsageError } from "../../index.js";
import { describeChoice } from "../../photo/choose.js";
import { choiceFor } from "../../photo/index.js";
import { effectOrPreset } from "../../preset/catalogue.js";
import { isPhoto, isShare } from "../../preset/paths.js";
import { copiedPreset, presetText, starterPreset } from "../../preset/starter.js";
import { type Context, EXIT } from "../context.js";
import { shownDownload } from "../download.js";
import { printable } from "../terminal.js";

async function fromName(given: string, file: string | undefined) {
  const start = effectOrPreset(given);
  const { effect, name } = "effect" in start ? { ...start, name: start.effect } : await loadPreset(start.presetPath);
  const path = resolve(file ?? `${name}.json`);
  const folder = dirname(path);
  const text = "effect" in start ? await starterPreset(effect, folder) : copiedPreset(start.presetPath, folder);
  return { path, text, effect, choice: undefined };
}

async function fromPhoto(photo: string, file: string | undefined, context: Context) {
  const path = resolve(file ?? `${stemOf(photo)}.json`);
  if (statOf(path)) throw new UsageError(`${displayPath(path)} already exists; name another file`);
  if (isShare(portablePath(dirname(path), resolve(photo))))
    throw new UsageError(
      `a preset cannot name a share, so write it beside the photo: ${commandOn("init", photo)} FILE`,
    );
  const choice = await choiceFor(photo, dirname(path), { signal: context.signal, download: shownDownload(context) });
  context.terminal.info(printable(`${photo}: ${describeChoice(choice)}`));
  const { effect } = await loadPreset(choice.preset.extends);
  return { path, text: presetText(choice.preset, dirname(path)), effect, choice };
}

export async function run([given, file]: string[], _: unknown, context: Context): Promise<number> {
  const { terminal } = context;
  const { path, text, effect, choice } = await (isPhoto(given)
    ? fromPhoto(given, file, context)
    : fromName(given, file));
  writeNew(path, text);
  terminal.wrote(displayPath(path));
  terminal.info(
    printable(`Next: ${commandOn("edit", path)} to tune it, and water-fx list ${effect} for the parameters.`),
  );
  terminal.result({ ok: true, path, effect, choice });
  return EXIT.done;
}
