// Runs a command in the test's own process, which is many times quicker than starting one.

import { createRequire } from "node:module";
import { join } from "node:path";

function setVariables(variables) {
  for (const [name, value] of Object.entries(variables)) {
    if (value === undefined) delete process.env[name];
    else process.env[name] = value;
  }
}

/** `bin` says which build's `main` it is. The working directory and `env` are the process's, so one command runs at a time. */
export async function runCommand(bin, cwd, args, env) {
  const { main } = createRequire(import.meta.url)(join(bin, "..", "..", "dist", "cli.cjs"));
  const said = { 1: "", 2: "" };
  const write = (descriptor, text) => {
    said[descriptor] += text;
  };
  const folder = process.cwd();
  const variables = Object.fromEntries(Object.keys(env).map((name) => [name, process.env[name]]));
  process.chdir(cwd);
  setVariables(env);
  try {
    const status = await main(args, {
      streams: { isTerminal: () => false, write },
      signal: new AbortController().signal,
    });
    return { status, stdout: said[1], stderr: said[2] };
  } finally {
    setVariables(variables);
    process.chdir(folder);
  }
}
