import { setTimeout } from "node:timers/promises";
import { InputError, PresetError, throwIfAborted, toFailure } from "../errors.js";
import { statOf } from "../files/paths.js";
import { sequenceFiles } from "../files/sequence.js";
import { type Context, printFailure } from "./context.js";

/** Polling sees saves by rename, files that do not exist yet, and network drives, all of which fs.watch can miss. */
const POLL_MILLISECONDS = 100;

function stampOf(path: string): string {
  const files = sequenceFiles(path);
  if (files) return files.join();
  const stats = statOf(path);
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : "missing";
}

function filesBlamedBy(error: unknown): string[] {
  if (error instanceof InputError) return [error.file];
  return error instanceof PresetError
    ? error.problems.flatMap(({ file, missingFile }) => [file ?? [], missingFile ?? []].flat())
    : [];
}

/** Runs `work` again whenever a file that it has ever named changes, until the signal. A failure is only reported. */
export async function watch(
  first: string,
  work: (track: (paths: readonly string[]) => void) => Promise<void>,
  { terminal, signal }: Context,
): Promise<never> {
  const stamps = new Map<string, string>();
  const track = (paths: readonly string[]) => {
    for (const path of paths) if (!stamps.has(path)) stamps.set(path, stampOf(path));
  };
  const refresh = () => {
    const changed = [...stamps].filter(([path, stamp]) => stampOf(path) !== stamp);
    for (const [path] of changed) stamps.set(path, stampOf(path));
    return changed.length > 0;
  };
  track([first]);
  for (;;) {
    try {
      await work(track);
    } catch (error) {
      throwIfAborted(signal);
      track(filesBlamedBy(error));
      terminal.status("");
      printFailure(terminal, toFailure(error));
      terminal.result({ ok: false, error: toFailure(error) });
    }
    terminal.info(terminal.colours.dim("Watching for changes. Ctrl-C stops."));
    while (!refresh()) await setTimeout(POLL_MILLISECONDS, undefined, { signal });
    // An editor may take several writes to save.
    do await setTimeout(POLL_MILLISECONDS / 2, undefined, { signal });
    while (refresh());
  }
}
