// Runs a command in the test's own process, which is many times quicker than starting one. build.js bundles this.

import { exitStatusFor } from "../../../src/cli/context.js";
import { createProgram } from "../../../src/cli/program.js";
import { toFailure, WaterFxError } from "../../../src/errors.js";

export { openEditor } from "../../../src/edit/index.js";
export { renderContextFor } from "../../../src/scene/open.js";
export { resolveLayers } from "../../../src/scene/resolve.js";
export { openMask, shownLevels } from "../../../src/water/mask/index.js";

/** Returns the exit status, and all that was said. */
export async function runCommand(cwd, args) {
  const lines = [];
  const say = (line) => void lines.push(line);
  const colours = new Proxy({}, { get: () => String });
  const terminal = { colours, info: say, wrote: say, warn: say, error: say, insist() {}, status() {}, result() {} };
  const before = process.cwd();
  let status;
  process.chdir(cwd);
  try {
    await createProgram(async (load, command) => {
      status = await (await load()).run(command.args, command.optsWithGlobals(), { terminal });
    }).parseAsync(args, { from: "user" });
  } catch (error) {
    if (!(error instanceof WaterFxError)) throw error;
    say(error.message);
    status = exitStatusFor(toFailure(error).code);
  } finally {
    process.chdir(before);
  }
  return { status, said: lines.join("\n") };
}
