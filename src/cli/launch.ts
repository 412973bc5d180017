import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Script } from "node:vm";
import { packagePath } from "../package.js";

/** The build saves V8's compiled form of the bundle here. It is of use to the same Node on the same system alone. */
export const CODE_CACHE = packagePath(
  "dist",
  `cli-packed-${process.version}-${process.platform}-${process.arch}.cache`,
);

function readCodeCache(): Buffer | undefined {
  try {
    return readFileSync(CODE_CACHE);
  } catch {
    return undefined;
  }
}

/** Loads the packed command line, without compiling it again where there is a code cache. */
export function loadCommandLine(): typeof import("./main.js") & { script: Script } {
  const filename = packagePath("dist", "cli-packed.cjs");
  const script = new Script(readFileSync(filename).toString(), { filename, cachedData: readCodeCache() });
  const bundle = { exports: {} as typeof import("./main.js") };
  script.runInThisContext()(bundle, createRequire(filename), filename);
  return { main: bundle.exports.main, script };
}
