import { throwIfAborted, toFailure } from "../errors.js";
import { createWatcher, type Watcher } from "../files/watch.js";
import { type Context, printFailure } from "./context.js";

/** Runs `work` again whenever a file that it has ever named changes, until the signal. A failure is only reported. */
export async function watch(
  first: string,
  work: (track: Watcher["track"]) => Promise<void>,
  { terminal, signal }: Context,
): Promise<never> {
  const { track, trackBlamed, changed } = createWatcher(first);
  for (;;) {
    try {
      await work(track);
    } catch (error) {
      throwIfAborted(signal);
      trackBlamed(error);
      terminal.status("");
      printFailure(terminal, toFailure(error));
      terminal.result({ ok: false, error: toFailure(error) });
    }
    terminal.info(terminal.colours.dim("Watching for changes. Ctrl-C stops."));
    await changed(signal);
  }
}
