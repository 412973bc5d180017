// The command line: parses the arguments, runs one command, and turns its result or error into an exit status. Commands
// are clients of the library, and all printing goes through `Terminal`.

import { CommanderError } from "commander";
import { toFailure, WaterFxError } from "../errors.js";
import { removeAllStaged } from "../files/output/staging.js";
import { EXIT, exitStatusFor, printFailure } from "./context.js";
import { createProgram, type Dispatch } from "./program.js";
import { type CommonFlags, createTerminal, PROCESS_STREAMS, type Streams } from "./terminal.js";

const SIGNAL_STATUSES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

/** The first signal asks the work to stop and tidy up, and a second does not wait for that. The abort's reason is the status to exit with. */
function watchSignals(): AbortSignal {
  const controller = new AbortController();
  for (const [name, status] of Object.entries(SIGNAL_STATUSES))
    process.on(name, () => (controller.signal.aborted ? process.exit(status) : controller.abort(status)));
  process.on("exit", removeAllStaged);
  return controller.signal;
}

/** What a command runs in, where that is not a process of its own. */
export interface Host {
  readonly streams: Streams;
  readonly signal: AbortSignal;
}

/** Runs the command line, and returns its exit status. */
export async function main(argv: readonly string[], host?: Host): Promise<number> {
  const streams = host?.streams ?? PROCESS_STREAMS;
  let status: number = EXIT.done;
  const dispatch: Dispatch = async (load, command) => {
    const flags = command.optsWithGlobals<CommonFlags>();
    const terminal = createTerminal(flags, streams);
    const signal = host?.signal ?? watchSignals();
    try {
      status = await (await load()).run(command.args, flags as never, { terminal, signal });
    } catch (error) {
      // Ctrl-C reaches ffmpeg and workers too, and their deaths may be heard of first.
      await new Promise((resolve) => setTimeout(resolve, 10));
      const failure = signal.aborted ? ({ code: "aborted", message: "interrupted" } as const) : toFailure(error);
      printFailure(terminal, failure);
      if (flags.debug) console.error(error);
      else if (!(error instanceof WaterFxError || signal.aborted))
        terminal.info("Run again with --debug to see where.");
      terminal.result({ ok: false, error: failure });
      status = signal.aborted ? Number(signal.reason) : exitStatusFor(failure.code);
    } finally {
      terminal.status("");
    }
  };

  try {
    await createProgram(dispatch, streams).parseAsync(argv, { from: "user" });
    return status;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return EXIT.done;
    const failure = { code: "usage", message: error.message.replace(/^error: /, "") };
    createTerminal({ json: argv.includes("--json") }, streams).result({ ok: false, error: failure });
    return EXIT.invalid;
  }
}
