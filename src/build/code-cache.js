// V8 compiles a function when it first runs, so the cache is taken after a small render.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";

const { CODE_CACHE, loadCommandLine } = createRequire(import.meta.url)("../../dist/launch.cjs");
const { main, script } = loadCommandLine();
const folder = mkdtempSync(join(tmpdir(), "water-fx-build-"));
process.exitCode = await main([
  "render",
  "builtin:heartquake",
  "--frames",
  "2",
  "--quiet",
  "-o",
  join(folder, "a.png"),
]);
rmSync(folder, { recursive: true });
writeFileSync(CODE_CACHE, script.createCachedData());
